#include "read/shape/geojson.h"

#include "base/words.h"
#include "read/degrees.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static bool has_text(const json_t *object, const char *key, const char *choices)
{
    const char *text = text_of(object, key);
    if (!text)
        return false;
    size_t letters = 0;
    while (isalpha((unsigned char)text[letters]))
        letters++;
    char *fold = text[letters] ? folded(text) : NULL; /* which is slow, and seldom needed */
    bool found = fold ? is_among(choices, fold, strlen(fold)) : is_among(choices, text, letters);
    free(fold);
    return found;
}

static bool add_position(const json_t *position, struct shape *shape)
{
    const json_t *x = json_array_get(position, 0), *y = json_array_get(position, 1);
    const json_t *z = json_array_get(position, 2);
    if (!json_is_number(x) || !json_is_number(y))
        return fail("a position must be two or three numbers without quotes, such as [1.5, 2]");
    return shape_add_vertex(shape, (struct vertex){json_number_value(x), json_number_value(y),
                                                   json_is_number(z) ? json_number_value(z) : NAN});
}

static bool add_polygon(const json_t *rings, struct shape *shape)
{
    if (!json_is_array(rings))
        return fail("there is no polygon");
    for (size_t i = 0; i < json_array_size(rings); i++) {
        const json_t *ring = json_array_get(rings, i);
        if (!json_is_array(ring) || json_is_number(json_array_get(ring, 0)))
            return fail("a polygon must be an array of rings, and a ring an array of positions");
        shape_add_ring(shape, i ? HOLE : SHELL);
        for (size_t j = 0; j < json_array_size(ring); j++)
            if (!add_position(json_array_get(ring, j), shape))
                return fail("ring %zu, vertex %zu: %s", i + 1, j + 1, failure());
    }
    return true;
}

static bool add_geometry(const json_t *object, struct geometry *geometry)
{
    const char *type = text_of(object, "type");
    if (!type)
        return fail("this is not GeoJSON, in which each object has a \"type\"");
    bool collection = has_text(object, "type", "GeometryCollection");
    bool points = has_text(object, "type", "Point|MultiPoint");
    bool lines = has_text(object, "type", "LineString|MultiLineString");
    if (!collection && !points && !lines && !has_text(object, "type", "Polygon|MultiPolygon"))
        return fail("the type is \"%.40s\", where a feature or a geometry was expected", type);
    const json_t *parts = json_object_get(object, collection ? "geometries" : "coordinates");
    if (!json_is_array(parts))
        return fail("the %.40s has no array of %s", type,
                    collection ? "geometries" : "coordinates");
    bool simple = has_text(object, "type", "Point|Polygon"), added = true;
    geometry->lines += lines && json_array_size(parts) > 0;
    for (size_t i = 0; added && !lines && i < json_array_size(parts) && !(simple && i > 0); i++) {
        const json_t *part = simple ? parts : json_array_get(parts, i);
        added = collection ? json_is_null(part) || add_geometry(part, geometry)
                : points   ? add_position(part, &geometry->points)
                           : add_polygon(part, &geometry->outlines);
    }
    return added;
}

/* The "crs" of GeoJSON's first standard, by name or by code, which holds for all within. */
static long srid_of(const json_t *object, long outer)
{
    const json_t *crs = json_object_get(object, "crs"), *inner = json_object_get(crs, "properties");
    const char *name = json_is_string(crs) ? json_string_value(crs) : text_of(inner, "name");
    double code = json_number_value(json_object_get(inner, "code"));
    return name ? srid_named(name) : code > 0 && code < INT32_MAX ? (long)code : outer;
}

struct walk {
    feature_visitor visitor;
    void *user;
    size_t features;
};

static bool visit_feature(struct walk *walk, const json_t *object, long srid)
{
    struct feature feature = {.number = ++walk->features};
    if (has_text(object, "type", "Feature")) {
        feature.properties = json_object_get(object, "properties");
        object = json_object_get(object, "geometry");
    }
    feature.type = text_of(object, "type");
    feature.geometry.srid = srid_of(object, srid);
    if (text_of(feature.properties, "objectType")) /* QuPath's, in pixels */
        feature.geometry.srid = SRID_LOCAL;
    bool visited = (!object || json_is_null(object) || add_geometry(object, &feature.geometry)) &&
                   walk->visitor(walk->user, &feature);
    geometry_free(&feature.geometry);
    return visited;
}

static bool visit(struct walk *walk, const json_t *value, long srid)
{
    srid = srid_of(value, srid);
    if (has_text(value, "type", "FeatureCollection") &&
        json_is_array(json_object_get(value, "features")))
        value = json_object_get(value, "features");
    if (!json_is_array(value))
        return visit_feature(walk, value, srid);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!visit(walk, json_array_get(value, i), srid))
            return false;
    return true;
}

bool geojson_visit(const struct text *text, const json_t *document, feature_visitor visitor,
                   void *user)
{
    struct walk walk = {visitor, user, 0};
    return visit(&walk, document, SRID_UNSTATED) ||
           fail("%s, feature %zu: %s", text->name, walk.features, failure());
}

/* QuPath exports the cells that it found with the annotations that it searched. Those on the rim
 * would add their own outlines to the window. */
struct sieve {
    struct border *border;
    bool annotated;
    size_t cells;
};

static bool note_annotation(void *user, const struct feature *feature)
{
    ((struct sieve *)user)->annotated |= feature->geometry.outlines.count > 0 &&
                                         has_text(feature->properties, "objectType", "annotation");
    return true;
}

static bool add_feature(void *user, const struct feature *feature)
{
    struct sieve *sieve = user;
    bool cell = sieve->annotated && has_text(feature->properties, "objectType", "cell|detection");
    sieve->cells += cell;
    return cell || border_add(sieve->border, &feature->geometry, feature->number);
}

bool geojson_border(const struct text *text, struct border *border)
{
    border->place = "feature";
    struct sieve sieve = {.border = border};
    json_t *document = load_json(text);
    bool read = document && geojson_visit(text, document, note_annotation, &sieve) &&
                geojson_visit(text, document, add_feature, &sieve);
    json_decref(document);
    if (read && sieve.cells > 0)
        warn_user("%s: the window is its annotations, without its %zu detection%s", text->name,
                  sieve.cells, plural(sieve.cells));
    return read;
}
