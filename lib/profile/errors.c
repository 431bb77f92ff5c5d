#include "profile/errors.h"

#include "estimate/estimator.h"
#include "quadrature/set_covariance.h"
#include "trend/regression.h"

/* The border's effect is summed over this many radii, which hold 97% or more of 1 - g. */
enum {
    BORDER_RADII = 20,
    STEPS_PER_RADIUS = 8
};

/* A point at x displaces rho p(x) v others, from a volume v / J(x), where v is the integral of
 * 1 - g. Both are averaged over the points, whose density is in proportion to J p. */
cdpp_status dpp_process_overview(const struct process *process, const cdpp_window *window,
                                 struct overview *overview)
{
    struct trend_mass mass, unmapped;
    TRY(dpp_process_mass(process, window, &mass));
    unmapped = mass;
    if (process->map.bend != NO_BEND)
        TRY(dpp_trend_mass(&process->trend, window, &unmapped));
    double intensity = intensity_of(process),
           strength = dpp_spectrum_square_integral(&process->spectrum) / intensity;
    *overview = (struct overview){.intensity = intensity * (mass.first / window->volume),
                                  .strength = strength * (mass.second / mass.first),
                                  .volume = strength / intensity * (unmapped.first / mass.first)};
    return CDPP_OK;
}

/* The fraction of the displaced neighbours that would have lain in the window, were the process
 * even: the mean of the set covariance, weighted by K^2. */
static cdpp_status find_fraction_inside(const struct process *process, const cdpp_window *window,
                                        struct arena *scratch, double *inside)
{
    const struct set_covariance *covariance;
    TRY(dpp_set_covariance_estimate(window, scratch, &covariance));
    double unit = local_unit(process), kept = 1, seen = 0;
    struct spectrum local = dpp_spectrum_in_units(&process->spectrum, unit);
    double total = dpp_spectrum_square_integral(&local),
           step = dpp_ball_radius(local.dimension, total) / STEPS_PER_RADIUS;
    *inside = 0;
    for (int i = 0; i < BORDER_RADII * STEPS_PER_RADIUS && seen < 0.9999; i++) {
        double r = (i + 0.5) * step, shell = sphere_area(local.dimension, r) * step;
        double weight = fmin(square(dpp_spectrum_kernel(&local, r)) * shell / total, 1 - seen);
        kept = dpp_set_covariance_mean(covariance, r * unit);
        *inside += weight * kept;
        seen += weight;
    }
    *inside += (1 - seen) * kept;
    return CDPP_OK;
}

/* A map that bends trades against the trend, which the covariance of Poisson regression knows
 * nothing of, so the coefficients then get none. */
static cdpp_status add_trend_errors(const struct process *process, struct patterns patterns,
                                    bool separate, const struct job *job, struct arena *scratch,
                                    cdpp_estimates *estimates)
{
    if (estimates->covariance.rows == 0 || process->map.bend != NO_BEND)
        return CDPP_OK;
    cdpp_options options = *job->options;
    options.covariates = process->trend.covariates;
    struct job fixed = *job;
    fixed.options = &options;
    struct process_estimator estimator = dpp_process_estimator(patterns, separate, job, scratch);
    TRY(scratch->status);
    struct regression_request request = {process->trend.kind, .intensities = estimator.relative};
    struct regression regression;
    if (!is_poisson(process))
        request.repulsion = (struct repulsion){&process->spectrum, intensity_of(process)};
    TRY(dpp_regress(&estimator.regressor, &request, &fixed, scratch, &regression));
    dpp_estimates_set_covariance(estimates, regression.covariance);
    return CDPP_OK;
}

cdpp_status dpp_process_errors(const struct process *process, const cdpp_window *window,
                               struct patterns patterns, bool separate, const struct job *job,
                               struct arena *scratch, cdpp_estimates *estimates)
{
    struct overview overview;
    double inside = 0;
    TRY(dpp_process_overview(process, window, &overview));
    if (overview.strength > 0)
        TRY(find_fraction_inside(process, window, scratch, &inside));
    double dispersion = fmax(1 - inside * overview.strength, 0); /* a count's variance / its mean */
    dpp_estimate_set_relative_error(&estimates->rows[DPP_INTENSITY_ROW],
                                    sqrt(dispersion / (double)dpp_patterns_total(patterns)));
    return add_trend_errors(process, patterns, separate, job, scratch, estimates);
}
