/* The model in a few numbers, and how sure they are. The intensity, the anisotropy and the
 * coefficients are the host's, and so are their intervals. A DPP repels no more than the points do,
 * so those err on the wide side. */
#include "model/gibbs/private.h"

#include "gibbs/rivals.h"
#include "kernel/spectrum.h"
#include "optimise/root.h"

enum {
    CORE_ROW = DPP_RADIUS_ROW + 1,
    PACKING_ROW,
    OWN_ROWS = 2
};

/* A rival's fluid is measured with this effort, which leaves its dispersion uncertain by this
 * factor. */
static const double rival_effort = 0.5, dispersion_noise = 1.25;

/* The distances, in spacings, at which the band's rivals take phi furthest. */
static const double band_distances[] = {0.25, 0.5, 0.75, 1, 1.3};

/* The fraction of space that balls of that diameter fill, at a density of 1. */
static double packing_of(size_t dimension, double core)
{
    return unit_ball_volume(dimension) * pow(core / 2, (double)dimension);
}

static double radius_of(const struct gibbs *self, double strength)
{
    return dpp_ball_radius(self->habitat.dimension, strength) * typical_spacing(self);
}

/* Copies the host's rows, but for those that describe its repulsion. */
static void adopt_rows(const cdpp_estimates *host, cdpp_estimates *table)
{
    for (size_t i = 0; i < host->count; i++) {
        struct named_estimate *row = &table->rows[i < CORE_ROW ? i : i + OWN_ROWS];
        const char *name = row->name;
        if (i != DPP_STRENGTH_ROW && i != DPP_RADIUS_ROW)
            *row = host->rows[i];
        row->name = name;
    }
    if (host->covariance.rows > 0)
        dpp_matrix_copy(host->covariance, table->covariance);
}

cdpp_status dpp_gibbs_estimates(const struct model *model, struct arena *arena,
                                cdpp_estimates *table)
{
    const struct gibbs *self = as_gibbs(model);
    size_t d = model->window->dimension;
    cdpp_estimates host = {0};
    TRY(self->host->operations->estimates(self->host, arena, &host));
    double strength = 1 - self->traits.fluid.dispersion, spacing = typical_spacing(self),
           core = dpp_potential_core(&self->traits.lesson.law.potential, NULL);
    struct overview overview = {host.rows[DPP_INTENSITY_ROW].value, strength,
                                strength * pow(spacing, (double)d)};
    TRY(dpp_estimates_begin(table, overview, d, arena));
    TRY(dpp_estimates_add(table, "core", core * spacing, arena));
    TRY(dpp_estimates_add(table, "packing", packing_of(d, core), arena));
    for (size_t i = CORE_ROW; i < host.count; i++)
        TRY(dpp_estimates_add(table, host.rows[i].name, host.rows[i].value, arena));
    return host.covariance.rows > 0
               ? dpp_estimates_mark_coefficients(table, host.covariance.rows, arena)
               : CDPP_OK;
}

static void set_ends(struct named_estimate *row, double lower, double upper)
{
    row->lower = fmin(lower, row->value);
    row->upper = fmax(upper, row->value);
}

/* The packing is unsure through the intensity too, and the two margins add in quadrature. */
static void set_core(const struct gibbs *self, struct gibbs_law rivals[2], cdpp_estimates *table)
{
    const struct named_estimate *intensity = &table->rows[DPP_INTENSITY_ROW];
    double packing = table->rows[PACKING_ROW].value, cores[2], margins[2];
    double margin = DPP_DEVIATE * packing * fmax(intensity->standard_error / intensity->value, 0);
    for (size_t up = 0; up < 2; up++) {
        dpp_rival_by_core(&self->traits.lesson, up ? 1 : -1, &rivals[up]);
        cores[up] = dpp_potential_core(&rivals[up].potential, NULL);
        margins[up] = hypot(packing_of(self->habitat.dimension, cores[up]) - packing, margin);
    }
    set_ends(&table->rows[CORE_ROW], cores[0] * typical_spacing(self),
             cores[1] * typical_spacing(self));
    set_ends(&table->rows[PACKING_ROW], fmax(packing - margins[0], 0), packing + margins[1]);
}

static cdpp_status errors(const struct model *model, struct fit_request request,
                          const struct job *job, struct arena *scratch, cdpp_estimates *table)
{
    const struct model *host = as_gibbs(model)->host;
    cdpp_estimates rows = {0};
    struct gibbs_law rivals[2];
    TRY(host->operations->estimates(host, scratch, &rows));
    TRY(host->operations->intervals->errors(host, request, job, scratch, &rows));
    adopt_rows(&rows, table);
    set_core(as_gibbs(model), rivals, table);
    return CDPP_OK;
}

/* Rivals, and what each gives at the fitted density. */
struct rivalry {
    struct gibbs_law *laws;
    struct fluid *fluids;
    size_t count;
};

static cdpp_status measure_rival(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct rivalry *rivalry = context;
    return dpp_fluid_measure(&rivalry->laws[index], rival_effort,
                             dpp_rng_seeded(job->options->seed + index), job,
                             &rivalry->fluids[index]);
}

/* The strength grows with the core, so the same two rivals bound it. */
static cdpp_status intervals(const struct model *model, struct inquiry *inquiry,
                             const struct job *job, struct arena *arena, cdpp_estimates *table)
{
    const struct gibbs *self = as_gibbs(model);
    cdpp_estimates rows = {0};
    struct gibbs_law laws[2];
    struct fluid fluids[2];
    TRY(self->host->operations->estimates(self->host, arena, &rows));
    TRY(self->host->operations->intervals->intervals(self->host, inquiry, job, arena, &rows));
    adopt_rows(&rows, table);
    set_core(self, laws, table);
    TRY(dpp_job_for(job, NULL, 2, measure_rival, &(struct rivalry){laws, fluids, 2}));
    double own = self->traits.fluid.dispersion;
    double lower = fmax(1 - fmax(fluids[0].dispersion, own) * dispersion_noise, 0),
           upper = 1 - fmin(fluids[1].dispersion, own) / dispersion_noise;
    set_ends(&table->rows[DPP_STRENGTH_ROW], lower, upper);
    set_ends(&table->rows[DPP_RADIUS_ROW], radius_of(self, lower), radius_of(self, upper));
    inquiry->fraction_used = fmin(inquiry->fraction_used, self->traits.fraction_used);
    return CDPP_OK;
}

/* The fitted law comes after its rivals. */
struct gibbs_band {
    struct rivalry rivalry;
    double spacing;
};

static bool holds_less(const void *level, double deviate)
{
    return erf(deviate / sqrt(2)) < *(const double *)level;
}

/* By how far the rivals' curves stray from the fitted one. */
static cdpp_status widen(const void *owner, double level, struct numbers distances, double *lower,
                         double *upper)
{
    const struct gibbs_band *band = owner;
    const struct rivalry *all = &band->rivalry;
    double scale =
        dpp_bisect(holds_less, &level, (struct bracket){0, 9}, 1e-9, 0).high / DPP_DEVIATE;
    for (size_t i = 0; i < distances.count; i++) {
        double r = distances.values[i] / band->spacing, below = 0, above = 0;
        double own =
            dpp_fluid_correlation(&all->fluids[all->count], &all->laws[all->count].potential, r);
        for (size_t j = 0; j < all->count; j++) {
            double gap = dpp_fluid_correlation(&all->fluids[j], &all->laws[j].potential, r) - own;
            below = fmin(below, gap);
            above = fmax(above, gap);
        }
        lower[i] = fmax(lower[i] + scale * below, 0);
        upper[i] += scale * above;
    }
    return CDPP_OK;
}

static cdpp_status band(const struct model *model, struct inquiry *inquiry, const struct job *job,
                        struct arena *arena, struct curve_band *made)
{
    (void)inquiry;
    const struct gibbs *self = as_gibbs(model);
    size_t count = 2 * COUNT_OF(band_distances);
    struct rivalry all = {NEW(arena, struct gibbs_law, count + 1),
                          NEW(arena, struct fluid, count + 1), count};
    struct gibbs_band *own =
        COPY(arena, struct gibbs_band, (&(struct gibbs_band){all, typical_spacing(self)}), 1);
    TRY(arena->status);
    for (size_t j = 0; j < count; j++)
        dpp_rival_by_energy(&self->traits.lesson, band_distances[j / 2], j % 2 ? 1 : -1,
                            &all.laws[j]);
    all.laws[count] = self->traits.lesson.law;
    all.fluids[count] = self->traits.fluid;
    *made = (struct curve_band){.widen = widen, .owner = own};
    return dpp_job_for(job, "profiling", count, measure_rival, &all);
}

const struct interval_operations dpp_gibbs_intervals = {errors, intervals, band};
