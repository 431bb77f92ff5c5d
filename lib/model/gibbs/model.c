#include "model/gibbs/private.h"

#include "quadrature/set_covariance.h"

static const struct model_operations operations;

static double peak_intensity(const struct model *host)
{
    return *host->operations->parameter(host, CDPP_PARAMETER_INTENSITY).values;
}

struct habitat dpp_gibbs_habitat(const struct model *host, double peak)
{
    return (struct habitat){host->window->dimension, host->map,
                            host->trend == CDPP_TREND_NONE ? (struct field){0}
                                                           : dpp_model_intensity(host),
                            peak_intensity(host) / peak, peak};
}

cdpp_status dpp_gibbs_create(const struct model *host, const struct traits *traits,
                             struct model **model)
{
    struct gibbs *made =
        dpp_model_create(sizeof *made, &operations, CDPP_MODEL_GIBBS, host->window);
    if (!made)
        return CDPP_ERROR_MEMORY;
    dpp_model_take_intensity(&made->base, host);
    made->host = dpp_model_retain(host);
    made->habitat = dpp_gibbs_habitat(host, traits->peak);
    made->traits = *traits;
    *model = &made->base;
    return CDPP_OK;
}

static void release(struct model *model)
{
    dpp_model_free(((struct gibbs *)model)->host);
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    const struct model *host = as_gibbs(model)->host;
    return which == CDPP_PARAMETER_INTENSITY || which == CDPP_PARAMETER_TREND
               ? host->operations->parameter(host, which)
               : (struct numbers){0};
}

/* Beyond the fitted windows a trend rises no further than it did in them, lest the points jam. */
static cdpp_status intensity(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values)
{
    const struct model *host = as_gibbs(model)->host;
    TRY(host->operations->intensity(host, points, count, scratch, values));
    for (size_t i = 0; i < count && host->trend != CDPP_TREND_NONE; i++) {
        const double *point = points + i * model->window->dimension;
        values[i] = fmin(values[i], peak_intensity(host) *
                                        (model->map ? dpp_map_point(model->map, point, NULL) : 1));
    }
    return CDPP_OK;
}

static cdpp_status expected_count(const struct model *model, struct arena *scratch, double *value)
{
    const struct model *host = as_gibbs(model)->host;
    return host->operations->expected_count(host, scratch, value);
}

static double in_spacings(const struct gibbs *self, double r)
{
    return dpp_fluid_correlation(&self->traits.fluid, &self->traits.lesson.law.potential, r);
}

/* Under a trend, it is that of the typical density. */
static double correlation_at(const struct model *model, double distance)
{
    const struct habitat *habitat = &as_gibbs(model)->habitat;
    return in_spacings(as_gibbs(model),
                       distance / spacing_at(habitat->typical, habitat->dimension));
}

static cdpp_status pair_correlation(const struct model *model, struct pairs pairs,
                                    struct arena *scratch, double *values)
{
    (void)scratch;
    size_t d = model->window->dimension;
    for (size_t i = 0; i < pairs.count; i++) {
        const double *x = pairs.x + i * d, *y = pairs.y + i * d;
        double images[2][3];
        if (model->map) {
            dpp_map_point(model->map, x, images[0]);
            dpp_map_point(model->map, y, images[1]);
        }
        values[i] =
            correlation_at(model, sqrt(model->map ? squared_distance(images[0], images[1], d)
                                                  : squared_distance(x, y, d)));
    }
    return CDPP_OK;
}

/* Var N = E N (S + the integral of (1 - g) (1 - the set covariance)), where S is the dispersion in
 * an endless window. The integral counts the displaced neighbours that would have lain outside. */
static cdpp_status count_variance(const struct model *model, struct arena *scratch, double *value)
{
    enum {
        STEPS = 4 * DPP_SHELLS
    };
    const struct gibbs *self = as_gibbs(model);
    const struct set_covariance *covariance;
    double outside = 0, width = DPP_SHELLS * DPP_SHELL_WIDTH / STEPS;
    TRY(dpp_set_covariance_estimate(model->window, scratch, &covariance));
    TRY(expected_count(model, scratch, value));
    for (size_t i = 0; i < STEPS; i++) {
        /* The tail of g oscillates and is noisy, and Hann's taper sums it smoothly. */
        double r = ((double)i + 0.5) * width,
               taper = square(cos(DPP_PI * fmax((double)i / STEPS - 0.25, 0) / 1.5));
        outside += (1 - in_spacings(self, r)) * taper * sphere_area(model->window->dimension, r) *
                   width * (1 - dpp_set_covariance_mean(covariance, r * typical_spacing(self)));
    }
    *value *= clamp(self->traits.fluid.dispersion + fmax(outside, 0), 0, 1);
    return CDPP_OK;
}

static cdpp_status rehost(const struct model *model, cdpp_status status, struct model *host,
                          struct model **made)
{
    if (status == CDPP_OK)
        status = dpp_gibbs_create(host, &as_gibbs(model)->traits, made);
    dpp_model_free(host);
    return status;
}

static cdpp_status denser(const struct model *model, double factor, const cdpp_window *window,
                          struct model **made)
{
    const struct model *host = as_gibbs(model)->host;
    struct model *moved = NULL;
    cdpp_status status = host->operations->stationary->denser(host, factor, window, &moved);
    return rehost(model, status, moved, made);
}

/* Refits serve for the intensity alone, since the potential has its own band, so that is held. */
static cdpp_status refit(const struct model *model, struct fit_request request,
                         const struct job *job, struct report *report, struct model **refitted)
{
    const struct model *host = as_gibbs(model)->host;
    struct model *again = NULL;
    cdpp_status status = host->operations->refit(host, request, job, report, &again);
    return rehost(model, status, again, refitted);
}

static double potential(const struct model *model, double distance)
{
    const struct gibbs *self = as_gibbs(model);
    return dpp_potential_at(&self->traits.lesson.law.potential, distance / typical_spacing(self));
}

static const struct model_operations operations = {
    .name = "a Gibbs model",
    .parameter = parameter,
    .estimates = dpp_gibbs_estimates,
    .intensity = intensity,
    .pair_correlation = pair_correlation,
    .expected_count = expected_count,
    .count_variance = count_variance,
    .score = dpp_gibbs_score,
    .sampler = dpp_gibbs_sampler,
    .refit = refit,
    .write = dpp_gibbs_write,
    .release = release,
    .stationary = &(const struct stationary_operations){correlation_at, denser},
    .conditional =
        &(const struct conditional_operations){dpp_gibbs_intensity_given, dpp_gibbs_score_given,
                                               dpp_gibbs_sampler_given},
    .intervals = &dpp_gibbs_intervals,
    .gibbs = &(const struct gibbs_operations){potential, dpp_gibbs_score_roughly},
};
