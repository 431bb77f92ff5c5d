/* The intensity given a region. By the identity of Georgii, Nguyen and Zessin it is the mean of
 * z(x) exp(-E(x)), where E(x) is the energy that a new point would have, over a chain that holds
 * the seen points fixed. */
#include "model/gibbs/private.h"

#include "window/neighbours.h"

/* Beyond so many spacings from the seen window's bounding box, what was seen no longer matters. */
static const double influence = 4;

/* So many energies are taken in all, within these numbers for each place. */
static const double usual_energies = 2e7, fewest_samples = 400, most_samples = 20000;

/* The places near enough to matter lie in this box; or it is NULL, if none does. A raster may end
 * with the model's own window, which then serves. */
static cdpp_status choose_target(const struct gibbs *self, const cdpp_window *seen,
                                 const double *points, size_t count, cdpp_window **target)
{
    size_t d = seen->dimension;
    double lower[3], upper[3], spacing = typical_spacing(self);
    if (self->base.trend == CDPP_TREND_COVARIATES) {
        *target = dpp_window_retain(self->base.window);
        return CDPP_OK;
    }
    dpp_bounding_box(points, count, d, lower, upper);
    for (size_t k = 0; k < d; k++) {
        lower[k] = fmax(lower[k] - spacing, seen->lower[k] - influence * spacing);
        upper[k] = fmin(upper[k] + spacing, seen->upper[k] + influence * spacing);
        if (upper[k] - lower[k] < spacing / 2)
            return CDPP_OK;
    }
    return cdpp_window_create_box(d, lower, upper, target);
}

struct probe {
    struct spot place;
    size_t index;
    double sum;
};

static cdpp_status sample(struct chain *chain, struct probe *probes, size_t count,
                          const struct job *job)
{
    double samples = floor(clamp(usual_energies / (double)(count + chain->sweep_size + 1),
                                 fewest_samples, most_samples));
    bool mixed;
    TRY(dpp_chain_mix(chain, job, &mixed));
    for (size_t s = 0; s < (size_t)samples; s++) {
        TRY(dpp_chain_run(chain, 1, job));
        TRY(dpp_job_poll(job));
        for (struct probe *probe = probes; probe < probes + count; probe++)
            probe->sum += exp(-dpp_chain_energy(chain, probe->place)) / samples;
    }
    return CDPP_OK;
}

static cdpp_status condition(const struct gibbs *self, const struct pattern *seen,
                             const cdpp_window *target, struct numbers places,
                             const struct job *job, struct arena *scratch, double *values)
{
    size_t d = target->dimension, count = 0;
    const struct gibbs_law *law = &self->traits.lesson.law;
    struct gibbs_torus torus;
    struct chain chain;
    struct probe *probes = NEW(scratch, struct probe, places.count);
    TRY(dpp_torus_around(&self->habitat, target, seen->window, job, scratch, &torus));
    TRY(dpp_chain_start(&torus, law, (struct patterns){seen, 1}, false,
                        dpp_rng_seeded(job->options->seed), scratch, &chain));
    for (size_t i = 0; i < places.count; i++) {
        const double *point = places.values + i * d;
        probes[count].index = i;
        count += dpp_window_holds(target, point) && !dpp_window_holds(seen->window, point) &&
                 dpp_torus_enter(&torus, point, &probes[count].place);
    }
    if (count > 0)
        TRY(sample(&chain, probes, count, job));
    for (const struct probe *probe = probes; probe < probes + count; probe++) {
        double density;
        TRY(dpp_habitat_density(&self->habitat, places.values + probe->index * d, &density, NULL));
        values[probe->index] *= exp(excess_at(law, density) + log(probe->sum));
    }
    return CDPP_OK;
}

cdpp_status dpp_gibbs_intensity_given(const struct model *model, const struct pattern *seen,
                                      const double *points, size_t count, const struct job *job,
                                      struct arena *scratch, double *values)
{
    cdpp_window *target = NULL;
    TRY(model->operations->intensity(model, points, count, scratch, values));
    TRY(choose_target(as_gibbs(model), seen->window, points, count, &target));
    cdpp_status status = target ? condition(as_gibbs(model), seen, target,
                                            (struct numbers){points, count}, job, scratch, values)
                                : CDPP_OK;
    cdpp_window_free(target);
    return status;
}
