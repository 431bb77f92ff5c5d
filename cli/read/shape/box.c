#include "read/shape/box.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/table/columns.h"
#include "read/table/names.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GAPS " \t\n;:=|()[]{}\""

enum {
    MOST_BOUNDS = 2 * MAX_DIMENSION
};

/* In the order x0,x1,y0,y1, and without any underscore, point or space. */
static const char *const bound_names[] = {
    "xmin|minx|x0|xl|left|west",
    "xmax|maxx|x1|xu|right|east",
    "ymin|miny|y0|yl|bottom|south",
    "ymax|maxy|y1|yu|top|north",
    "zmin|minz|z0|zl",
    "zmax|maxz|z1|zu",
};

/* Its place in that order, or SIZE_MAX. */
static size_t bound_named(const char *name, size_t length)
{
    char letters[8];
    size_t count = 0;
    for (size_t i = 0; i < length && count < sizeof letters; i++)
        if (!strchr("_. -", name[i]))
            letters[count++] = name[i];
    for (size_t bound = 0; bound < COUNT_OF(bound_names); bound++)
        if (is_among(bound_names[bound], letters, count))
            return bound;
    return SIZE_MAX;
}

struct list {
    double numbers[MOST_BOUNDS];
    size_t count; /* which may pass what is kept */
    size_t named[COUNT_OF(bound_names)], name_count;
    size_t lines; /* that hold numbers */
    bool corners; /* as in PostGIS's BOX(0 0,10 10) */
};

static bool is_inner_comma(const char *text, const char *at)
{
    return *at == ',' && at > text && isdigit((unsigned char)at[-1]) &&
           isdigit((unsigned char)at[1]);
}

/* In "0;10,5;0;8" and "0 10,5 0 8" the commas mark decimals. In "0,10,0,8", "0,10 0,8" and
 * "0 0,10 8" they do not, since the bounds would then be too few or odd. */
static bool has_decimal_commas(const char *text)
{
    size_t fields = 0, commas = 0;
    for (const char *at = text; *at; at += strspn(at, GAPS)) {
        const char *end = at + strcspn(at, GAPS);
        size_t own = 0;
        fields += end > at && isdigit((unsigned char)end[-1]);
        for (; at < end; at++)
            own += is_inner_comma(text, at);
        if (own > 1)
            return false;
        commas += own;
    }
    return commas > 0 && fields >= 4 && fields % 2 == 0;
}

static bool add_word(struct list *list, const char *word, size_t length)
{
    char *text = copy_text(word, length);
    double number;
    bool is_bound = parse_number(text, strchr(text, ',') ? ',' : '.', &number);
    free(text);
    size_t bound = bound_named(word, length);
    if (is_bound && list->count++ < MOST_BOUNDS)
        list->numbers[list->count - 1] = number;
    else if (!is_bound && bound != SIZE_MAX && list->name_count < COUNT_OF(list->named))
        list->named[list->name_count++] = bound;
    else if (!is_bound && list->count == 0 && is_among("box|box2d|box3d|bbox", word, length))
        list->corners = true;
    else if (!is_bound)
        return list->count > 0 && is_among("x|\u00D7", word, length); /* [0, 1] x [0, 2] */
    return true;
}

static bool read_list(const char *text, struct list *list)
{
    *list = (struct list){0};
    bool decimal_commas = has_decimal_commas(text);
    for (const char *at = skip_comments(text); *at; at = skip_comments(at)) {
        size_t before = list->count;
        for (const char *end = at; *at && *at != '\n'; at = end + (end == at), end = at) {
            while (*end &&
                   (!strchr(GAPS ",", *end) || (decimal_commas && is_inner_comma(text, end))))
                end++;
            if (end > at && !add_word(list, at, (size_t)(end - at)))
                return false;
        }
        list->lines += list->count > before;
        if (list->lines > 1 && list->name_count == 0)
            return false;
    }
    return list->count > 0 && (list->name_count == 0 || list->name_count == list->count);
}

bool is_box(const char *text)
{
    struct list list;
    return read_list(text, &list);
}

/* `corners` says that the lower bounds all come first. */
static bool make_box(const double *bounds, size_t dimension, bool corners, cdpp_window **window)
{
    double lower[MAX_DIMENSION], upper[MAX_DIMENSION];
    for (size_t axis = 0; axis < dimension; axis++) {
        lower[axis] = bounds[corners ? axis : 2 * axis];
        upper[axis] = bounds[corners ? dimension + axis : 2 * axis + 1];
    }
    return succeeded(cdpp_window_create_box(dimension, lower, upper, window));
}

/* In an image the top is the lower bound, so either of a pair may be. */
static bool make_named(const struct list *list, cdpp_window **window)
{
    double bounds[COUNT_OF(bound_names)] = {0};
    unsigned given = 0;
    for (size_t i = 0; i < list->count; i++) {
        bounds[list->named[i]] = list->numbers[i];
        given |= 1U << list->named[i];
    }
    if (given != (1U << list->count) - 1)
        return fail("a box has xmin, xmax, ymin and ymax once each");
    for (size_t i = 0; i < list->count; i += 2) {
        double lower = fmin(bounds[i], bounds[i + 1]);
        bounds[i + 1] = fmax(bounds[i], bounds[i + 1]);
        bounds[i] = lower;
    }
    return make_box(bounds, list->count / 2, false, window);
}

static bool make_listed(const struct list *list, const char *name, cdpp_window **window)
{
    size_t dimension = list->count / 2;
    if (dimension > MAX_DIMENSION)
        return fail("a box of %zu dimensions passes the limit of %d", dimension, MAX_DIMENSION);
    if (list->count % 2 != 0)
        return fail("a box is two numbers for each axis: x0,x1,y0,y1");
    if (list->name_count > 0)
        return make_named(list, window);
    if (list->corners)
        return make_box(list->numbers, dimension, true, window);
    if (make_box(list->numbers, dimension, false, window))
        return true;
    if (!make_box(list->numbers, dimension, true, window))
        return make_box(list->numbers, dimension, false, window) ||
               fail("%s (the order is x0,x1,y0,y1)", failure());
    const double *lower = cdpp_window_lower(*window), *upper = cdpp_window_upper(*window);
    warn_user("%s is no box in the order x0,x1,y0,y1, and was read as xmin,ymin,xmax,ymax: x runs "
              "from %.10g to %.10g, and y from %.10g to %.10g",
              name, lower[0], upper[0], lower[1], upper[1]);
    return true;
}

bool box_parse(const char *text, const char *name, cdpp_window **window)
{
    struct list list;
    bool read = read_list(text, &list) ? make_listed(&list, name, window)
                                       : fail("a box is two numbers for each axis: x0,x1,y0,y1");
    return read || fail("%s: %s", name, failure());
}

/* Sets the column of each bound, and returns how many axes have both of theirs. */
static size_t find_bounds(const struct table *table, size_t *columns)
{
    for (size_t bound = 0; bound < COUNT_OF(bound_names); bound++)
        columns[bound] = NO_COLUMN;
    for (size_t column = 0; column < table->width; column++) {
        const char *name = table_column_name(table, column);
        size_t bound = bound_named(name, strlen(name));
        if (bound != SIZE_MAX)
            columns[bound] = column;
        else if (column_meaning(name).axis == 0)
            return 0;
    }
    size_t count = 0;
    while (count < COUNT_OF(bound_names) && columns[count] != NO_COLUMN)
        count++;
    return count / 2;
}

bool has_bounds(const struct table *table)
{
    size_t columns[COUNT_OF(bound_names)];
    return find_bounds(table, columns) >= 2;
}

static bool add_rectangle(struct shape *shape, const double *bounds)
{
    shape_add_ring(shape, SHELL);
    for (size_t i = 0; i < 4; i++)
        if (!shape_add_vertex(shape,
                              (struct vertex){bounds[i == 1 || i == 2], bounds[2 + i / 2], NAN}))
            return false;
    return true;
}

bool box_table(const struct table *table, const struct table_format *format, struct border *border,
               cdpp_window **window)
{
    struct columns columns = {0};
    columns.dimension = 2 * find_bounds(table, columns.axes);
    struct list list = {.count = columns.dimension, .named = {0, 1, 2, 3, 4, 5}};
    if (!choose_decimal(table, format, &columns))
        return false;
    for (size_t row = 0; row < table->row_count; row++) {
        for (size_t i = 0; i < list.count; i++)
            if (!read_number(table, row, columns.axes[i], columns.decimal, &list.numbers[i]))
                return false;
        border->shape.place = table->rows[row].place;
        if (!(table->row_count == 1 ? make_named(&list, window)
                                    : add_rectangle(&border->shape, list.numbers)))
            return fail_at(table, row, "%s", failure());
    }
    return true;
}

cdpp_window *box_as_corners(const cdpp_window *box)
{
    size_t dimension = cdpp_window_dimension(box);
    double bounds[MOST_BOUNDS];
    for (size_t axis = 0; axis < dimension; axis++) {
        bounds[2 * axis] = cdpp_window_lower(box)[axis];
        bounds[2 * axis + 1] = cdpp_window_upper(box)[axis];
    }
    cdpp_window *other = NULL;
    if (dimension > 1 && cdpp_window_ring_count(box) == 0)
        cdpp_window_create_box(dimension, bounds, bounds + dimension, &other);
    return other;
}
