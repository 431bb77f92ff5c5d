/* The intensity given a region. By the identity of Georgii, Nguyen and Zessin it is the mean of
 * z(x) exp(-E(x)), where E(x) is the energy that a new point would have, over a chain that holds
 * the seen points fixed. */
#include "model/gibbs/private.h"

#include "window/neighbours.h"
#include "window/parts.h"

/* Beyond so many spacings from the seen window's bounding box, what was seen no longer matters. */
static const double influence = 4;

/* So many energies are taken in all, within these numbers for each place. */
static const double usual_energies = 2e7, fewest_samples = 400, most_samples = 20000;

/* The box of the places that are near enough to a seen part to matter; or NULL, if none is. */
static cdpp_status box_near(const struct gibbs *self, const cdpp_window *part,
                            struct numbers places, cdpp_window **box)
{
    double lower[3], upper[3], spacing = typical_spacing(self);
    dpp_bounding_box(places.values, places.count, part->dimension, lower, upper);
    for (size_t k = 0; k < part->dimension; k++) {
        lower[k] = fmax(lower[k] - spacing, part->lower[k] - influence * spacing);
        upper[k] = fmin(upper[k] + spacing, part->upper[k] + influence * spacing);
        if (upper[k] - lower[k] < spacing / 2)
            return CDPP_OK;
    }
    return cdpp_window_create_box(part->dimension, lower, upper, box);
}

/* A raster may end with the model's own window, which then serves if it holds all the places that
 * were not seen. */
static bool keeps_to_window(const struct model *model, const cdpp_window *seen,
                            struct numbers places)
{
    bool within = model->trend == CDPP_TREND_COVARIATES;
    for (size_t i = 0; within && i < places.count; i++) {
        const double *point = places.values + i * seen->dimension;
        within = dpp_window_holds(model->window, point) || dpp_window_holds(seen, point);
    }
    return within;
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

/* Parts are far enough apart that no place is near two. */
cdpp_status dpp_gibbs_intensity_given(const struct model *model, const struct pattern *seen,
                                      const double *points, size_t count, const struct job *job,
                                      struct arena *scratch, double *values)
{
    const struct gibbs *self = as_gibbs(model);
    struct numbers places = {points, count};
    struct parts parts = {0};
    bool own = keeps_to_window(model, seen->window, places);
    double gap = fmax(dpp_torus_gap(&self->habitat), 2 * influence * typical_spacing(self));
    TRY(model->operations->intensity(model, points, count, scratch, values));
    cdpp_status status = dpp_parts_find(own ? model->window : seen->window, gap, scratch, &parts);
    for (size_t i = 0; status == CDPP_OK && i < parts.count; i++) {
        struct arena arena = {0};
        cdpp_window *box = NULL;
        status = own ? CDPP_OK : box_near(self, parts.items[i], places, &box);
        if (status == CDPP_OK && (own || box))
            status = condition(self, seen, own ? parts.items[i] : box, places, job, &arena, values);
        dpp_arena_free(&arena);
        cdpp_window_free(box);
    }
    dpp_parts_release(&parts);
    return status;
}
