#include "pattern/dataset.h"

#include "pattern/rounding.h"
#include "pattern/screen.h"
#include "support/check.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_POINTS = 100000000,
    LEAST_JITTERED = 4, /* points that can show a grid, once the caller says that there is one */
    SURE_OF_GRID = 30,  /* fewer may by chance all lie on every second line of it */
    SHOWN_AXES = 4,
    PLACE_SIZE = 128
};

/* Rounding is taken as the cause of duplicates if it would give uniform points this fraction of
 * them.
 */
static const double least_fraction_rounded = 0.1;

struct cdpp_dataset {
    struct arena arena;
    struct pattern *patterns, *with_repeats;
    size_t count, capacity, capacity_with_repeats;
    size_t total; /* of points */
    cdpp_policy duplicates, outside;
    size_t dropped_duplicates, dropped_outside;
    size_t refused_point;
    struct rounding jittered;
    cdpp_rng rng;
};

cdpp_status cdpp_dataset_create(cdpp_dataset **dataset)
{
    REQUIRE_OUTPUT(dataset);
    *dataset = dpp_arena_object(sizeof **dataset);
    if (!*dataset)
        return CDPP_ERROR_MEMORY;
    (*dataset)->refused_point = SIZE_MAX;
    return cdpp_dataset_set_seed(*dataset, 1);
}

void cdpp_dataset_free(cdpp_dataset *dataset)
{
    if (!dataset)
        return;
    for (size_t i = 0; i < dataset->count; i++)
        cdpp_window_free(dataset->patterns[i].window);
    dpp_arena_free(&dataset->arena);
}

static cdpp_status set_policy(cdpp_policy *setting, cdpp_policy policy)
{
    if ((unsigned)policy > CDPP_POLICY_JITTER)
        return FAIL(CDPP_ERROR_ARGUMENT, "the policy is %d, which is not a cdpp_policy",
                    (int)policy);
    *setting = policy;
    return CDPP_OK;
}

cdpp_status cdpp_dataset_set_duplicates(cdpp_dataset *dataset, cdpp_policy policy)
{
    REQUIRE(dataset);
    return set_policy(&dataset->duplicates, policy);
}

cdpp_status cdpp_dataset_set_outside(cdpp_dataset *dataset, cdpp_policy policy)
{
    REQUIRE(dataset);
    if (policy == CDPP_POLICY_JITTER)
        return FAIL(
            CDPP_ERROR_ARGUMENT,
            "the policy of jitter is for duplicates: points outside can be refused or dropped");
    return set_policy(&dataset->outside, policy);
}

/* A stream apart from that seed's own, which a simulation of the same points may be using. */
cdpp_status cdpp_dataset_set_seed(cdpp_dataset *dataset, uint64_t seed)
{
    REQUIRE(dataset);
    dataset->rng = dpp_rng_seeded(~seed);
    return CDPP_OK;
}

/* The first few coordinates of a point. */
static const char *place_of(const double *point, size_t dimension, char place[PLACE_SIZE])
{
    size_t used = 0;
    for (size_t k = 0; k < min_size(dimension, SHOWN_AXES); k++)
        used +=
            (size_t)snprintf(place + used, PLACE_SIZE - used, "%s%.12g", k ? ", " : "(", point[k]);
    snprintf(place + used, PLACE_SIZE - used, "%s)", dimension > SHOWN_AXES ? ", ..." : "");
    return place;
}

static cdpp_status refuse_duplicates(const cdpp_dataset *dataset, const struct screening *found,
                                     const struct pattern *given)
{
    struct faults duplicates = found->duplicates;
    struct patterns alone = {given, 1};
    struct rounding rounding;
    TRY(dpp_rounding_find(alone, LEAST_JITTERED, &rounding));
    char place[PLACE_SIZE], steps[DPP_STEPS_TEXT_SIZE], advice[DPP_MESSAGE_SIZE / 2] = "";
    if (dataset->duplicates == CDPP_POLICY_JITTER)
        snprintf(advice, sizeof advice, "no grid shows in which to move them, so ");
    else if (dpp_rounding_expected_repeats(&rounding, alone) >
             least_fraction_rounded * (double)duplicates.count)
        snprintf(advice, sizeof advice,
                 "set duplicates to \"jitter\" to undo the rounding to a grid of %s, or ",
                 dpp_rounding_text(&rounding, steps));
    size_t d = given->window->dimension;
    return FAIL(CDPP_ERROR_DUPLICATE,
                "%zu of %zu points %s; the first is point %zu, at %s, which repeats point %zu. "
                "A DPP never puts two points in one place: %sset duplicates to \"drop\" to keep "
                "one of each",
                duplicates.count, given->count,
                duplicates.count == 1 ? "is a duplicate" : "are duplicates", duplicates.first + 1,
                place_of(given->points + duplicates.first * d, d, place), found->original + 1,
                advice);
}

static cdpp_status apply_policies(cdpp_dataset *dataset, const struct screening *found,
                                  const struct pattern *given)
{
    char place[PLACE_SIZE];
    size_t d = given->window->dimension;
    struct faults outside = found->outside, duplicates = found->duplicates;
    if (outside.count > 0 && dataset->outside == CDPP_POLICY_REFUSE) {
        dataset->refused_point = outside.first;
        return FAIL(CDPP_ERROR_OUTSIDE,
                    "%zu of %zu points %s outside the window; the first is point %zu, at %s. Check "
                    "the window, or set outside to \"drop\" to leave such points out",
                    outside.count, given->count, outside.count == 1 ? "lies" : "lie",
                    outside.first + 1, place_of(given->points + outside.first * d, d, place));
    }
    if (duplicates.count > 0 && dataset->duplicates != CDPP_POLICY_DROP) {
        dataset->refused_point = duplicates.first;
        return refuse_duplicates(dataset, found, given);
    }
    return CDPP_OK;
}

/* Replaces the pattern's points by jittered ones, if they lie on a grid. */
static cdpp_status jitter(const struct rounding *earlier, cdpp_rng *rng, struct arena *scratch,
                          struct pattern *pattern, struct rounding *rounding)
{
    *rounding = *earlier;
    if (pattern->count >= SURE_OF_GRID || !dpp_is_rounded(earlier) ||
        !dpp_rounding_fits(earlier, pattern))
        TRY(dpp_rounding_find((struct patterns){pattern, 1}, LEAST_JITTERED, rounding));
    if (pattern->count == 0 || !dpp_is_rounded(rounding))
        return CDPP_OK;
    double *points =
        COPY(scratch, double, pattern->points, pattern->count * pattern->window->dimension);
    TRY(scratch->status);
    dpp_rounding_jitter(rounding, pattern->window, rng, points, pattern->count);
    pattern->points = points;
    return CDPP_OK;
}

static void lengthen(cdpp_dataset *dataset, struct pattern **list, size_t *capacity)
{
    struct pattern *longer =
        dpp_arena_grow(&dataset->arena, *list, capacity, dataset->count + 1, sizeof *longer);
    if (longer)
        *list = longer;
}

/* Room for one more pattern, and for its coordinates. NULL if memory runs out. */
static double *make_room(cdpp_dataset *dataset, size_t coordinates)
{
    dataset->arena.status = CDPP_OK; /* a dataset outlives a failure */
    lengthen(dataset, &dataset->patterns, &dataset->capacity);
    lengthen(dataset, &dataset->with_repeats, &dataset->capacity_with_repeats);
    return NEW(&dataset->arena, double, coordinates);
}

/* The usable points, and then the repeats. */
static void copy_inside(const struct pattern *given, const bool *usable, size_t kept, double *copy)
{
    size_t d = given->window->dimension, next = 0;
    for (size_t i = 0; i < given->count; i++) {
        const double *point = given->points + d * i;
        if (usable[i] || dpp_window_holds(given->window, point))
            memcpy(copy + d * (usable[i] ? next++ : kept++), point, d * sizeof *copy);
    }
}

static cdpp_status add_pattern(cdpp_dataset *dataset, struct pattern given, struct arena *scratch)
{
    struct screening found;
    struct rounding rounding = {0};
    cdpp_rng rng = dataset->rng;
    if (dataset->duplicates == CDPP_POLICY_JITTER)
        TRY(jitter(&dataset->jittered, &rng, scratch, &given, &rounding));
    TRY(dpp_screen(given.window, given.points, given.count, scratch, &found));
    TRY(apply_policies(dataset, &found, &given));

    size_t inside = given.count - found.outside.count, kept = inside - found.duplicates.count;
    double *copy = make_room(dataset, inside * given.window->dimension);
    if (!copy)
        return CDPP_ERROR_MEMORY;
    copy_inside(&given, found.usable, kept, copy);
    dataset->with_repeats[dataset->count] = (struct pattern){given.window, copy, inside};
    dataset->patterns[dataset->count++] =
        (struct pattern){dpp_window_retain(given.window), copy, kept};
    dataset->rng = rng;
    if (dpp_is_rounded(&rounding))
        dataset->jittered = rounding;
    dataset->total += kept;
    dataset->dropped_outside += found.outside.count;
    dataset->dropped_duplicates += found.duplicates.count;
    return CDPP_OK;
}

cdpp_status cdpp_dataset_add(cdpp_dataset *dataset, const cdpp_window *window, const double *points,
                             size_t count)
{
    REQUIRE(dataset);
    dataset->refused_point = SIZE_MAX;
    REQUIRE(window);
    if (dataset->count > 0 && window->dimension != dataset->patterns[0].window->dimension)
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "the window's dimension is %zu, but that of the earlier patterns is %zu",
                    window->dimension, dataset->patterns[0].window->dimension);
    TRY(dpp_check_array("points", points, count, window->dimension));
    if (count > MAX_POINTS - dataset->total)
        return FAIL(CDPP_ERROR_LIMIT,
                    "%zu more points would pass a dataset's limit of %d: use a part of the data",
                    count, MAX_POINTS);
    TRY(dpp_check_finite("points", points, count, window->dimension));
    struct arena scratch = {0};
    struct pattern given = {(cdpp_window *)window, points, count};
    return dpp_arena_finish(&scratch, add_pattern(dataset, given, &scratch));
}

size_t cdpp_dataset_refused_point(const cdpp_dataset *dataset)
{
    return dataset ? dataset->refused_point : SIZE_MAX;
}

size_t cdpp_dataset_dropped_duplicates(const cdpp_dataset *dataset)
{
    return dataset ? dataset->dropped_duplicates : 0;
}

size_t cdpp_dataset_dropped_outside(const cdpp_dataset *dataset)
{
    return dataset ? dataset->dropped_outside : 0;
}

struct patterns dpp_dataset_patterns(const cdpp_dataset *dataset)
{
    return (struct patterns){dataset->patterns, dataset->count};
}

struct patterns dpp_dataset_with_repeats(const cdpp_dataset *dataset)
{
    return (struct patterns){dataset->with_repeats, dataset->count};
}

const struct rounding *dpp_dataset_jittered(const cdpp_dataset *dataset)
{
    return dpp_is_rounded(&dataset->jittered) ? &dataset->jittered : NULL;
}
