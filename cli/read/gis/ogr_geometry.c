#include "read/gis/ogr_geometry.h"

#include "base/memory.h"
#include "read/gis/gdal.h"
#include "read/shape/arcs.h"

#include <math.h>

enum build {
    MEMBERS,
    POSITION,
    SEGMENTS,
    ARCS,
    CURVES, /* end to end */
    RINGS
};

/* By their codes in well-known binary. */
static const struct type {
    const char *name;
    enum build build;
    enum ogr_content content;
} types[] = {{"Geometry", MEMBERS, OGR_ANYTHING},     {"Point", POSITION, OGR_POINTS},
             {"LineString", SEGMENTS, OGR_LINES},     {"Polygon", RINGS, OGR_POLYGONS},
             {"MultiPoint", MEMBERS, OGR_POINTS},     {"MultiLineString", MEMBERS, OGR_LINES},
             {"MultiPolygon", MEMBERS, OGR_POLYGONS}, {"GeometryCollection", MEMBERS, OGR_ANYTHING},
             {"CircularString", ARCS, OGR_LINES},     {"CompoundCurve", CURVES, OGR_LINES},
             {"CurvePolygon", RINGS, OGR_POLYGONS},   {"MultiCurve", MEMBERS, OGR_LINES},
             {"MultiSurface", MEMBERS, OGR_POLYGONS}, {"Curve", MEMBERS, OGR_LINES},
             {"Surface", MEMBERS, OGR_POLYGONS},      {"PolyhedralSurface", MEMBERS, OGR_POLYGONS},
             {"TIN", MEMBERS, OGR_POLYGONS},          {"Triangle", RINGS, OGR_POLYGONS}};

static const struct type *find_type(unsigned type)
{
    unsigned flat = gdal.OGR_GT_Flatten(type);
    return &types[flat < COUNT_OF(types) ? flat : 0];
}

enum ogr_content ogr_type_content(unsigned type)
{
    return find_type(type)->content;
}

const char *ogr_type_name(unsigned type)
{
    return find_type(type)->name;
}

static enum build build_of(void *handle)
{
    return find_type(gdal.OGR_G_GetGeometryType(handle))->build;
}

static struct vertex vertex_of(void *handle, int i)
{
    struct vertex vertex;
    gdal.OGR_G_GetPoint(handle, i, &vertex.x, &vertex.y, &vertex.z);
    if (!gdal.OGR_G_Is3D(handle))
        vertex.z = NAN;
    return vertex;
}

static bool add_curve(void *curve, struct shape *shape)
{
    enum build build = build_of(curve);
    bool added = true;
    if (build == CURVES) {
        for (int i = 0; added && i < gdal.OGR_G_GetGeometryCount(curve); i++)
            added = add_curve(gdal.OGR_G_GetGeometryRef(curve, i), shape);
        return added;
    }
    for (int i = 0, count = gdal.OGR_G_GetPointCount(curve); added && i < count; i++) {
        if (build != ARCS || i == 0)
            added = shape_add_vertex(shape, vertex_of(curve, i));
        else if (i % 2 == 0)
            added = add_arc(shape, vertex_of(curve, i - 2), vertex_of(curve, i - 1),
                            vertex_of(curve, i));
    }
    return added;
}

static bool add_line(void *line, struct geometry *geometry)
{
    shape_add_ring(&geometry->outlines, SHELL);
    if (!add_curve(line, &geometry->outlines))
        return false;
    geometry_end_line(geometry);
    return true;
}

bool ogr_geometry_add(void *handle, struct geometry *geometry)
{
    if (!handle || gdal.OGR_G_IsEmpty(handle))
        return true;
    enum build build = build_of(handle);
    if (build == POSITION)
        return shape_add_vertex(&geometry->points, vertex_of(handle, 0));
    if (build != MEMBERS && build != RINGS)
        return add_line(handle, geometry);
    bool added = true;
    for (int i = 0; added && i < gdal.OGR_G_GetGeometryCount(handle); i++) {
        void *member = gdal.OGR_G_GetGeometryRef(handle, i);
        if (build == RINGS)
            shape_add_ring(&geometry->outlines, i ? HOLE : SHELL);
        added = build == RINGS ? add_curve(member, &geometry->outlines)
                               : ogr_geometry_add(member, geometry);
    }
    return added;
}
