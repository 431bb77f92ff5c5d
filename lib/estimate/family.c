#include "estimate/family.h"

#include "estimate/family_form.h"
#include "window/neighbours.h"

enum {
    MOST_PASSES = 4
};

/* In nats. With one or two variables, a further step costs little. */
static const double family_tolerance = 1e-3;

/* A held alpha is right in local units once the intensity moves by less than this fraction. */
static const double settled_intensity = 1e-3;

/* The s(0) that stands for Poisson, which is no member of any family. */
static const double vanishing_level = 1e-20;

/* In mean spacings. At less than this, the rings and their background no longer give g. */
static const double resolved_distance = 0.02;

/* Weak repulsion is often fitted about as well by a short kernel as by a long one with a heavy
 * tail, and a search finds only one of them. Above this strength, with this much of the points
 * times its square, tests/calibration/shapes.c finds no second optimum. */
static const double clear_strength = 0.3, clear_evidence = 10;

/* What is fitted beside the member. Unless `poisson` is NULL, that gives the intensity. */
struct setting {
    cdpp_trend trend;
    cdpp_geometry geometry;
    const struct estimate *poisson;
};

static cdpp_status estimate_in_form(struct process_estimator *estimator, struct setting setting,
                                    struct estimate *estimate)
{
    if (!setting.poisson)
        return dpp_estimate_process(estimator, setting.trend, setting.geometry, estimate);
    TRY(dpp_estimate_roughly(estimator, setting.poisson, setting.geometry, NULL, estimate));
    return dpp_estimate_finish(estimator->job, estimator->arena, estimate);
}

static bool is_clear(const struct process_estimator *estimator, const struct estimate *estimate)
{
    const struct spectrum *member = &estimate->process.spectrum;
    double strength = dpp_spectrum_square_integral(member) / member->intensity;
    return strength > clear_strength &&
           (double)dpp_patterns_total(estimator->patterns) * square(strength) > clear_evidence;
}

/* The best of the fits with the shape pinned, which is then let go. */
static cdpp_status estimate_from_pins(struct process_estimator *estimator, struct setting setting,
                                      struct estimate *best)
{
    struct spectrum_form loose = estimator->form;
    for (size_t i = 0; i < DPP_PINNED_SHAPES; i++) {
        struct estimate pinned;
        estimator->form = dpp_family_form_pinned(&loose, i);
        TRY(estimate_in_form(estimator, setting, &pinned));
        if (i == 0 || pinned.minimum.value < best->minimum.value)
            *best = pinned;
    }
    estimator->form = loose;
    return dpp_estimate_release(&loose, estimator->arena, best);
}

static cdpp_status estimate_member(struct process_estimator *estimator, struct setting setting,
                                   struct estimate *estimate)
{
    struct estimate rival;
    TRY(estimate_in_form(estimator, setting, estimate));
    if (!isnan(estimator->form.family.shape) || is_clear(estimator, estimate))
        return CDPP_OK;
    TRY(estimate_from_pins(estimator, setting, &rival));
    if (rival.minimum.value < estimate->minimum.value)
        *estimate = rival;
    return CDPP_OK;
}

/* The form is in local units, where a held alpha depends on the intensity. A bent map or a second
 * fit of the trend changes that, and the fit is then made again. */
static cdpp_status hold_alpha(struct process_estimator *estimator, struct family_choice choice,
                              cdpp_trend trend, cdpp_geometry geometry, struct estimate *estimate)
{
    TRY(dpp_estimate_trend(estimator, trend, NULL, estimate));
    for (size_t pass = 0; pass < MOST_PASSES; pass++) {
        double intensity = intensity_of(&estimate->process);
        TRY(dpp_family_form(estimator->form.dimension, choice, intensity, &estimator->form));
        TRY(estimate_member(estimator, (struct setting){trend, geometry, NULL}, estimate));
        if (fabs(intensity_of(&estimate->process) / intensity - 1) < settled_intensity)
            break;
    }
    struct spectrum *spectrum = &estimate->process.spectrum;
    spectrum->alpha = choice.alpha;
    return dpp_check_held_alpha(spectrum);
}

/* Where no member beats Poisson, the likelihood is highest as alpha goes to 0. A search only drifts
 * that way, and may stop at an alpha under which the closest pair is all but impossible. */
static void prefer_if_better(const struct estimate *poisson, struct estimate *estimate)
{
    if (estimate->log_likelihood > poisson->log_likelihood + family_tolerance)
        return;
    struct spectrum *member = &estimate->process.spectrum;
    member->intensity = poisson->process.background;
    member->alpha =
        dpp_spectrum_largest_alpha(member) * pow(vanishing_level, 1 / (double)member->dimension);
    estimate->process.trend = poisson->process.trend;
    estimate->relative = poisson->relative;
    estimate->log_likelihood = poisson->log_likelihood;
    estimate->minimum.value = poisson->minimum.value;
}

/* Leaves the likelihood of whole patterns unknown, and so to be scored, if a pair is too close. */
static cdpp_status doubt_close_pairs(struct process_estimator *estimator, struct estimate *estimate)
{
    struct patterns patterns = estimator->patterns;
    const struct process *process = &estimate->process;
    double radius = resolved_distance * local_unit(process), found = 0;
    if ((double)dpp_patterns_largest(patterns) >
        dpp_discretisation_to_fit(&process->spectrum).whole_points)
        return CDPP_OK;
    for (size_t i = 0; i < patterns.count && found == 0; i++)
        TRY(dpp_count_pairs(patterns.items[i].points, patterns.items[i].count,
                            process->spectrum.dimension, 1,
                            (struct pair_histogram){1, &radius, &found}));
    if (found > 0 && !estimate->relative)
        estimate->log_likelihood = NAN;
    return CDPP_OK;
}

/* The search's likelihood takes the expected count for the observed, which a held intensity belies.
 */
static cdpp_status hold_intensity(struct process_estimator *estimator, struct family_choice choice,
                                  struct estimate *estimate)
{
    struct estimate *poisson = NEW(estimator->arena, struct estimate, 1);
    TRY(estimator->arena->status);
    TRY(dpp_estimate_trend(estimator, CDPP_TREND_NONE, NULL, poisson));
    double points = (double)dpp_patterns_total(estimator->patterns),
           excess = choice.intensity * dpp_patterns_volume(estimator->patterns) - points;
    poisson->log_likelihood += points * log(choice.intensity / poisson->process.background);
    poisson->minimum.value = -poisson->log_likelihood / (double)estimator->patterns.count;
    poisson->process.background = choice.intensity;

    TRY(dpp_family_form(estimator->form.dimension, choice, choice.intensity, &estimator->form));
    TRY(estimate_member(estimator, (struct setting){CDPP_TREND_NONE, CDPP_GEOMETRY_NONE, poisson},
                        estimate));
    estimate->process.spectrum.intensity = choice.intensity;
    if (isnan(choice.alpha))
        prefer_if_better(poisson, estimate);
    else
        estimate->process.spectrum.alpha = choice.alpha;
    estimate->log_likelihood -= excess;
    estimate->minimum.value += excess / (double)estimator->patterns.count;
    return CDPP_OK;
}

static cdpp_status search(struct process_estimator *estimator, struct family_choice choice,
                          cdpp_trend trend, cdpp_geometry geometry, struct estimate *estimate)
{
    bool is_plain =
        trend == CDPP_TREND_NONE && geometry == CDPP_GEOMETRY_NONE && !estimator->relative;
    if (!isnan(choice.intensity) && !is_plain)
        return FAIL(CDPP_ERROR_UNSUPPORTED, "an intensity can be held only with no trend, no "
                                            "geometry and no separate intensities: leave it free");
    if (!isnan(choice.intensity))
        return hold_intensity(estimator, choice, estimate);
    if (!isnan(choice.alpha))
        return hold_alpha(estimator, choice, trend, geometry, estimate);
    TRY(dpp_family_form(estimator->form.dimension, choice, 1, &estimator->form));
    TRY(estimate_member(estimator, (struct setting){trend, geometry, NULL}, estimate));
    if (geometry != CDPP_GEOMETRY_NONE)
        return CDPP_OK;
    struct estimate poisson;
    TRY(dpp_estimate_trend(estimator, trend, NULL, &poisson));
    prefer_if_better(&poisson, estimate);
    return CDPP_OK;
}

cdpp_status dpp_estimate_family(struct process_estimator *estimator, struct family_choice choice,
                                cdpp_trend trend, cdpp_geometry geometry, struct estimate *estimate)
{
    const struct job *given = estimator->job;
    cdpp_options options = *given->options;
    struct job job = *given;
    if (options.tolerance == 0 && geometry == CDPP_GEOMETRY_NONE)
        options.tolerance = family_tolerance;
    job.options = &options;
    estimator->job = &job;
    cdpp_status status = search(estimator, choice, trend, geometry, estimate);
    estimator->job = given;
    TRY(status);
    estimate->most_repulsive =
        estimator->form.size > 0 &&
        dpp_spectrum_density(&estimate->process.spectrum, 0) > DPP_HIGHEST_LEVEL - 1e-6;
    return doubt_close_pairs(estimator, estimate);
}
