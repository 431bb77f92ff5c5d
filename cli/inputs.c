#include "inputs.h"

#include "base/memory.h"
#include "read/doubts.h"
#include "read/shape/window.h"

#include <stdlib.h>

/* The flags that describe the tables of points need not hold for a window's. */
static bool read_windows(const struct arguments *arguments, size_t index,
                         const struct keyed_table *points, struct windows *windows)
{
    const char *source = flag_text_at(arguments, "window", index);
    struct point_request request;
    if (!describe_points(arguments, &request))
        return false;
    struct table_format format = {.encoding = request.format.encoding,
                                  .decimal = request.format.decimal,
                                  .has_decimal_option = true,
                                  .no_data = request.format.no_data};
    return windows_read(source, &format, points, windows) ||
           (is_bounds(source) && misuse("%s", failure()));
}

bool load_window(struct session *session)
{
    size_t count = flag_count(&session->arguments, "window");
    if (count > 1)
        return misuse("--window is given %zu times, and there is use for one", count);
    struct windows windows = {0};
    bool read = count == 0 || read_windows(&session->arguments, 0, NULL, &windows);
    session->window = windows.shared;
    return read;
}

static bool read_given(const struct table *table, struct point_request *request,
                       struct windows *windows, struct input *input)
{
    request->dimension = cdpp_window_dimension(windows_first(windows));
    request->in_polygon = cdpp_window_ring_count(windows->shared) > 0;
    for (size_t i = 0; i < windows->count; i++)
        request->in_polygon |= cdpp_window_ring_count(windows->items[i].window) > 0;
    if (!points_from_table(table, request, &input->points))
        return false;
    input->windows = allocate(input->points.pattern_count, sizeof(cdpp_window *));
    if (windows->shared)
        warn_of_corners(input->name, windows->shared, &input->points);
    return windows_match(windows, table, &input->points, input->windows);
}

/* In the file's own window, or else the model's, if there is either. */
static bool read_unaided(const struct session *session, const struct table *table,
                         struct point_request *request, struct input *input)
{
    const cdpp_window *window = cdpp_likelihood_fit_window(session->model);
    request->dimension = cdpp_window_dimension(window);
    request->in_polygon = cdpp_window_ring_count(window) > 0;
    if (!points_from_table(table, request, &input->points))
        return false;
    if (input->points.window && input->points.dimension == 2)
        window = input->points.window;
    input->windows = allocate(input->points.pattern_count, sizeof(cdpp_window *));
    for (size_t i = 0; i < input->points.pattern_count; i++)
        input->windows[i] = window;
    return true;
}

/* The table comes before its window, whose columns are matched to its key. */
static bool read_input(const struct session *session, const char *path,
                       struct point_request request, struct inputs *inputs, size_t index)
{
    struct input *input = &inputs->items[index];
    input->name = file_name(path);
    struct table table;
    struct keyed_table points = {.table = &table};
    bool read =
        table_read(path, &request.format, &table) && find_key(&table, &request, &points.key);
    if (read && index < inputs->given_count)
        read = read_windows(&session->arguments, index, &points, &inputs->given[index]);
    if (read && inputs->given_count > 0)
        read = read_given(&table, &request, &inputs->given[index % inputs->given_count], input);
    else if (read)
        read = read_unaided(session, &table, &request, input);
    table_free(&table);
    const struct input *first = inputs->items;
    return read &&
           (input->points.dimension == first->points.dimension ||
            fail("the points of %s have %zu coordinates, but those of %s have %zu", first->name,
                 first->points.dimension, input->name, input->points.dimension));
}

/* One replicate may lack a type of point. If all do, it is misspelt. */
static bool check_matches(const struct inputs *inputs)
{
    size_t unmatched = 0;
    for (size_t i = 0; i < inputs->count; i++)
        unmatched += inputs->items[i].points.unmatched != NULL;
    if (unmatched == inputs->count)
        return fail("%s", inputs->items->points.unmatched);
    for (size_t i = 0; i < inputs->count; i++)
        if (inputs->items[i].points.unmatched)
            warn_user("%s", inputs->items[i].points.unmatched);
    return true;
}

bool inputs_read(struct session *session, size_t first, struct inputs *inputs)
{
    const struct arguments *arguments = &session->arguments;
    size_t count = arguments->operand_count - first, windows = flag_count(arguments, "window");
    *inputs = (struct inputs){allocate(count, sizeof *inputs->items), count,
                              allocate(windows, sizeof *inputs->given), .given_count = windows};
    if (windows > 1 && windows != count)
        return misuse("there are %zu windows for %zu file%s: give --window once, or once for each",
                      windows, count, plural(count));
    struct point_request request;
    if (!describe_points(arguments, &request))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!read_input(session, arguments->operands[first + i], request, inputs, i))
            return false;
    if (!check_matches(inputs))
        return false;
    for (size_t i = 0; i < windows && request.condition_count == 0; i++)
        warn_of_unused_windows(&inputs->given[i]);
    if (windows == 1 && inputs->given->shared) {
        session->window = inputs->given->shared;
        inputs->given->shared = NULL;
        return warn_of_shared_window(inputs);
    }
    return windows > 0 || estimate_windows(session, inputs);
}

void inputs_free(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        points_free(&inputs->items[i].points);
        free(inputs->items[i].windows);
    }
    for (size_t i = 0; i < inputs->given_count; i++)
        windows_free(&inputs->given[i]);
    for (size_t i = 0; i < inputs->estimated_count; i++)
        cdpp_window_free(inputs->estimated[i]);
    free(inputs->items);
    free(inputs->given);
    free(inputs->estimated);
    *inputs = (struct inputs){0};
}
