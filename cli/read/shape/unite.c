#include "read/shape/unite.h"

#include "base/memory.h"
#include "read/shape/mend.h"

#include <math.h>
#include <stdlib.h>

/* Bare rings that cross are read as nested, or as neighbours, if no more than this fraction of the
 * smaller one is on the wrong side. A slip of the hand is well under it, and an overlap that is
 * meant is well over. */
static const double slip = 0.1;

/* A fraction of an area that rounding alone may make. */
static const double rounding = 1e-9;

/* GEOS multiplies up to three coordinates together, and that must stay finite. */
static const double largest_coordinate = 1e100;

/* What one ring encloses. */
struct region {
    const struct ring *ring;
    enum role role;
    GEOSGeometry *inside;
    const GEOSPreparedGeometry *prepared;
    double area;
    size_t depth; /* how many regions it lies in, one within another: odd for a hole */
};

/* The regions of one polygon, or of all the bare rings. */
struct nest {
    struct survey *survey;
    struct region *regions, *current;
    size_t count;
    bool refused;
};

/* A hole that lies outside its shell. */
struct stray {
    const struct ring *ring;
    GEOSGeometry *inside;
};

struct assembly {
    struct survey survey;
    struct pile parts;
    struct stray *strays;
    size_t stray_count, stray_capacity;
};

static const GEOSPreparedGeometry *prepared(struct region *region)
{
    if (!region->prepared)
        region->prepared = allocated((void *)GEOSPrepare_r(geos(), region->inside));
    return region->prepared;
}

static double shared_area(struct region *outer, const struct region *inner)
{
    if (GEOSPreparedIntersects_r(geos(), prepared(outer), inner->inside) != 1)
        return 0;
    if (GEOSPreparedCovers_r(geos(), prepared(outer), inner->inside) == 1)
        return inner->area;
    GEOSGeometry *both = GEOSIntersection_r(geos(), outer->inside, inner->inside);
    double area = geos_area(both);
    geos_free(both);
    return area;
}

/* Where their borders meet, or else the first vertex of the inner one. */
static struct vertex meeting_place(const struct nest *nest, const struct region *outer,
                                   const struct region *inner)
{
    struct vertex place = ring_vertex(nest->survey->shape, inner->ring, 0);
    if (nest->survey->repairs >= REPAIRS_TOLD && !nest->refused)
        return place; /* which nobody will hear of */
    GEOSGeometry *one = GEOSBoundary_r(geos(), outer->inside);
    GEOSGeometry *other = GEOSBoundary_r(geos(), inner->inside);
    GEOSGeometry *both = one && other ? GEOSIntersection_r(geos(), one, other) : NULL;
    geos_point(both, &place);
    geos_free(one);
    geos_free(other);
    geos_free(both);
    return place;
}

static void tell_pair(const struct nest *nest, const struct region *outer, const char *fault,
                      const char *repair, double area)
{
    struct vertex place = meeting_place(nest, outer, nest->current);
    tell_repair(nest->survey, nest->current->ring,
                "%s ring %zu at (%.10g, %.10g): an area of %.7g %s", fault,
                ring_number(nest->survey, outer->ring), place.x, place.y, area, repair);
}

static void sink_to(struct region *region, size_t depth)
{
    region->depth = depth > region->depth ? depth : region->depth;
}

/* Two rings along one border. A bare one that runs against a hole is the enclave that fills it. */
static void relate_twins(const struct nest *nest, const struct region *outer, double shared)
{
    const struct shape *shape = nest->survey->shape;
    struct region *inner = nest->current;
    bool enclave = inner->role == BARE && outer->depth % 2 == 1 &&
                   ring_area(shape, outer->ring) * ring_area(shape, inner->ring) < 0;
    sink_to(inner, outer->depth + enclave);
    if (enclave)
        tell_pair(nest, outer, "fills the hole of", "is inside the window", shared);
    else
        tell_pair(nest, outer, "repeats", "is traced twice, and counts once", shared);
}

static void refuse_pair(struct nest *nest, const struct region *outer)
{
    nest->refused = true;
    struct vertex place = meeting_place(nest, outer, nest->current);
    set_failure(
        "crosses ring %zu at (%.10g, %.10g), and could be a part or a hole: give the window "
        "as WKT or GeoJSON, which say so",
        ring_number(nest->survey, outer->ring), place.x, place.y);
    blame_ring(nest->survey, nest->current->ring);
}

/* Places the current region against one whose bounding box it meets, if that came before it. */
static void relate(void *item, void *user)
{
    struct nest *nest = user;
    struct region *outer = item, *inner = nest->current;
    double shared = outer < inner && !nest->refused ? shared_area(outer, inner) : 0;
    if (shared <= rounding * fmin(inner->area, outer->area))
        return;
    double beyond = inner->area - shared, larger = fmax(inner->area, outer->area);
    bool within = beyond <= rounding * inner->area;
    if (shared >= (1 - (within ? rounding : slip)) * larger) {
        relate_twins(nest, outer, shared);
    } else if (within) {
        sink_to(inner, outer->depth + 1);
        if (outer->role == HOLE)
            tell_pair(nest, outer, "lies in the hole of", "was read as an island", shared);
    } else if (outer->role == SHELL || (outer->role == BARE && beyond <= slip * inner->area)) {
        sink_to(inner, outer->depth + 1);
        tell_pair(nest, outer, "is a hole that crosses", "lies outside, and was ignored", beyond);
    } else if (outer->role == HOLE || shared <= slip * inner->area) {
        tell_pair(nest, outer, "overlaps", "is in both, and counts once", shared);
    } else {
        refuse_pair(nest, outer);
    }
}

static int outermost_first(const void *one, const void *other)
{
    const struct region *a = one, *b = other;
    if ((a->role == SHELL) != (b->role == SHELL))
        return a->role == SHELL ? -1 : 1;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area)
                              : (a->ring > b->ring) - (a->ring < b->ring);
}

/* Some programs list a polygon's rings in any order. */
static void find_shell(struct nest *nest)
{
    struct region *shell = nest->regions, *largest = shell + 1;
    if (nest->count < 2 || shell->role != SHELL || (1 - slip) * largest->area <= shell->area ||
        shared_area(largest, shell) < (1 - rounding) * shell->area)
        return;
    nest->current = largest;
    tell_pair(nest, shell, "is listed as a hole, but surrounds", "was read as the shell",
              largest->area);
    shell->role = HOLE;
    largest->role = SHELL;
    qsort(nest->regions, nest->count, sizeof *nest->regions, outermost_first);
}

static bool find_depths(struct nest *nest)
{
    enum {
        BRANCHES = 10 /* as GEOS advises */
    };
    if (nest->count < 2)
        return true;
    qsort(nest->regions, nest->count, sizeof *nest->regions, outermost_first);
    find_shell(nest);
    GEOSSTRtree *tree = allocated(GEOSSTRtree_create_r(geos(), BRANCHES));
    for (size_t i = 0; i < nest->count; i++)
        GEOSSTRtree_insert_r(geos(), tree, nest->regions[i].inside, &nest->regions[i]);
    for (size_t i = 1; i < nest->count && !nest->refused; i++) {
        nest->current = &nest->regions[i];
        GEOSSTRtree_query_r(geos(), tree, nest->current->inside, relate, nest);
    }
    GEOSSTRtree_destroy_r(geos(), tree);
    return !nest->refused;
}

/* A hole at depth 0 is either its shell again, or outside it. */
static void set_strays_aside(struct nest *nest, struct assembly *assembly)
{
    struct region *shell = nest->regions;
    for (struct region *hole = shell; hole < shell + nest->count; hole++) {
        if (hole->role != HOLE || hole->depth > 0 ||
            (shell->role == SHELL && shared_area(shell, hole) > hole->area / 2))
            continue;
        assembly->strays = reserve(assembly->strays, &assembly->stray_capacity,
                                   assembly->stray_count + 1, sizeof *assembly->strays);
        assembly->strays[assembly->stray_count++] = (struct stray){hole->ring, hole->inside};
        hole->inside = NULL;
    }
}

/* From the deepest level up, each is cut from the one above it. Takes the regions' geometries. */
static GEOSGeometry *stack_levels(struct nest *nest)
{
    size_t deepest = 0;
    for (size_t i = 0; i < nest->count; i++)
        deepest = nest->regions[i].depth > deepest ? nest->regions[i].depth : deepest;
    struct pile *levels = allocate(deepest + 1, sizeof *levels);
    for (struct region *region = nest->regions; region < nest->regions + nest->count; region++) {
        if (region->inside)
            pile_add(&levels[region->depth], region->inside);
        region->inside = NULL;
    }
    GEOSGeometry *stack = pile_unite(&levels[deepest]);
    while (deepest-- > 0)
        stack = geos_subtract(pile_unite(&levels[deepest]), stack);
    free(levels);
    return stack;
}

static bool add_part(struct assembly *assembly, const struct ring *rings, size_t count)
{
    struct nest nest = {&assembly->survey, .regions = allocate(count, sizeof *nest.regions)};
    bool added = true;
    for (const struct ring *ring = rings; added && ring < rings + count; ring++) {
        GEOSGeometry *inside;
        added = mend_ring(nest.survey, ring, &inside);
        if (inside)
            nest.regions[nest.count++] =
                (struct region){ring, ring->role, inside, .area = geos_area(inside)};
    }
    added = added && find_depths(&nest);
    if (added)
        set_strays_aside(&nest, assembly);
    for (size_t i = 0; i < nest.count; i++)
        if (nest.regions[i].prepared)
            GEOSPreparedGeom_destroy_r(geos(), nest.regions[i].prepared);
    if (added)
        pile_add(&assembly->parts, stack_levels(&nest));
    for (size_t i = 0; i < nest.count; i++)
        geos_free(nest.regions[i].inside);
    free(nest.regions);
    return added && !assembly->parts.spoilt;
}

/* A hole that lies in another part was filed under the wrong shell. Takes `whole` over. */
static GEOSGeometry *cut_strays(struct assembly *assembly, GEOSGeometry *whole)
{
    struct pile cuts = {0};
    const GEOSPreparedGeometry *index = whole ? GEOSPrepare_r(geos(), whole) : NULL;
    for (size_t i = 0; i < assembly->stray_count; i++) {
        struct stray stray = assembly->strays[i];
        struct vertex place = ring_vertex(assembly->survey.shape, stray.ring, 0);
        bool cut = index && GEOSPreparedCovers_r(geos(), index, stray.inside) == 1;
        if (index)
            tell_repair(&assembly->survey, stray.ring,
                        "is a hole outside its shell, at (%.10g, %.10g): its area of %.7g was %s",
                        place.x, place.y, geos_area(stray.inside),
                        cut ? "cut from the part that it lies in"
                            : "left out; if it is a part, make it a polygon of its own");
        if (cut)
            pile_add(&cuts, stray.inside);
        else
            geos_free(stray.inside);
    }
    if (index)
        GEOSPreparedGeom_destroy_r(geos(), index);
    free(assembly->strays);
    return geos_subtract(whole, pile_unite(&cuts));
}

static bool is_in_range(const struct shape *shape)
{
    for (const struct vertex *at = shape->vertices; at < shape->vertices + shape->count; at++)
        if (fmax(fabs(at->x), fabs(at->y)) > largest_coordinate)
            return fail("(%g, %g) passes the limit of %g for a vertex: change the units", at->x,
                        at->y, largest_coordinate);
    return true;
}

static bool window_of(const GEOSGeometry *whole, cdpp_window **window)
{
    struct shape shape = {0};
    bool made = geos_add_rings(whole, &shape) &&
                (shape.count > 0 || fail("the window has no area")) && shape_window(&shape, window);
    shape_free(&shape);
    return made;
}

bool unite_rings(const struct shape *shape, const char *name, const char *place,
                 cdpp_window **window)
{
    if (!is_in_range(shape))
        return fail("%s: %s", name, failure());
    struct assembly assembly = {.survey = {shape, name, place, 0}};
    size_t parts = 0;
    bool added = true;
    for (size_t first = 0, end = 0; added && first < shape->ring_count; first = end, parts++) {
        while (++end < shape->ring_count && shape->rings[end].role != SHELL)
            continue;
        added = add_part(&assembly, shape->rings + first, end - first);
    }
    assembly.parts.spoilt |= !added;
    GEOSGeometry *whole = cut_strays(&assembly, pile_unite(&assembly.parts));
    if (!added)
        return false;
    /* A sound polygon keeps its vertices as they were given. */
    size_t repairs = assembly.survey.repairs;
    bool made = (parts == 1 && repairs == 0 && shape_window(shape, window)) ||
                window_of(whole, window) || fail("%s: %s", name, failure());
    if (made && repairs > REPAIRS_TOLD)
        warn_user("%s needed %zu more repairs, after which its area is %.7g", name,
                  repairs - REPAIRS_TOLD, cdpp_window_volume(*window));
    geos_free(whole);
    return made;
}
