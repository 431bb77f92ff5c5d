#include "profile/band.h"

#include "linalg/product.h"
#include "optimise/root.h"

/* The distances, as phases 2 pi w r at the edge of the most repulsive spectrum. Its kernel has
 * zeros near 3.8 and 7 in the plane, and a weak one has died away by 1. */
static const double phases[] = {0, 0.6, 1.2, 2, 3, 4.6, 6.5};

enum {
    TRACES = 2 * COUNT_OF(phases),
    RAYS = 48
};

/* Profiles are followed to the deviate of 95%, and extrapolated for higher levels. */
static const double traced_deviate = 1.96;

/* So many points keep the profiles within a few seconds. */
static const double most_points = 3000;

struct pair_band {
    struct spectrum_form form;
    struct trace *traces;
    size_t trace_count;
    double scale_error; /* of the logarithm of the local unit */

    /* Local lengths for each unit of the data's: one, or under a map a sample of them. */
    double scales[RAYS];
    size_t scale_count;
};

/* K(r), in local units */
static double kernel_at(const void *distance, const struct profiler *profiler, const double *x)
{
    struct spectrum spectrum = spectrum_at(profiler, x);
    return dpp_spectrum_kernel(&spectrum, *(const double *)distance);
}

/* A mapped model's curve is its mean over place and direction. */
static void sample_scales(const struct process *process, const cdpp_window *window,
                          struct pair_band *band)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    band->scale_count = is_mapped(&process->map) ? RAYS : 1;
    for (size_t i = 0; i < band->scale_count; i++) {
        double place[3] = {0}, direction[3] = {0};
        struct small derivative = small_identity();
        dpp_window_draw(window, &rng, place);
        dpp_rng_direction(&rng, window->dimension, direction);
        if (is_mapped(&process->map))
            dpp_map_apply(&process->map, place, place, &derivative);
        dpp_small_apply(&derivative, direction, direction);
        band->scales[i] = sqrt(dpp_dot(direction, direction, 3)) / local_unit(process);
    }
}

static cdpp_status trace_kernel(const struct baseline *baseline, const struct profiler *profiler,
                                const struct job *job, void *result)
{
    struct pair_band *band = result;
    size_t dimension = baseline->process.spectrum.dimension;
    struct unit_errors errors = dpp_baseline_errors(baseline, profiler);
    band->form = *profiler->objective->problem.form;
    band->scale_error = baseline->parametric && !isnan(baseline->family.alpha)
                            ? 0
                            : hypot(errors.mean, errors.peak) / (double)dimension;
    for (band->trace_count = 0; band->trace_count < TRACES; band->trace_count++) {
        size_t t = band->trace_count;
        double distance = phases[t / 2] / (2 * DPP_PI * dpp_ball_radius(dimension, 1));
        struct functional kernel = {kernel_at, &distance, .spread = 0.7};
        TRY(dpp_job_progress(job, "profiling", (double)t / TRACES));
        TRY(dpp_profile(profiler, kernel, t % 2 ? 1 : -1, traced_deviate, &band->traces[t]));
    }
    return CDPP_OK;
}

/* A spectrum on the edge of what the data allow, at a scale of its own. */
struct rival {
    struct spectrum from, to;
    double fraction, scale;
};

/* A deviate may be spent on the spectrum or on the unit, in quadrature. */
static struct rival rival_on(const struct pair_band *band, const struct trace *trace,
                             double deviate, double side)
{
    struct crossing at = dpp_trace_crossing(trace, side == 0 ? deviate : deviate / sqrt(2));
    double spent = side == 0 ? deviate : lesser(deviate / sqrt(2), trace->deviates[at.to]);
    return (struct rival){band->form.spectrum(&band->form, trace->x[at.from]),
                          band->form.spectrum(&band->form, trace->x[at.to]), at.fraction,
                          exp(side * band->scale_error * sqrt(square(deviate) - square(spent)))};
}

static double kernel_or_zero(const struct spectrum *spectrum, double distance)
{
    double kernel = dpp_spectrum_kernel(spectrum, distance);
    return isfinite(kernel) ? kernel : 0;
}

/* The range of g = 1 - K^2 over the rivals, at a local distance. K may pass through zero. */
static struct bracket range_at(const struct rival *rivals, size_t count, double distance)
{
    double least = 1, most = -1;
    for (const struct rival *rival = rivals; rival < rivals + count; rival++) {
        double from = kernel_or_zero(&rival->from, distance * rival->scale),
               to = kernel_or_zero(&rival->to, distance * rival->scale);
        least = lesser(least, from + rival->fraction * (to - from));
        most = greater(most, from + rival->fraction * (to - from));
    }
    return (struct bracket){greater(1 - square(greater(-least, most)), 0),
                            greater(1 - square(clamp(0, least, most)), 0)};
}

static bool holds_less(const void *level, double deviate)
{
    return erf(deviate / sqrt(2)) < *(const double *)level;
}

static cdpp_status widen(const void *owner, double level, struct numbers distances, double *lower,
                         double *upper)
{
    const struct pair_band *band = owner;
    struct arena scratch = {0};
    size_t count = 3 * band->trace_count;
    struct rival *rivals = NEW(&scratch, struct rival, count);
    TRY(scratch.status);
    double deviate = dpp_bisect(holds_less, &level, (struct bracket){0, 9}, 1e-9, 0).high;
    for (size_t i = 0; i < count; i++)
        rivals[i] = rival_on(band, &band->traces[i / 3], deviate, (double)(i % 3) - 1);
    for (size_t i = 0; i < distances.count; i++) {
        struct bracket sum = {0};
        for (size_t s = 0; s < band->scale_count; s++) {
            struct bracket range = range_at(rivals, count, distances.values[i] * band->scales[s]);
            sum = (struct bracket){sum.low + range.low, sum.high + range.high};
        }
        lower[i] = lesser(lower[i], sum.low / (double)band->scale_count);
        upper[i] = greater(upper[i], sum.high / (double)band->scale_count);
    }
    return dpp_arena_finish(&scratch, CDPP_OK);
}

cdpp_status dpp_pair_band_create(const struct baseline *baseline, const struct job *job,
                                 struct arena *arena, struct curve_band *band)
{
    struct pair_band *made = NEW(arena, struct pair_band, 1);
    struct trace *traces = NEW(arena, struct trace, TRACES);
    TRY(arena->status);
    made->traces = traces;
    sample_scales(&baseline->process, baseline->window, made);
    *band = (struct curve_band){widen, .owner = made};
    return dpp_baseline_profile(baseline, most_points, job, trace_kernel, made);
}
