#include "read/shape/geos.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static void note_error(const char *message, void *user)
{
    (void)user;
    set_failure("the polygons cannot be put together: %.200s", message);
}

GEOSContextHandle_t geos(void)
{
    static GEOSContextHandle_t context;
    if (!context) {
        context = allocated(GEOS_init_r());
        GEOSContext_setErrorMessageHandler_r(context, note_error, NULL);
    }
    return context;
}

void geos_free(GEOSGeometry *geometry)
{
    if (geometry)
        GEOSGeom_destroy_r(geos(), geometry);
}

/* Closing a ring that is closed only repeats a vertex. */
static GEOSCoordSequence *closed_sequence(const struct shape *shape, const struct ring *ring)
{
    unsigned count = (unsigned)ring->count;
    GEOSCoordSequence *sequence = allocated(GEOSCoordSeq_create_r(geos(), count + 1, 2));
    for (unsigned i = 0; i <= count; i++) {
        struct vertex vertex = ring_vertex(shape, ring, i);
        GEOSCoordSeq_setXY_r(geos(), sequence, i, vertex.x, vertex.y);
    }
    return sequence;
}

GEOSGeometry *geos_line(const struct shape *shape, const struct ring *ring)
{
    return allocated(GEOSGeom_createLineString_r(geos(), closed_sequence(shape, ring)));
}

GEOSGeometry *geos_polygon(const struct shape *shape, const struct ring *ring)
{
    GEOSGeometry *shell =
        allocated(GEOSGeom_createLinearRing_r(geos(), closed_sequence(shape, ring)));
    return allocated(GEOSGeom_createPolygon_r(geos(), shell, NULL, 0));
}

double geos_area(const GEOSGeometry *geometry)
{
    double area;
    return geometry && GEOSArea_r(geos(), geometry, &area) ? area : 0;
}

bool geos_point(const GEOSGeometry *geometry, struct vertex *point)
{
    GEOSGeometry *found = geometry ? GEOSPointOnSurface_r(geos(), geometry) : NULL;
    bool exists = found && GEOSisEmpty_r(geos(), found) == 0 &&
                  GEOSGeomGetX_r(geos(), found, &point->x) == 1 &&
                  GEOSGeomGetY_r(geos(), found, &point->y) == 1;
    geos_free(found);
    return exists;
}

void pile_add(struct pile *pile, GEOSGeometry *geometry)
{
    pile->items = reserve(pile->items, &pile->capacity, pile->count + 1, sizeof(GEOSGeometry *));
    pile->spoilt |= !geometry;
    if (geometry)
        pile->items[pile->count++] = geometry;
}

GEOSGeometry *pile_unite(struct pile *pile)
{
    GEOSGeometry *united = NULL;
    if (pile->count == 1 && !pile->spoilt) {
        united = pile->items[0];
    } else {
        GEOSGeometry *all = allocated(GEOSGeom_createCollection_r(
            geos(), GEOS_GEOMETRYCOLLECTION, pile->items, (unsigned)pile->count));
        united = pile->spoilt ? NULL : GEOSUnaryUnion_r(geos(), all);
        geos_free(all);
    }
    free(pile->items);
    *pile = (struct pile){0};
    return united;
}

GEOSGeometry *geos_subtract(GEOSGeometry *whole, GEOSGeometry *part)
{
    if (whole && part && !(geos_area(whole) > 0 && geos_area(part) > 0)) {
        geos_free(part);
        return whole;
    }
    GEOSGeometry *rest = whole && part ? GEOSDifference_r(geos(), whole, part) : NULL;
    geos_free(whole);
    geos_free(part);
    return rest;
}

static bool add_ring(const GEOSGeometry *ring, enum role role, struct shape *shape)
{
    const GEOSCoordSequence *sequence = ring ? GEOSGeom_getCoordSeq_r(geos(), ring) : NULL;
    unsigned count;
    if (!sequence || !GEOSCoordSeq_getSize_r(geos(), sequence, &count))
        return false;
    shape_add_ring(shape, role);
    for (unsigned i = 0; i + 1 < count; i++) {
        struct vertex vertex = {.z = NAN};
        if (!GEOSCoordSeq_getXY_r(geos(), sequence, i, &vertex.x, &vertex.y) ||
            !shape_add_vertex(shape, vertex))
            return false;
    }
    return true;
}

bool geos_add_rings(const GEOSGeometry *geometry, struct shape *shape)
{
    if (!geometry)
        return false;
    int type = GEOSGeomTypeId_r(geos(), geometry);
    bool added = true;
    if (type >= GEOS_MULTIPOINT) {
        for (int i = 0; added && i < GEOSGetNumGeometries_r(geos(), geometry); i++)
            added = geos_add_rings(GEOSGetGeometryN_r(geos(), geometry, i), shape);
    } else if (type == GEOS_POLYGON && GEOSisEmpty_r(geos(), geometry) == 0) {
        added = add_ring(GEOSGetExteriorRing_r(geos(), geometry), SHELL, shape);
        for (int i = 0; added && i < GEOSGetNumInteriorRings_r(geos(), geometry); i++)
            added = add_ring(GEOSGetInteriorRingN_r(geos(), geometry, i), HOLE, shape);
    }
    return added;
}
