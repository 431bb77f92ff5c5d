/* G comes from simulations, by Kaplan and Meier's estimator: the border censors the distance of a
 * point that is nearer to it than to any neighbour. A homogeneous process has one G, whatever its
 * window, and so is drawn in a cube whose border hides little. */
#include "infer/expected_nearest.h"

#include "infer/nearest.h"
#include "simulate/replicator.h"

#include <stdlib.h>

enum {
    POINTS = 20000, /* which leave a standard error of about 0.005 */
    MOST_PATTERNS = 20000,
    CUBE_POINTS = 128
};

struct sighting {
    double distance; /* first, for compare_numbers */
    bool censored;
};

struct sightings {
    struct sighting *items;
    size_t count, capacity;
    struct arena *arena;
};

static cdpp_status add_drawn(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                             struct arena *scratch, struct sightings *list)
{
    struct pattern drawn;
    TRY(sampler->draw(sampler, rng, job, scratch, &drawn));
    double *nearest = NEW(scratch, double, drawn.count);
    TRY(dpp_nearest_distances(&drawn, scratch, nearest));
    list->items = dpp_arena_grow(list->arena, list->items, &list->capacity,
                                 list->count + drawn.count + 1, sizeof *list->items);
    TRY(list->arena->status);
    for (size_t i = 0; i < drawn.count; i++) {
        double depth = dpp_window_depth(drawn.window, drawn.points + i * drawn.window->dimension);
        list->items[list->count++] =
            (struct sighting){lesser(nearest[i], depth), depth < nearest[i]};
    }
    return CDPP_OK;
}

/* 1 - G(r) is the product, over the neighbours seen within r, of 1 - 1 / (the points at risk). */
static void kaplan_meier(struct sightings list, struct numbers distances, double *values)
{
    qsort(list.items, list.count, sizeof *list.items, compare_numbers);
    double survival = 1;
    for (size_t s = 0, i = 0; s < distances.count; s++) {
        for (; i < list.count && list.items[i].distance <= distances.values[s]; i++)
            if (!list.items[i].censored)
                survival *= 1 - 1 / (double)(list.count - i);
        values[s] = 1 - survival;
    }
}

static cdpp_status simulate(const struct model *model, cdpp_window *window,
                            struct numbers distances, const struct job *job,
                            struct replicator *replicator, double *values)
{
    struct pattern empty = {.window = window};
    TRY(dpp_replicator_prepare(model, (struct patterns){&empty, 1}, job, replicator));
    struct sightings list = {.arena = &replicator->arena};
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t drawn = 0; list.count < POINTS && drawn < MOST_PATTERNS; drawn++) {
        struct arena scratch = {0};
        TRY(dpp_job_poll(job));
        size_t tile = dpp_rng_index(&rng, replicator->data.count);
        TRY(dpp_arena_finish(&scratch,
                             add_drawn(replicator->samplers[tile], &rng, job, &scratch, &list)));
    }
    kaplan_meier(list, distances, values);
    return CDPP_OK;
}

static cdpp_status create_cube(size_t dimension, double intensity, cdpp_window **cube)
{
    double lower[3] = {0}, side = pow(CUBE_POINTS / intensity, 1 / (double)dimension);
    return cdpp_window_create_box(dimension, lower, (double[]){side, side, side}, cube);
}

cdpp_status dpp_expected_nearest(const struct model *model, struct numbers distances,
                                 const struct job *job, double *values)
{
    size_t d = model->window->dimension;
    struct numbers intensity = model->operations->parameter(model, CDPP_PARAMETER_INTENSITY);
    bool stationary = model->homogeneous && intensity.count > 0;
    if (stationary && !model->interacts) {
        for (size_t s = 0; s < distances.count; s++)
            values[s] = -expm1(-intensity.values[0] * unit_ball_volume(d) *
                               pow(distances.values[s], (double)d));
        return CDPP_OK;
    }
    cdpp_window *cube = NULL;
    if (stationary)
        TRY(create_cube(d, intensity.values[0], &cube));
    struct replicator replicator = {.may_leave_out = true};
    cdpp_status status =
        simulate(model, cube ? cube : model->window, distances, job, &replicator, values);
    dpp_replicator_free(&replicator);
    cdpp_window_free(cube);
    return status;
}
