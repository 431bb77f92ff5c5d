/* GEOS's own repairs either let two laps cancel or lose lobes in buffering. So a ring is cut
 * where it meets itself, and each face is kept if its winding number is not zero. */
#include "read/shape/mend.h"

#include "base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Of edges with edges, or with faces: a few seconds' work. */
static const double most_comparisons = 1e9;

/* A ring with less area than this fraction of its squared length is a line, but for rounding. */
static const double thinnest = 1e-13;

enum {
    MOST_CROSSINGS = 100000 /* which GEOS cuts and joins in some seconds */
};

size_t ring_number(const struct survey *survey, const struct ring *ring)
{
    return (size_t)(ring - survey->shape->rings) + 1;
}

void blame_ring(const struct survey *survey, const struct ring *ring)
{
    set_failure("%s, %s %zu: ring %zu %s", survey->name, survey->place, ring->place,
                ring_number(survey, ring), failure());
}

void tell_repair(struct survey *survey, const struct ring *ring, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    if (survey->repairs++ < REPAIRS_TOLD)
        warn_user("%s, %s %zu: ring %zu %s", survey->name, survey->place, ring->place,
                  ring_number(survey, ring), message);
}

struct edge {
    struct vertex left, right;
};

static int leftmost_first(const void *one, const void *other)
{
    double a = ((const struct edge *)one)->left.x, b = ((const struct edge *)other)->left.x;
    return (a > b) - (a < b);
}

static bool straddles(const struct edge *a, const struct edge *b)
{
    double left = turn(a->left, a->right, b->left), right = turn(a->left, a->right, b->right);
    return (left < 0 && right > 0) || (left > 0 && right < 0);
}

/* Vertices in no order cross about n^2 / 9 times. A border, even one traced three times by hand,
 * crosses less often than it has vertices. */
static bool is_scribble(const struct shape *shape, const struct ring *ring)
{
    struct edge *edges = allocate(ring->count, sizeof *edges), *end = edges + ring->count;
    for (size_t i = 0; i < ring->count; i++) {
        struct vertex a = ring_vertex(shape, ring, i), b = ring_vertex(shape, ring, i + 1);
        edges[i] = a.x < b.x ? (struct edge){a, b} : (struct edge){b, a};
    }
    qsort(edges, ring->count, sizeof *edges, leftmost_first);
    size_t crossings = 0, most = ring->count < MOST_CROSSINGS ? ring->count : MOST_CROSSINGS;
    double comparisons = 0;
    for (const struct edge *a = edges;
         a < end && crossings <= most && comparisons < most_comparisons; a++) {
        for (const struct edge *b = a + 1; b < end && b->left.x < a->right.x; b++) {
            crossings += straddles(a, b) && straddles(b, a);
            comparisons++;
        }
    }
    free(edges);
    return crossings > most;
}

static int winding_number(const struct shape *shape, const struct ring *ring, struct vertex point)
{
    int winding = 0;
    const struct vertex *first = shape->vertices + ring->first, *end = first + ring->count;
    for (const struct vertex *a = end - 1, *b = first; b < end; a = b++)
        if ((a->y > point.y) != (b->y > point.y) && (turn(*a, *b, point) > 0) == (b->y > a->y))
            winding += b->y > a->y ? 1 : -1;
    return winding;
}

/* The faces into which a ring cuts the plane. */
static GEOSGeometry *faces_of(const struct shape *shape, const struct ring *ring)
{
    GEOSGeometry *line = geos_line(shape, ring), *cut = GEOSUnaryUnion_r(geos(), line);
    GEOSGeometry *faces = cut ? GEOSPolygonize_r(geos(), (const GEOSGeometry *[]){cut}, 1) : NULL;
    geos_free(line);
    geos_free(cut);
    return faces;
}

/* `*lapped` becomes the area that is wound around more than once. A ring that winds around nothing
 * has gone out and back along one border, and means all that it fences in. */
static GEOSGeometry *wound_faces(const struct shape *shape, const struct ring *ring,
                                 const GEOSGeometry *faces, double *lapped)
{
    struct pile kept = {0};
    *lapped = 0;
    for (int i = 0; i < GEOSGetNumGeometries_r(geos(), faces); i++) {
        const GEOSGeometry *face = GEOSGetGeometryN_r(geos(), faces, i);
        struct vertex point;
        int winding = geos_point(face, &point) ? winding_number(shape, ring, point) : 0;
        if (winding != 0)
            pile_add(&kept, GEOSGeom_clone_r(geos(), face));
        *lapped += abs(winding) > 1 ? geos_area(face) : 0;
    }
    if (kept.count > 0 || kept.spoilt)
        return pile_unite(&kept);
    free(kept.items);
    *lapped = geos_area(faces);
    return GEOSUnaryUnion_r(geos(), faces);
}

static bool has_area(const struct shape *shape, const struct ring *ring, const GEOSGeometry *inside)
{
    double length = 0;
    for (size_t i = 0; i < ring->count; i++) {
        struct vertex a = ring_vertex(shape, ring, i), b = ring_vertex(shape, ring, i + 1);
        length += hypot(b.x - a.x, b.y - a.y);
    }
    return geos_area(inside) > thinnest * length * length;
}

static bool redraw(struct survey *survey, const struct ring *ring, struct vertex fault,
                   GEOSGeometry **inside)
{
    const struct shape *shape = survey->shape;
    if (is_scribble(shape, ring))
        return refuse_ring(survey, ring,
                           "crosses itself at (%.10g, %.10g), and too often to be a border: list "
                           "its vertices in order along the border",
                           fault.x, fault.y);
    GEOSGeometry *faces = faces_of(shape, ring);
    double lapped = 0;
    if (faces && GEOSGetNumGeometries_r(geos(), faces) * (double)ring->count > most_comparisons)
        set_failure("that passes the limit of %g loops times vertices: simplify it",
                    most_comparisons);
    else if (faces)
        *inside = wound_faces(shape, ring, faces, &lapped);
    geos_free(faces);
    if (!*inside)
        return refuse_ring(survey, ring, "meets itself at (%.10g, %.10g), and %s", fault.x, fault.y,
                           failure());
    double listed = fabs(ring_area(shape, ring)), area = geos_area(*inside);
    if (has_area(shape, ring, *inside))
        tell_repair(survey, ring,
                    "%s at (%.10g, %.10g), and was mended: its area, %.7g as listed, is now %.7g",
                    lapped > area / 2 ? "is traced twice or more, meets itself"
                                      : "crosses or touches itself",
                    fault.x, fault.y, listed, area);
    return true;
}

/* `*fault` becomes a place where the polygon is not valid, if GEOS names one. */
static bool is_valid(const GEOSGeometry *polygon, struct vertex *fault)
{
    char *reason = NULL;
    GEOSGeometry *place = NULL;
    bool valid = GEOSisValidDetail_r(geos(), polygon, 0, &reason, &place) == 1;
    geos_point(place, fault);
    geos_free(place);
    GEOSFree_r(geos(), reason);
    return valid;
}

bool mend_ring(struct survey *survey, const struct ring *ring, GEOSGeometry **inside)
{
    const struct shape *shape = survey->shape;
    *inside = NULL;
    if (ring->count == 0)
        return true;
    struct vertex first = ring_vertex(shape, ring, 0), fault = first;
    if (ring->count >= 3)
        *inside = geos_polygon(shape, ring);
    if (*inside && !is_valid(*inside, &fault)) {
        geos_free(*inside);
        *inside = NULL;
        if (!redraw(survey, ring, fault, inside))
            return false;
    }
    if (!has_area(shape, ring, *inside)) {
        geos_free(*inside);
        *inside = NULL;
        tell_repair(survey, ring, "has no area, at (%.10g, %.10g), and was left out", first.x,
                    first.y);
    }
    return true;
}
