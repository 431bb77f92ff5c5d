/* The intervals of the intensity and of the trend's coefficients. These have no border, and sums
 * over the points estimate them, so standard errors serve. */
#include "infer/intervals.h"

#include "infer/refits.h"
#include "linalg/product.h"
#include "model/stationary/stationary.h"
#include "optimise/root.h"
#include "support/special.h"

enum {
    REFITS = 24 /* for a standard error that has no formula */
};

static bool holds_too_little(const void *freedom, double t)
{
    double nu = *(const double *)freedom;
    return dpp_beta_tail(0.5, nu / 2, t * t / nu) > 0.05;
}

/* Student's counterpart of DPP_DEVIATE. */
static double student_deviate(double freedom)
{
    struct bracket range = {DPP_DEVIATE, 13};
    return dpp_bisect(holds_too_little, &freedom, range, 1e-6, 0).high;
}

/* Those of a model like the fit but for its repulsion. */
static cdpp_status take_errors(const struct model *like, const struct baseline *baseline,
                               const struct job *job, struct arena *scratch, cdpp_estimates *table)
{
    cdpp_estimates own = {0};
    TRY(dpp_model_estimates(like, scratch, &own));
    TRY(dpp_model_errors(like, baseline->patterns, job, &own));
    const struct named_estimate *intensity = &own.rows[DPP_INTENSITY_ROW];
    dpp_estimate_set_relative_error(&table->rows[DPP_INTENSITY_ROW],
                                    intensity->standard_error / intensity->value);
    if (table->covariance.rows > 0)
        dpp_estimates_set_covariance(table, own.covariance);
    return CDPP_OK;
}

static cdpp_status use_formulas(const struct model *model, const struct baseline *baseline,
                                const struct spectrum *repulsion, const struct job *job,
                                cdpp_estimates *table)
{
    struct process local = baseline->process;
    local.spectrum = *repulsion;
    local.background = greater(1 - dpp_spectrum_mass_above(repulsion, 0), 0);
    struct process process = dpp_process_denser(&local, baseline->process.background);
    struct model *like = NULL;
    struct arena scratch = {0};
    cdpp_status status = dpp_stationary_create(&process, model->window, &like);
    if (status == CDPP_OK)
        status = take_errors(like, baseline, job, &scratch, table);
    dpp_model_free(like);
    return dpp_arena_finish(&scratch, status);
}

static void set_margin(struct named_estimate *row, double error, double deviate)
{
    row->standard_error = error;
    set_interval(row, row->value - deviate * error, row->value + deviate * error);
}

/* The mean product of their errors, so that a bias counts too. */
static cdpp_status compare_refits(const struct refits *refits, struct arena *scratch,
                                  cdpp_estimates *table)
{
    size_t size = table->covariance.rows;
    struct named_estimate *rows = table->rows + table->count - size;
    struct matrix errors = dpp_matrix_new(scratch, refits->count, size);
    TRY(scratch->status);
    for (size_t i = 0; i < refits->count; i++) {
        cdpp_estimates own = {0};
        TRY(dpp_model_estimates(refits->items[i].model, scratch, &own));
        for (size_t j = 0; j < size; j++)
            row_of(errors, i)[j] = own.rows[own.count - size + j].value - rows[j].value;
    }
    double count = (double)refits->count;
    dpp_multiply_self(1 / count, errors, TRANSPOSED, 0, table->covariance);
    for (size_t j = 0; j < size; j++)
        set_margin(&rows[j], sqrt(row_of(table->covariance, j)[j]), student_deviate(count));
    return CDPP_OK;
}

/* A map that bends trades against the trend, and only refitting both shows how much. */
static cdpp_status use_refits(const struct model *model, const struct baseline *baseline,
                              const struct job *job, cdpp_estimates *table)
{
    struct arena scratch = {0};
    struct refits refits = {0};
    cdpp_status status = dpp_refits_create(model, baseline->patterns, REFITS, job, &refits);
    if (status == CDPP_OK)
        status = compare_refits(&refits, &scratch, table);
    dpp_refits_free(&refits);
    return dpp_arena_finish(&scratch, status);
}

/* Where patterns have their own intensities, the mean is as unsure as their spread makes it. This
 * is the standard error of a ratio of sums. */
static void allow_for_spread(const struct baseline *baseline, cdpp_estimates *table)
{
    struct patterns patterns = baseline->patterns;
    struct named_estimate *intensity = &table->rows[DPP_INTENSITY_ROW];
    double count = (double)patterns.count, squares = 0, deviate = student_deviate(count - 1);
    for (size_t i = 0; i < patterns.count; i++)
        squares += square((double)patterns.items[i].count - baseline->expected[i]);
    double error = sqrt(squares * count / (count - 1)) / (double)dpp_patterns_total(patterns);
    if (error * intensity->value < intensity->standard_error)
        return;
    intensity->standard_error = error * intensity->value;
    set_interval(intensity, intensity->value * exp(-deviate * error),
                 intensity->value * exp(deviate * error));
    if (table->covariance.rows == 0)
        return;
    struct named_estimate *intercept = &table->rows[table->count - table->covariance.rows];
    double total = hypot(error, intercept->standard_error);
    set_margin(intercept, total,
               hypot(deviate * error, DPP_DEVIATE * intercept->standard_error) / total);
}

cdpp_status dpp_intensity_intervals(const struct model *model, const struct baseline *baseline,
                                    const struct spectrum *repulsion, const struct job *job,
                                    cdpp_estimates *table)
{
    if (holds_intensity(baseline)) {
        dpp_estimate_set_error(&table->rows[DPP_INTENSITY_ROW], 0);
        return CDPP_OK;
    }
    TRY(use_formulas(model, baseline, repulsion, job, table));
    if (table->covariance.rows > 0 && baseline->process.map.bend != NO_BEND)
        TRY(use_refits(model, baseline, job, table));
    if (baseline->relative)
        allow_for_spread(baseline, table);
    return CDPP_OK;
}
