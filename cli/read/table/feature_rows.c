#include "read/table/feature_rows.h"

#include <math.h>

bool add_feature_header(struct table *table, struct properties names)
{
    return table_add_text(table, "geometry.x") && table_add_text(table, "geometry.y") &&
           table_add_text(table, "geometry.z") && names.add(names.user) &&
           (!table->has_outlines ||
            (table_add_text(table, "geometry.type") && table_add_text(table, "geometry.area"))) &&
           table_add_header(table);
}

bool add_feature_rows(struct table *table, size_t number, const char *type,
                      const struct geometry *geometry, struct properties values)
{
    const struct shape *points = &geometry->points;
    struct vertex centroid = {NAN, NAN, NAN};
    double area = geometry->outlines.count ? shape_centroid(&geometry->outlines, &centroid) : NAN;
    size_t rows = points->count + (points->count == 0 || !isnan(area));
    bool added = true;
    for (size_t i = 0; added && i < rows; i++) {
        struct vertex at = i < points->count ? points->vertices[i] : centroid;
        /* A line has its type for x, and so is refused only if its row is wanted. */
        added =
            (geometry->lines ? table_add_text(table, type) : table_add_number(table, at.x, '.')) &&
            table_add_number(table, at.y, '.') && table_add_number(table, at.z, '.') &&
            values.add(values.user);
        if (table->has_outlines)
            added = added && table_add_text(table, type) &&
                    table_add_number(table, i < points->count ? NAN : area, '.');
        added = added && table_add_row(table, (struct row){.place = (uint32_t)number});
    }
    return added;
}
