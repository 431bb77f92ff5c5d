/* The variance of the count is its mean, less
 *
 *     the integral over x and y in W of K(|x - y|)^2 p(x) p(y),
 *
 * which is an integral over distance. So it needs no eigenvalues, and holds for any window. */
#include "model/stationary/model.h"

#include "geometry/overlap.h"
#include "linalg/product.h"
#include "model/stationary/radial.h"

enum {
    PANEL_NODES = 8,
    TREND_STEPS = 24,
    TREND_PAIRS = 4096
};

/* Fills `ends` with those of the pairs (start, start + distance * direction) that stay inside. */
static size_t keep_pairs_inside(const cdpp_window *window, const double *starts,
                                const double *at_starts, double distance, double *ends,
                                double *at_kept)
{
    size_t d = window->dimension, kept = 0;
    cdpp_rng rng = dpp_rng_seeded(2);
    for (size_t i = 0; i < TREND_PAIRS; i++) {
        double *end = ends + kept * d;
        dpp_rng_direction(&rng, d, end);
        for (size_t k = 0; k < d; k++)
            end[k] = starts[i * d + k] + distance * end[k];
        if (dpp_window_holds(window, end))
            at_kept[kept++] = at_starts[i];
    }
    return kept;
}

/* The mean of p(x) p(y) over pairs at each distance, over that at distance 0. The same random pairs
 * serve at every distance, so the error vanishes where K is large. */
static cdpp_status tabulate_trend(const struct trend *trend, const cdpp_window *window,
                                  struct arena *scratch, struct radial *table)
{
    size_t d = window->dimension;
    double *starts = NEW(scratch, double, TREND_PAIRS *d),
           *ends = NEW(scratch, double, TREND_PAIRS *d);
    struct matrix p = dpp_matrix_new(scratch, 3, TREND_PAIRS);
    *table = dpp_radial_new(scratch, dpp_window_diameter(window), TREND_STEPS, true);
    TRY(scratch->status);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < TREND_PAIRS; i++)
        dpp_window_draw(window, &rng, starts + i * d);
    TRY(dpp_trend_thinning(trend, starts, TREND_PAIRS, row_of(p, 0)));
    double at_zero = dpp_dot(row_of(p, 0), row_of(p, 0), TREND_PAIRS) / TREND_PAIRS;

    for (size_t i = 0; i < table->size && at_zero > 0; i++) {
        size_t kept = keep_pairs_inside(window, starts, row_of(p, 0), dpp_radial_distance(table, i),
                                        ends, row_of(p, 1));
        TRY(dpp_trend_thinning(trend, ends, kept, row_of(p, 2)));
        table->values[i] =
            dpp_dot(row_of(p, 1), row_of(p, 2), kept) / (double)max_size(kept, 1) / at_zero;
    }
    return CDPP_OK;
}

/* Panels are graded towards a cusp at 0, follow K's waves, and widen once those have died down. */
static double next_edge(double edge, double wavelength)
{
    return edge + fmin(edge + 1e-6 * wavelength, fmax(wavelength / 2, edge / 200));
}

/* The mean number of neighbours that a point lacks, where p is 1. `trend` is NULL if there is none.
 */
static double missing_neighbours(const struct process *process, const cdpp_window *window,
                                 const struct overlap *overlap, const struct radial *trend)
{
    const struct spectrum *spectrum = &process->spectrum;
    double wavelength = 1 / dpp_spectrum_reach(spectrum, dpp_spectrum_density(spectrum, 0) / 20);
    double nodes[PANEL_NODES], weights[PANEL_NODES], intensity = intensity_of(process);
    double diameter = dpp_window_diameter(window), from = 0, sum = 0, d = (double)window->dimension;
    dpp_gauss_legendre(PANEL_NODES, nodes, weights);
    while (from < diameter && isnormal(wavelength)) {
        double to = fmin(next_edge(from, wavelength), fmin(from + diameter / 32, diameter)),
               half = (to - from) / 2;
        for (size_t q = 0; q < PANEL_NODES; q++) {
            double r = from + half * (1 + nodes[q]),
                   lack = square(kernel_of(process, r) / intensity);
            double shell = d * unit_ball_volume(window->dimension) * intensity * half * weights[q] *
                           pow(r, d - 1);
            if (lack > 0)
                sum += shell * lack * dpp_overlap_mean(overlap, r) *
                       (trend ? dpp_radial_at(trend, r) : 1);
        }
        from = to;
    }
    return sum;
}

cdpp_status dpp_stationary_count_variance(const struct model *model, struct arena *scratch,
                                          double *value)
{
    const struct process *process = process_of(model);
    struct trend_mass mass;
    TRY(dpp_trend_mass(&process->trend, model->window, &mass));
    *value = intensity_of(process) * mass.first;
    if (is_poisson(process))
        return CDPP_OK;

    const struct overlap *overlap;
    struct radial trend;
    bool flat = process->trend.kind == CDPP_TREND_NONE;
    TRY(dpp_overlap_create(model->window, scratch, &overlap));
    if (!flat)
        TRY(tabulate_trend(&process->trend, model->window, scratch, &trend));
    double missing = missing_neighbours(process, model->window, overlap, flat ? NULL : &trend);
    *value = fmax(*value - intensity_of(process) * mass.second * missing, 0);
    return CDPP_OK;
}
