/* A fit's intensity and scores, given what was seen. */
#include "fit/handles.h"

#include "linalg/runtime.h"
#include "pattern/groups.h"
#include "support/check.h"
#include "window/neighbours.h"

#include <cdpp/conditional.h>

#include <string.h>

cdpp_status dpp_check_seen(const struct model *model, const cdpp_dataset *dataset, size_t index,
                           struct pattern *seen)
{
    struct patterns patterns;
    TRY(dpp_check_patterns(model, dataset, &patterns));
    if (index >= patterns.count)
        return FAIL(CDPP_ERROR_ARGUMENT, "the seen pattern's index is %zu, and its dataset has %zu",
                    index, patterns.count);
    TRY(dpp_model_require(model, OFFER_CONDITIONING, "conditional law"));
    *seen = patterns.items[index];
    return CDPP_OK;
}

cdpp_status cdpp_conditional_intensity(const cdpp_likelihood_fit *fit, const cdpp_dataset *seen,
                                       size_t pattern, const double *points, size_t count,
                                       const cdpp_options *options, double *values)
{
    REQUIRE(fit);
    REQUIRE(seen);
    const struct model *model = fit->model;
    size_t d = model->window->dimension;
    struct pattern known;
    TRY(dpp_check_seen(model, seen, pattern, &known));
    TRY(dpp_check_array("values", values, count, 1));
    TRY(dpp_check_finite("points", points, count, d));
    if (count == 0)
        return CDPP_OK;

    struct job job = dpp_job_start(options, model->calls_back);
    struct arena scratch = {0};
    TRY(dpp_job_poll(&job));
    TRY(dpp_arena_finish(&scratch, model->operations->conditional->intensity(
                                       model, &known, points, count, &job, &scratch, values)));
    for (size_t i = 0; i < count; i++)
        if (dpp_window_holds(known.window, points + i * d))
            values[i] = 0;
    return dpp_check_results(CDPP_OK, values, count);
}

struct scoring {
    const struct model *model;
    struct pattern seen;
    struct neighbours seen_points;
    struct patterns patterns;
    double *scores, *errors; /* the second may be NULL */
    bool exact;
};

/* To rounding, since the same point may have been read from two files. */
static bool was_seen(const struct scoring *scoring, const double *point)
{
    const cdpp_window *window = scoring->seen.window;
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    for (size_t k = 0; k < window->dimension; k++) {
        double slack = dpp_rounding_slack(window->lower[k], window->upper[k]);
        lower[k] = point[k] - slack;
        upper[k] = point[k] + slack;
    }
    return dpp_neighbours_in_box(&scoring->seen_points, lower, upper, NULL) > 0;
}

static cdpp_status keep_new_points(const struct scoring *scoring, struct pieces rest, size_t index,
                                   struct arena *arena, struct pattern *kept)
{
    const struct pattern *pattern = &scoring->patterns.items[index];
    size_t d = pattern->window->dimension;
    double *points = NEW(arena, double, pattern->count *d);
    TRY(arena->status);
    *kept = (struct pattern){pattern->window, points, 0};
    for (size_t i = 0; i < pattern->count; i++) {
        const double *point = pattern->points + i * d;
        bool inside = dpp_window_holds(scoring->seen.window, point);
        if (inside && was_seen(scoring, point))
            continue;
        if (rest.count == 0 || (inside && !dpp_pieces_hold(rest, point)))
            return FAIL(CDPP_ERROR_DATA,
                        "point %zu of pattern %zu lies in the seen window, and is not among the "
                        "seen points: add it to them, or leave it out",
                        i + 1, index + 1);
        memcpy(points + d * kept->count++, point, d * sizeof *point);
    }
    return CDPP_OK;
}

/* Where nothing is left to see, the empty pattern is certain. */
static cdpp_status score_group(struct scoring *scoring, struct group group, const struct job *job,
                               struct arena *scratch)
{
    struct observation observation = {scoring->seen, group.window, {0}};
    struct pattern *members = NEW(scratch, struct pattern, group.count);
    double *scores = NEW(scratch, double, group.count), *errors = NEW(scratch, double, group.count);
    bool exact = true;
    TRY(scratch->status);
    TRY(dpp_job_poll(job));
    TRY(dpp_pieces_subtract(group.window, scoring->seen.window, scratch, &observation.rest));
    for (size_t m = 0; m < group.count; m++)
        TRY(keep_new_points(scoring, observation.rest, group.members[m], scratch, &members[m]));
    if (observation.rest.count > 0)
        TRY(dpp_model_score(scoring->model, &observation, (struct patterns){members, group.count},
                            job, scratch, scores, errors, &exact));
    for (size_t m = 0; m < group.count; m++) {
        scoring->scores[group.members[m]] = scores[m];
        if (scoring->errors)
            scoring->errors[group.members[m]] = errors[m];
    }
    scoring->exact &= exact;
    return CDPP_OK;
}

static cdpp_status score_groups(struct scoring *scoring, const struct job *job,
                                struct arena *scratch)
{
    const struct pattern *seen = &scoring->seen;
    struct groups groups;
    TRY(dpp_neighbours_create(seen->points, seen->count, seen->window->dimension, scratch,
                              &scoring->seen_points));
    TRY(dpp_group_by_window(scoring->patterns, scratch, &groups));
    for (size_t i = 0; i < groups.count; i++) {
        struct arena arena = {0};
        TRY(dpp_arena_finish(&arena, score_group(scoring, groups.items[i], job, &arena)));
    }
    return CDPP_OK;
}

cdpp_status cdpp_conditional_score_with_errors(const cdpp_likelihood_fit *fit,
                                               const cdpp_dataset *seen, size_t pattern,
                                               const cdpp_dataset *dataset,
                                               const cdpp_options *options, double *scores,
                                               double *errors, int *exact)
{
    REQUIRE(fit);
    REQUIRE(seen);
    REQUIRE(dataset);
    struct scoring scoring = {
        .model = fit->model, .scores = scores, .errors = errors, .exact = true};
    TRY(dpp_check_seen(fit->model, seen, pattern, &scoring.seen));
    TRY(dpp_check_patterns(fit->model, dataset, &scoring.patterns));
    TRY(dpp_check_array("scores", scores, scoring.patterns.count, 1));

    struct job job = dpp_job_start(options, fit->model->calls_back);
    struct arena scratch = {0};
    TRY(dpp_arena_finish(&scratch, score_groups(&scoring, &job, &scratch)));
    if (exact)
        *exact = scoring.exact;
    return dpp_check_results(CDPP_OK, scores, scoring.patterns.count);
}

cdpp_status cdpp_conditional_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *seen,
                                   size_t pattern, const cdpp_dataset *dataset,
                                   const cdpp_options *options, double *scores, int *exact)
{
    REQUIRE(fit);
    REQUIRE(seen);
    REQUIRE(dataset);
    return cdpp_conditional_score_with_errors(fit, seen, pattern, dataset, options, scores, NULL,
                                              exact);
}
