/* GeoJSON: a geometry, a feature, a collection, or an array or a sequence of these. */
#ifndef CLI_READ_SHAPE_GEOJSON_H
#define CLI_READ_SHAPE_GEOJSON_H

#include "read/json.h"
#include "read/shape/geometry.h"
#include "read/table/table.h"

struct feature {
    size_t number; /* from 1 */
    const json_t *properties;
    const char *type; /* of its geometry; NULL if it has none */
    struct geometry geometry;
};

typedef bool (*feature_visitor)(void *user, const struct feature *feature);

/* Visits each feature of what load_json() gave. A bare geometry counts as one. */
bool geojson_visit(const struct text *text, const json_t *document, feature_visitor visitor,
                   void *user);

/* Adds the file's polygons to the border. */
bool geojson_border(const struct text *text, struct border *border);

/* Fills an empty table with a row for each point or outline: x, y, z, and then the properties.
 * Where not all are points, the geometry's type and area come last. */
bool geojson_table(const struct text *text, struct table *table);

#endif
