/* From the files on the command line to a dataset. */
#include "output.h"
#include "session.h"
#include "terminal.h"

#include "base/memory.h"
#include "read/doubts.h"
#include "read/shape/window.h"

#include <stdlib.h>
#include <string.h>

const struct flag pattern_flags[] = {
    {"window", "WINDOW",
     "where the points were observed: x0,x1[,y0,y1[,z0,z1]], circle:X,Y,R, or a file of WKT, "
     "GeoJSON or vertices, a shapefile, a GeoPackage or a mask; once, or once for each FILE",
     .repeats = true},
    {"columns", "NAME,NAME", .help = "the coordinates' columns, by name or by number from 1"},
    {"pattern-column", "NAME",
     .help = "the column that splits a file into patterns (default: one named pattern)"},
    {"where", "COLUMN=VALUE",
     "keep only such rows; repeat it to allow several values, or to test several columns",
     .repeats = true},
    {"duplicates", "refuse|drop|jitter",
     .help = "what to do with a repeated point; jitter moves rounded points within their cells "
             "(default: refuse)"},
    {"outside", "refuse|drop", .help = "what to do with a point outside (default: refuse)"},
    {"missing", "refuse|drop",
     .help = "what to do with a row that lacks a coordinate (default: refuse)"},
    {"separator", "comma|semicolon|tab|space|bar|none",
     .help = "what lies between a table's cells (default: found from the file)"},
    {"decimal", "point|comma", .help = "the decimal mark (default: found from the file)"},
    {"encoding", "NAME", .help = "the encoding of text that is not Unicode, such as CP1251"},
    {"crs", "SYSTEM", .help = CRS_HELP},
    {0}};

bool describe_points(const struct arguments *arguments, struct point_request *request)
{
    int separator = -1, decimal = -1, missing = 0;
    if (!flag_choice(arguments, "separator", &separator) ||
        !flag_choice(arguments, "decimal", &decimal) ||
        !flag_choice(arguments, "missing", &missing))
        return false;
    *request = (struct point_request){.format = {.encoding = flag_text(arguments, "encoding"),
                                                 .columns = flag_text(arguments, "columns"),
                                                 .separator = "\0,;\t |\n"[separator + 1],
                                                 .decimal = "\0.,"[decimal + 1],
                                                 .has_options = true,
                                                 .has_decimal_option = true},
                                      .drop_missing = missing,
                                      .pattern_column = flag_text(arguments, "pattern-column"),
                                      .group_column = flag_text(arguments, "group-column"),
                                      .condition_count = flag_count(arguments, "where")};
    if (request->condition_count > MAX_CONDITIONS)
        return misuse("--where passes the limit of %d conditions", MAX_CONDITIONS);
    for (size_t i = 0; i < request->condition_count; i++) {
        request->conditions[i] = flag_text_at(arguments, "where", i);
        if (!strchr(request->conditions[i], '='))
            return misuse("--where takes COLUMN=VALUE, and not \"%s\"", request->conditions[i]);
    }
    return true;
}

/* The flags that describe the tables of points need not hold for a window's. */
static bool read_window(const struct arguments *arguments, size_t index, cdpp_window **window)
{
    const char *source = flag_text_at(arguments, "window", index);
    struct point_request request;
    if (!describe_points(arguments, &request))
        return false;
    struct table_format format = {.encoding = request.format.encoding,
                                  .decimal = request.format.decimal,
                                  .has_decimal_option = true};
    return window_read(source, &format, window) || (is_bounds(source) && misuse("%s", failure()));
}

bool load_window(struct session *session)
{
    size_t count = flag_count(&session->arguments, "window");
    if (count > 1)
        return misuse("--window is given %zu times, and there is use for one", count);
    return count == 0 || read_window(&session->arguments, 0, &session->window);
}

struct input {
    const char *name;
    struct points points;
    cdpp_window *own_window; /* where each file has one */
};

static const cdpp_window *window_of(const struct session *session, const struct input *input)
{
    if (input->own_window)
        return input->own_window;
    return session->window ? session->window : cdpp_likelihood_fit_window(session->model);
}

static bool read_inputs(struct session *session, size_t first, struct input *inputs, size_t count)
{
    const struct arguments *arguments = &session->arguments;
    size_t windows = flag_count(arguments, "window");
    if (windows > 1 && windows != count)
        return misuse("there are %zu windows for %zu file%s: give --window once, or once for each",
                      windows, count, plural(count));
    struct point_request request;
    if (!describe_points(arguments, &request) || (windows == 1 && !load_window(session)))
        return false;
    for (size_t i = 0; i < count; i++) {
        const char *path = arguments->operands[first + i];
        inputs[i].name = file_name(path);
        if (was_interrupted() || (windows > 1 && !read_window(arguments, i, &inputs[i].own_window)))
            return false;
        request.dimension = cdpp_window_dimension(window_of(session, &inputs[i]));
        request.in_polygon = cdpp_window_ring_count(window_of(session, &inputs[i])) > 0;
        if (!points_read(path, &request, &inputs[i].points))
            return false;
        if (windows == 0 && inputs[i].points.dimension == 2) {
            inputs[i].own_window = inputs[i].points.window;
            inputs[i].points.window = NULL;
        }
        if (windows > 0)
            warn_of_corners(inputs[i].name, window_of(session, &inputs[i]), &inputs[i].points);
        if (inputs[i].points.dimension != inputs[0].points.dimension)
            return fail("the points of %s have %zu coordinates, but those of %s have %zu",
                        inputs[0].name, inputs[0].points.dimension, inputs[i].name,
                        inputs[i].points.dimension);
    }
    return true;
}

/* One replicate may lack a type of point. If all do, it is misspelt. */
static bool check_matches(const struct input *inputs, size_t count)
{
    size_t unmatched = 0;
    for (size_t i = 0; i < count; i++)
        unmatched += inputs[i].points.unmatched != NULL;
    if (unmatched == count)
        return fail("%s", inputs[0].points.unmatched);
    for (size_t i = 0; i < count; i++)
        if (inputs[i].points.unmatched)
            warn_user("%s", inputs[i].points.unmatched);
    return true;
}

static bool estimate_window(struct session *session, const struct input *inputs, size_t count)
{
    size_t dimension = inputs[0].points.dimension, total = 0, capacity = 0;
    double *all = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct points *points = &inputs[i].points;
        if (points->count == 0)
            continue;
        all = reserve(all, &capacity, total + points->count, dimension * sizeof *all);
        memcpy(all + total * dimension, points->coordinates,
               points->count * dimension * sizeof *all);
        total += points->count;
    }
    bool made =
        total ? succeeded(cdpp_window_create_around(dimension, all, total, &session->window)) ||
                    fail("cannot estimate a window, so give --window: %s", failure())
              : fail("there is no point at all in %s", count > 1 ? "the files" : inputs->name);
    free(all);
    return made;
}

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

static const char *remedy(const struct session *session, const struct input *input,
                          cdpp_status status)
{
    if (status == CDPP_ERROR_DUPLICATE)
        return advice_on_duplicates(cdpp_last_error());
    if (status != CDPP_ERROR_OUTSIDE)
        return "mend or delete the row";
    return count_inside(window_of(session, input), &input->points) > 0
               ? "check --window, or give --outside drop"
               : "no point of the file is inside, so check the units and the order of --window";
}

static bool explain_refusal(const struct session *session, const struct input *input,
                            const struct pattern *pattern, cdpp_status status)
{
    size_t point = cdpp_dataset_refused_point(session->dataset);
    if (point == SIZE_MAX)
        return fail("%s: %s", input->name, cdpp_last_error());
    /* The library's message ends in advice for its own callers. */
    const char *message = cdpp_last_error();
    return fail("%s, %s %zu: %.*s; %s", input->name, input->points.place,
                input->points.places[pattern->first + point], (int)strcspn(message, ";"), message,
                remedy(session, input, status));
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
            session->dataset, window_of(session, input),
            pattern->count ? points->coordinates + pattern->first * points->dimension : NULL,
            pattern->count);
        if (status != CDPP_OK)
            return explain_refusal(session, input, pattern, status);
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

static bool all_have_windows(const struct session *session, const struct input *inputs,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!window_of(session, &inputs[i]))
            return false;
    return true;
}

bool load_patterns(struct session *session, size_t first)
{
    warn_of_first_window(session);
    size_t count = session->arguments.operand_count - first;
    struct input *inputs = allocate(count, sizeof *inputs);
    bool loaded =
        create_dataset(session) && read_inputs(session, first, inputs, count) &&
        check_matches(inputs, count) &&
        (all_have_windows(session, inputs, count) || estimate_window(session, inputs, count));
    for (size_t axis = 0; axis < COUNT_OF(session->axis_names); axis++) {
        session->axis_names[axis] = inputs->points.axis_names[axis];
        inputs->points.axis_names[axis] = NULL;
    }
    for (size_t i = 0; i < count; i++) {
        loaded = loaded && add_input(session, &inputs[i], count == 1);
        points_free(&inputs[i].points);
        cdpp_window_free(inputs[i].own_window);
    }
    free(inputs);
    return loaded;
}
