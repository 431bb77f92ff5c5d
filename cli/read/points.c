#include "read/points.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/bounds.h"
#include "read/doubts.h"
#include "read/shape/wkt.h"
#include "read/systems.h"
#include "read/table/columns.h"
#include "read/table/groups.h"
#include "read/table/names.h"
#include "read/table/pooling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    const struct table *table;
    struct columns columns;
    size_t weight_column;
    struct points *points;
    size_t *rows; /* of each point */
    size_t capacities[4];
    bool dropped_z;
    long srid;
    struct outline_areas outlines;
    size_t missing, first_missing; /* the rows that lack a coordinate */
};

static bool add_point(struct reader *reader, size_t row, const double *point)
{
    struct points *points = reader->points;
    size_t index = points->count, size = points->dimension * sizeof *point;
    if (index == MAX_POINTS)
        return fail("%s passes the limit of %d points: split it into several files",
                    reader->table->name, MAX_POINTS);
    points->count++;
    points->coordinates = reserve(points->coordinates, &reader->capacities[0], index + 1, size);
    memcpy(points->coordinates + index * points->dimension, point, size);
    points->places = reserve(points->places, &reader->capacities[1], index + 1, sizeof(size_t));
    points->places[index] = reader->table->rows[row].place;
    reader->rows = reserve(reader->rows, &reader->capacities[3], index + 1, sizeof row);
    reader->rows[index] = row;
    if (reader->weight_column == NO_COLUMN)
        return true;
    points->weights = reserve(points->weights, &reader->capacities[2], index + 1, sizeof(double));
    return read_number(reader->table, row, reader->weight_column, reader->columns.decimal,
                       &points->weights[index]);
}

static bool add_vertex(struct reader *reader, size_t row, struct vertex vertex)
{
    reader->dropped_z |= reader->columns.dimension == 2 && !isnan(vertex.z);
    if (reader->columns.dimension == 3 && isnan(vertex.z))
        return fail_at(reader->table, row, "the point has no z, but the window has 3 dimensions");
    return add_point(reader, row, (double[]){vertex.x, vertex.y, vertex.z});
}

static bool add_geometry(struct reader *reader, size_t row)
{
    const struct table *table = reader->table;
    struct geometry geometry;
    bool added = wkt_read(table_cell(table, row, reader->columns.wkt), &geometry) ||
                 fail_at(table, row, "%s", failure());
    if (added && geometry.lines > 0)
        added = fail_at(table, row, "this is a line, where a point or an outline was expected");
    for (size_t i = 0; added && i < geometry.points.count; i++)
        added = add_vertex(reader, row, geometry.points.vertices[i]);
    if (added && geometry.outlines.count > 0) {
        struct vertex centroid;
        outlines_add(&reader->outlines, row, shape_centroid(&geometry.outlines, &centroid));
        added = add_vertex(reader, row, centroid);
    }
    reader->srid = geometry.srid ? geometry.srid : reader->srid;
    geometry_free(&geometry);
    return added;
}

/* Adds nothing if one is missing. */
static bool add_coordinates(struct reader *reader, size_t row)
{
    const struct table *table = reader->table;
    const struct columns *columns = &reader->columns;
    double point[MAX_DIMENSION], area;
    for (size_t axis = 0; axis < columns->dimension; axis++)
        if (!read_number(table, row, columns->axes[axis], columns->decimal, &point[axis]))
            return is_missing(table_cell(table, row, columns->axes[axis]));
    if (table->has_outlines && parse_plain(table_cell(table, row, table->width - 1), &area))
        outlines_add(&reader->outlines, row, area);
    return add_point(reader, row, point);
}

static bool add_row(struct reader *reader, size_t row)
{
    size_t wkt = reader->columns.wkt, before = reader->points->count;
    bool added = wkt == NO_COLUMN
                     ? add_coordinates(reader, row)
                     : is_missing(table_cell(reader->table, row, wkt)) || add_geometry(reader, row);
    if (reader->points->count == before && (reader->missing++ == 0 || row < reader->first_missing))
        reader->first_missing = row;
    return added;
}

/* Drops the rows that lack a coordinate, or else fails with the first. */
static bool settle_missing(const struct reader *reader, const struct point_request *request)
{
    const struct table *table = reader->table;
    const struct columns *columns = &reader->columns;
    size_t count = reader->missing, row = reader->first_missing;
    if (count > 0 && request->drop_missing)
        warn_user("%s: dropped %zu row%s with a missing coordinate, from %s %u", table->name, count,
                  plural(count), table->place, table->rows[row].place);
    if (count == 0 || request->drop_missing)
        return true;
    double value;
    size_t axis = 0;
    while (columns->wkt == NO_COLUMN &&
           read_number(table, row, columns->axes[axis], columns->decimal, &value))
        axis++;
    if (columns->wkt != NO_COLUMN)
        (void)fail_at(table, row, "the point is missing: fill it in, or delete the row");
    if (reader->points->count == 0)
        return fail("%s. No row has all its coordinates", failure());
    return fail("%s. In all, %zu row%s a coordinate%s", failure(), count,
                count == 1 ? " lacks" : "s lack",
                request->format.has_options ? "; --missing drop leaves out such rows" : "");
}

/* A pattern whose only row has no coordinates, or an empty geometry, is an empty one. */
static bool declares_empty(const struct reader *reader, const struct group *group, size_t row)
{
    const struct columns *columns = &reader->columns;
    if (group->rows_in_file > 1)
        return false;
    if (columns->wkt != NO_COLUMN) {
        const char *cell = table_cell(reader->table, row, columns->wkt);
        return is_wkt(cell) ? !strchr(cell, '(') : !*cell && group->labelled;
    }
    for (size_t axis = 0; axis < columns->dimension; axis++)
        if (*table_cell(reader->table, row, columns->axes[axis]))
            return false;
    return group->labelled || reader->table->from_geometry;
}

/* The cells of several pattern columns make one label, as "leaf/image". */
static struct pattern name_pattern(const struct table *table, const struct key *key, size_t row)
{
    struct pattern pattern = {.row = row};
    if (key->labels > 0 && table->row_count > 0)
        pattern.label = join_cells(table, row, key->columns, key->labels, table_spelling, "/");
    if (key->count > key->labels)
        pattern.cohort = join_cells(table, row, key->columns + key->labels, 1, table_spelling, "");
    return pattern;
}

static bool add_patterns(struct reader *reader, const struct groups *groups)
{
    struct points *points = reader->points;
    points->patterns = allocate(groups->count, sizeof *points->patterns);
    for (size_t i = 0; i < groups->count; i++) {
        const struct group *group = &groups->groups[i];
        struct pattern *pattern = &points->patterns[points->pattern_count++];
        *pattern = name_pattern(reader->table, &groups->key, group->row);
        pattern->first = points->count;
        for (size_t j = 0; j < group->count; j++) {
            size_t row = groups->rows[group->first + j];
            if (!declares_empty(reader, group, row) && !add_row(reader, row))
                return false;
        }
        pattern->count = points->count - pattern->first;
    }
    return true;
}

static bool has_axis_names(const struct reader *reader)
{
    return !reader->table->from_geometry && reader->columns.wkt == NO_COLUMN;
}

/* Coordinates that were converted are no longer what their columns say. */
static void name_axes(const struct reader *reader)
{
    for (size_t axis = 0; axis < reader->columns.dimension && axis < 3; axis++) {
        const char *name = table_column_name(reader->table, reader->columns.axes[axis]);
        if (*name && has_axis_names(reader) && !(reader->points->converted && axis < 2))
            reader->points->axis_names[axis] = copy_text(name, strlen(name));
    }
}

static bool place(const struct reader *reader)
{
    const struct table *table = reader->table;
    const size_t *axes = reader->columns.axes;
    struct claim claim = {.file = table->name};
    if (!table->from_geometry ||
        (axes[0] == 0 && axes[1] == 1)) /* and not some of its properties */
        claim = (struct claim){table->name, reader->srid, table->wkt, .from_gis = table->from_gis};
    if (reader->columns.wkt == NO_COLUMN)
        claim.naming = naming_of(table, axes, reader->columns.dimension);
    return place_points(claim, reader->points);
}

static void voice_doubts(const struct reader *reader, const struct point_request *request)
{
    const struct table *table = reader->table;
    warn_of_numbered_header(table, reader->points);
    if ((reader->dropped_z || reader->columns.dropped_altitude) && !request->dimension)
        warn_user("%s: the points' z was left out; a --window in 3 dimensions would use it",
                  table->name);
}

bool points_from_table(const struct table *table, const struct point_request *request,
                       struct points *points)
{
    *points = (struct points){.place = table->place};
    struct reader reader = {table, .weight_column = NO_COLUMN, .points = points,
                            .srid = table->srid};
    struct groups groups;
    bool read = group_rows(table, request, &groups);
    if (read && request->with_weights)
        reader.weight_column = table_column_among(table, "weight|weights");
    if (reader.weight_column != NO_COLUMN)
        groups.taken[reader.weight_column] = true;
    read = read && choose_columns(table, request, groups.taken, &reader.columns);
    points->dimension = reader.columns.dimension;
    read = read && add_patterns(&reader, &groups) && settle_missing(&reader, request) &&
           check_outlines(table, &reader.outlines, points->count);
    if (read && table->has_window)
        read = succeeded(cdpp_window_create_box(2, table->lower, table->upper, &points->window)) ||
               fail("%s, line 3: %s", table->name, failure());
    read =
        read && place(&reader) &&
        warn_of_pooling(&(struct pooling){table, &groups.key, &reader.columns, points, reader.rows,
                                          .has_window = request->dimension || table->has_window});
    if (read) {
        name_axes(&reader);
        voice_doubts(&reader, request);
        points->unmatched = groups.unmatched;
        groups.unmatched = NULL;
    }
    free(reader.rows);
    free(reader.outlines.areas);
    groups_free(&groups);
    return read;
}

bool points_parse(const struct text *text, const struct point_request *request,
                  struct points *points)
{
    *points = (struct points){0};
    struct table table;
    bool read =
        table_parse(text, &request->format, &table) && points_from_table(&table, request, points);
    table_free(&table);
    return read;
}

bool points_read(const char *path, const struct point_request *request, struct points *points)
{
    *points = (struct points){0};
    struct table table;
    bool read =
        table_read(path, &request->format, &table) && points_from_table(&table, request, points);
    table_free(&table);
    return read;
}

void points_free(struct points *points)
{
    for (size_t i = 0; i < points->pattern_count; i++) {
        free(points->patterns[i].label);
        free(points->patterns[i].cohort);
    }
    for (size_t axis = 0; axis < COUNT_OF(points->axis_names); axis++)
        free(points->axis_names[axis]);
    free(points->coordinates);
    free(points->weights);
    free(points->places);
    free(points->patterns);
    free(points->unmatched);
    cdpp_window_free(points->window);
    *points = (struct points){0};
}
