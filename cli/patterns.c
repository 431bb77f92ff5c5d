/* From the files on the command line to a dataset. */
#include "inputs.h"
#include "output.h"

#include "base/memory.h"
#include "read/doubts.h"

#include <stdlib.h>
#include <string.h>

/* The library names jitter only where rounding would explain the duplicates. */
static const char *advice_on_duplicates(const char *message)
{
    if (strstr(message, "jitter"))
        return "the coordinates were rounded, and --duplicates jitter undoes that, while "
               "--duplicates drop keeps one of each";
    return strstr(message, "no grid")
               ? "no grid shows in which to jitter them, but --duplicates drop keeps one of each"
               : "--duplicates drop keeps one of each";
}

static const char *remedy(const struct input *input, size_t pattern, cdpp_status status)
{
    if (status == CDPP_ERROR_DUPLICATE)
        return advice_on_duplicates(cdpp_last_error());
    if (status != CDPP_ERROR_OUTSIDE)
        return "mend or delete the row";
    return count_inside(input->windows[pattern], &input->points) > 0
               ? "check --window, or give --outside drop"
               : "no point of the file is inside, so check the units and the order of --window";
}

static bool explain_refusal(const struct session *session, const struct input *input,
                            size_t pattern, cdpp_status status)
{
    size_t point = cdpp_dataset_refused_point(session->dataset);
    if (point == SIZE_MAX)
        return fail("%s: %s", input->name, cdpp_last_error());
    /* The library's message ends in advice for its own callers. */
    const char *message = cdpp_last_error();
    return fail("%s, %s %zu: %.*s; %s", input->name, input->points.place,
                input->points.places[input->points.patterns[pattern].first + point],
                (int)strcspn(message, ";"), message, remedy(input, pattern, status));
}

/* "FILE:LABEL", or the one of them that tells the patterns apart. */
static json_t *pattern_name(const char *file, const char *label, bool alone)
{
    if (!label || alone)
        return label ? exact_string(label) : printable_string(file);
    char *clean = printable(file), *name = allocate(strlen(clean) + strlen(label) + 2, 1);
    stpcpy(stpcpy(stpcpy(name, clean), ":"), label);
    json_t *string = exact_string(name);
    free(clean);
    free(name);
    return string;
}

static bool add_input(struct session *session, const struct input *input, bool alone)
{
    const struct points *points = &input->points;
    size_t duplicates = cdpp_dataset_dropped_duplicates(session->dataset);
    size_t outside = cdpp_dataset_dropped_outside(session->dataset);
    for (size_t i = 0; i < points->pattern_count; i++) {
        const struct pattern *pattern = &points->patterns[i];
        cdpp_status status = cdpp_dataset_add(
            session->dataset, input->windows[i],
            pattern->count ? points->coordinates + pattern->first * points->dimension : NULL,
            pattern->count);
        if (status != CDPP_OK)
            return explain_refusal(session, input, i, status);
        push(session->pattern_names, pattern_name(input->name, pattern->label, alone));
        push(session->pattern_groups,
             pattern->cohort ? exact_string(pattern->cohort) : json_null());
    }
    duplicates = cdpp_dataset_dropped_duplicates(session->dataset) - duplicates;
    outside = cdpp_dataset_dropped_outside(session->dataset) - outside;
    if (duplicates)
        warn_user("%s: dropped %zu duplicate point%s", input->name, duplicates, plural(duplicates));
    if (outside)
        warn_user("%s: dropped %zu point%s outside the window", input->name, outside,
                  plural(outside));
    return true;
}

static bool create_dataset(struct session *session)
{
    int duplicates = CDPP_POLICY_REFUSE, outside = CDPP_POLICY_REFUSE;
    uint64_t seed = 1;
    return flag_integer(&session->arguments, "seed", 0, &seed) &&
           flag_choice(&session->arguments, "duplicates", &duplicates) &&
           flag_choice(&session->arguments, "outside", &outside) &&
           succeeded(cdpp_dataset_create(&session->dataset)) &&
           succeeded(cdpp_dataset_set_seed(session->dataset, seed)) &&
           succeeded(cdpp_dataset_set_duplicates(session->dataset, (cdpp_policy)duplicates)) &&
           succeeded(cdpp_dataset_set_outside(session->dataset, (cdpp_policy)outside));
}

bool load_patterns(struct session *session, size_t first)
{
    warn_of_first_window(session);
    if (!create_dataset(session))
        return false;
    struct inputs inputs;
    bool loaded = inputs_read(session, first, &inputs);
    for (size_t axis = 0; axis < COUNT_OF(session->axis_names); axis++) {
        session->axis_names[axis] = inputs.items->points.axis_names[axis];
        inputs.items->points.axis_names[axis] = NULL;
    }
    for (size_t i = 0; loaded && i < inputs.count; i++)
        loaded = add_input(session, &inputs.items[i], inputs.count == 1);
    inputs_free(&inputs);
    return loaded;
}
