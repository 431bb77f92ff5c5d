/* Any bytes, read as points and as a window, give finite numbers or a message. */
#include "fuzz.h"

#include "read/points.h"
#include "read/shape/window.h"

#include <math.h>

static const struct point_request requests[] = {
    {.dimension = 0},
    {.dimension = 2, .conditions = {"kind=oak", "kind=2"}, .condition_count = 2},
    {.dimension = 3, .one_pattern = true, .with_weights = true},
    {.format = {.columns = "y,1", .separator = ';', .decimal = ','}, .pattern_columns = {"3"}},
    {.dimension = 2, .in_polygon = true, .drop_missing = true},
    {.dimension = 1, .format.separator = '\n'},
};

static void check_points(const struct points *points, const struct point_request *request)
{
    size_t count = 0;
    for (size_t i = 0; i < points->pattern_count; i++) {
        require(points->patterns[i].first == count);
        count += points->patterns[i].count;
    }
    require(count == points->count && points->dimension > 0);
    require(!request->dimension || points->dimension == request->dimension);
    for (size_t i = 0; i < count * points->dimension; i++)
        require(isfinite(points->coordinates[i]) && points->places[i / points->dimension] > 0);
}

static void read_points(const struct text *text, const struct point_request *request)
{
    struct points points;
    set_failure("%s", "");
    if (points_parse(text, request, &points))
        check_points(&points, request);
    else
        require(*failure());
    points_free(&points);
}

static void read_window(const struct text *text)
{
    cdpp_window *window;
    set_failure("%s", "");
    bool read = window_parse(text, &requests->format, &window);
    require(read ? cdpp_window_volume(window) > 0 : *failure() && !window);
    cdpp_window_free(window);
}

/* The size picks the request, so that every input is a plain file that cdpp can be run on. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text text;
    if (text_decode("input", size ? data : (const void *)"", size, NULL, &text)) {
        for (size_t at = 0; at < text.size; at += character_length(text.bytes + at, text.size - at))
            require(text.bytes[at] && character_length(text.bytes + at, text.size - at) > 0);
        read_points(&text, &requests[size % (sizeof requests / sizeof *requests)]);
        read_window(&text);
    }
    text_free(&text);
    return 0;
}
