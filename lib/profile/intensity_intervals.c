/* The intervals of the intensity and of the trend's coefficients. These have no border, and sums
 * over the points estimate them, so standard errors serve. */
#include "profile/intervals.h"

#include "profile/errors.h"

/* Those of a process like the fit but for its repulsion. */
static cdpp_status use_formulas(const struct baseline *baseline, const struct spectrum *repulsion,
                                const struct job *job, cdpp_estimates *table)
{
    struct process local = baseline->process;
    local.spectrum = *repulsion;
    local.background = greater(1 - dpp_spectrum_mass_above(repulsion, 0), 0);
    struct process process = dpp_process_denser(&local, baseline->process.background);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            dpp_process_errors(&process, baseline->window, baseline->patterns,
                                               baseline->relative != NULL, job, &scratch, table));
}

/* Where patterns have their own intensities, the mean is as unsure as their spread makes it. This
 * is the standard error of a ratio of sums. */
static void allow_for_spread(const struct baseline *baseline, cdpp_estimates *table)
{
    struct patterns patterns = baseline->inquiry->patterns;
    struct named_estimate *intensity = &table->rows[DPP_INTENSITY_ROW];
    double count = (double)patterns.count, squares = 0, deviate = dpp_student_deviate(count - 1);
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
    dpp_estimate_set_margin(
        intercept, total, hypot(deviate * error, DPP_DEVIATE * intercept->standard_error) / total);
}

cdpp_status dpp_intensity_intervals(const struct baseline *baseline,
                                    const struct spectrum *repulsion, const struct job *job,
                                    cdpp_estimates *table)
{
    if (holds_intensity(baseline)) {
        dpp_estimate_set_error(&table->rows[DPP_INTENSITY_ROW], 0);
        return CDPP_OK;
    }
    TRY(use_formulas(baseline, repulsion, job, table));
    /* A map that bends trades against the trend, and only refitting both shows how much. */
    if (table->covariance.rows > 0 && baseline->process.map.bend != NO_BEND)
        TRY(baseline->inquiry->simulate_errors(baseline->inquiry, job, table));
    if (baseline->relative)
        allow_for_spread(baseline, table);
    return CDPP_OK;
}
