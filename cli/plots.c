/* Where the patterns lie, when no window says so. */
#include "inputs.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A pattern of one of the inputs. */
struct member {
    struct input *input;
    size_t pattern;
};

struct plot_survey {
    size_t dimension, total;
    double *points; /* pattern after pattern */
    struct member *members;
    size_t *sizes, *plots, count;
    size_t plot_count;
};

static void add_member(struct plot_survey *survey, struct input *input, size_t index)
{
    const struct pattern *pattern = &input->points.patterns[index];
    size_t d = survey->dimension;
    if (pattern->count > 0)
        memcpy(survey->points + survey->total * d, input->points.coordinates + pattern->first * d,
               pattern->count * d * sizeof *survey->points);
    survey->total += pattern->count;
    survey->members[survey->count] = (struct member){input, index};
    survey->sizes[survey->count++] = pattern->count;
}

/* Of all the patterns, or only those that have no window. Free it even after a failure. */
static bool survey_plots(const struct inputs *inputs, bool all, struct plot_survey *survey)
{
    size_t d = inputs->items->points.dimension, points = 0, patterns = 0;
    for (size_t i = 0; i < inputs->count; i++) {
        points += inputs->items[i].points.count;
        patterns += inputs->items[i].points.pattern_count;
    }
    *survey = (struct plot_survey){d, .points = allocate(points, d * sizeof(double)),
                                   .members = allocate(patterns, sizeof(struct member)),
                                   .sizes = allocate(patterns, sizeof(size_t)),
                                   .plots = allocate(patterns, sizeof(size_t))};
    for (struct input *input = inputs->items; input < inputs->items + inputs->count; input++)
        for (size_t i = 0; i < input->points.pattern_count; i++)
            if (all || !input->windows[i])
                add_member(survey, input, i);
    if (!succeeded(cdpp_plots_find(d, survey->points, survey->sizes, survey->count, survey->plots)))
        return false;
    for (size_t i = 0; i < survey->count; i++)
        if (survey->plots[i] >= survey->plot_count)
            survey->plot_count = survey->plots[i] + 1;
    return true;
}

static void survey_free(struct plot_survey *survey)
{
    free(survey->points);
    free(survey->members);
    free(survey->sizes);
    free(survey->plots);
}

static bool refuse_plot(const struct plot_survey *survey, struct member member)
{
    const char *label = member.input->points.patterns[member.pattern].label;
    if (survey->plot_count == 1)
        return fail("cannot estimate a window, so give --window: %s", failure());
    return fail("the patterns lie apart, and no window can be estimated for %s%s%.60s, so give "
                "--window: %s",
                member.input->name, label ? ":" : "", label ? label : "", failure());
}

/* `room` holds all the points. */
static bool enclose(const struct plot_survey *survey, size_t plot, double *room, cdpp_window **box)
{
    size_t d = survey->dimension, count = 0, last = 0;
    for (size_t i = 0, first = 0; i < survey->count; first += survey->sizes[i++]) {
        if (survey->plots[i] != plot)
            continue;
        memcpy(room + count * d, survey->points + first * d, survey->sizes[i] * d * sizeof *room);
        count += survey->sizes[i];
        last = i;
    }
    return succeeded(cdpp_window_create_around(d, room, count, box)) ||
           refuse_plot(survey, survey->members[last]);
}

static bool give_boxes(const struct plot_survey *survey, struct session *session,
                       struct inputs *inputs)
{
    cdpp_window **boxes = &session->window;
    if (survey->plot_count > 1) {
        boxes = inputs->estimated = allocate(survey->plot_count, sizeof(cdpp_window *));
        inputs->estimated_count = survey->plot_count;
        warn_user("the patterns lie apart, in %zu plots, and each plot was given a box of its own",
                  survey->plot_count);
    }
    double *room = allocate(survey->total, survey->dimension * sizeof *room);
    bool made = true;
    for (size_t plot = 0; made && plot < survey->plot_count; plot++)
        made = enclose(survey, plot, room, &boxes[plot]);
    free(room);
    for (size_t i = 0; made && i < survey->count; i++)
        survey->members[i].input->windows[survey->members[i].pattern] = boxes[survey->plots[i]];
    return made;
}

bool estimate_windows(struct session *session, struct inputs *inputs)
{
    struct plot_survey survey;
    bool made = survey_plots(inputs, false, &survey);
    if (made && survey.count > 0)
        made = survey.total > 0 ? give_boxes(&survey, session, inputs)
                                : fail("there is no point at all in %s",
                                       inputs->count > 1 ? "the files" : inputs->items->name);
    survey_free(&survey);
    return made;
}

bool warn_of_shared_window(const struct inputs *inputs)
{
    struct plot_survey survey;
    bool surveyed = survey_plots(inputs, true, &survey);
    if (surveyed && survey.plot_count > 1)
        warn_user(
            "the patterns lie apart, in %zu plots, but each was taken to fill the whole window: "
            "give a table of windows with the patterns' column, or --window for each FILE",
            survey.plot_count);
    survey_free(&survey);
    return surveyed;
}
