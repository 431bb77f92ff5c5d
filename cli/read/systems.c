#include "read/systems.h"

#include "base/memory.h"
#include "read/gis/ground.h"
#include "read/named_system.h"
#include "read/shape/redraw.h"

#include <stdlib.h>
#include <string.h>

/* A file's coordinates, on their way into the run's system. */
struct arrival {
    struct claim claim;
    struct extent extent;
    bool off_globe;       /* as degrees. Of points, most must be: a stray is a fault of its row. */
    struct system system; /* none unless they must be converted */
};

static struct {
    bool chosen, ignored; /* by --crs */
    struct system system;
    struct ground ground; /* under the first file in it; until then its stretch is 0 */
    char *owner;          /* the file that it is from */
    char *assumed;        /* the definition of --from-crs, or NULL */
    bool assumes_degrees;
    /* Files that came before there was one: text that states one, and GIS files that do not. They
     * own their strings. */
    struct arrival *waiting;
    size_t waiting_count, waiting_capacity;
} run;

static char *copy_or_null(const char *text)
{
    return text ? copy_text(text, strlen(text)) : NULL;
}

bool system_is_assumed(void)
{
    return run.assumed != NULL;
}

void forget_systems(void)
{
    system_free(&run.system);
    free(run.owner);
    free(run.assumed);
    for (size_t i = 0; i < run.waiting_count; i++) {
        free((char *)run.waiting[i].claim.file);
        free((char *)run.waiting[i].claim.wkt);
    }
    free(run.waiting);
    memset(&run, 0, sizeof run);
}

bool choose_system(const char *choice)
{
    run.ignored = choice && strcmp(choice, "none") == 0;
    run.chosen = choice && !run.ignored;
    return !run.chosen || system_named("crs", choice, &run.system);
}

bool assume_system(const char *choice)
{
    struct system system = {0};
    bool named = !choice || system_named("from-crs", choice, &system);
    run.assumed = system.handle ? system_wkt(system.handle) : NULL;
    run.assumes_degrees = system.geographic;
    system_free(&system);
    return named;
}

/* What a file says comes first, be it only by the names of its columns. */
static struct claim with_assumption(struct claim claim)
{
    bool silent = !claim.wkt && (claim.srid == SRID_UNKNOWN || claim.srid == SRID_UNSTATED);
    bool agrees = claim.naming == NAMED_OTHERWISE ||
                  (claim.naming == NAMED_LONGITUDE_LATITUDE && run.assumes_degrees);
    if (run.assumed && silent && agrees && !claim.typed) {
        claim.wkt = run.assumed;
        claim.srid = SRID_UNKNOWN;
        claim.from_gis = true;
    }
    return claim;
}

static void keep_waiting(struct arrival arrival)
{
    arrival.claim.file = copy_or_null(arrival.claim.file);
    arrival.claim.wkt = copy_or_null(arrival.claim.wkt);
    run.waiting =
        reserve(run.waiting, &run.waiting_capacity, run.waiting_count + 1, sizeof *run.waiting);
    run.waiting[run.waiting_count++] = arrival;
}

/* Text is read without GDAL, and two codes may mean the same places, so this only warns. */
static void compare_with_text(const struct claim *claim)
{
    size_t i = 0;
    while (i < run.waiting_count && run.waiting[i].claim.srid <= 0)
        i++;
    if (claim->srid > 0 && i < run.waiting_count && claim->srid != run.waiting[i].claim.srid)
        warn_user("%s is in the coordinate system %ld, but %s is in %ld, and both were taken as "
                  "they stand: --crs brings them into one",
                  claim->file, claim->srid, run.waiting[i].claim.file, run.waiting[i].claim.srid);
}

/* From here on the file is as text that says nothing. */
static void disbelieve(struct arrival *arrival)
{
    system_free(&arrival->system);
    arrival->claim = (struct claim){arrival->claim.file, .srid = SRID_LOCAL};
}

/* Sets the arrival's system, which stays none unless the file states one that can be true. */
static void understand(struct arrival *arrival)
{
    struct claim *claim = &arrival->claim;
    long srid = claim->srid;
    if (run.chosen &&
        (claim->naming == NAMED_LONGITUDE_LATITUDE || likely_degrees(srid, arrival->extent)))
        srid = SRID_WGS84;
    if (claim->wkt ? !system_create(claim->wkt, &arrival->system)
                   : srid > 0 && !system_from_srid(srid, &arrival->system)) {
        warn_user(
            "%s states a coordinate system that GDAL does not know, and was taken as it stands",
            claim->file);
        claim->from_gis = false;
    } else if (arrival->system.geographic && arrival->off_globe) {
        warn_user("%s is said to be in %s, but its coordinates are not degrees, and were taken as "
                  "they stand",
                  claim->file, arrival->system.name);
        disbelieve(arrival);
    } else if (arrival->system.handle) {
        claim->srid = arrival->system.geographic ? SRID_WGS84 : SRID_LOCAL;
    }
}

static bool keeps_distances(const struct system *system, struct ground ground)
{
    return !system->geographic && is_true_to_scale(ground);
}

/* The advice favours a system that keeps distances, and of two the later, which may be a
 * covariate's. */
static bool refuse(const struct arrival *arrival)
{
    const struct system *own = &arrival->system;
    struct ground ground = ground_of(own, arrival->extent);
    const char *advice = *ground.zone ? ground.zone : "with a projected one";
    if (keeps_distances(own, ground))
        advice = *own->code ? own->code : arrival->claim.file;
    else if (keeps_distances(&run.system, run.ground))
        advice = *run.system.code ? run.system.code : run.owner;
    return fail("%s is in %s, but %s is in %s: --crs %s converts points and windows to one system",
                arrival->claim.file, own->name, run.owner, run.system.name, advice);
}

/* Once, at an extent that is in the run's system. */
static void check_scale(struct extent extent)
{
    if (!run.system.handle || run.ground.stretch > 0)
        return;
    run.ground = ground_of(&run.system, extent);
    if (!is_true_to_scale(run.ground))
        warn_user("distances in %s are %.3g times those on the ground here, so ranges and "
                  "intensities are not in true units: --crs %s would keep them",
                  run.system.name, run.ground.stretch, run.ground.zone);
}

static bool admit(struct arrival *arrival);

/* Makes the arrival's system the run's, and holds earlier files to it. */
static bool adopt(struct arrival *arrival)
{
    run.system = arrival->system;
    run.owner = copy_or_null(arrival->claim.file);
    arrival->system = (struct system){0};
    check_scale(arrival->extent);
    for (size_t i = 0; i < run.waiting_count; i++)
        if (!admit(&run.waiting[i]))
            return false;
    return true;
}

static void note_silence(const struct arrival *arrival)
{
    if (run.system.handle)
        warn_user("%s states no coordinate system, and was taken to be in %s", arrival->claim.file,
                  run.system.name);
    else
        keep_waiting(*arrival);
}

/* Text seldom states a system, but one who gives --crs for degrees expects them to be converted. */
static void note_unconverted(struct arrival *arrival)
{
    struct claim *claim = &arrival->claim;
    if (run.system.geographic || claim->srid != SRID_UNKNOWN ||
        !likely_degrees(SRID_UNSTATED, arrival->extent))
        return;
    warn_user("%s states no coordinate system, so --crs did not convert it: if it holds degrees, "
              "take longitude and latitude in that order, and give --from-crs EPSG:4326 or name "
              "its columns lon and lat",
              claim->file);
    claim->naming = NAMED_OTHERWISE; /* or the next warning would advise --crs */
}

/* Leaves the arrival with a system only if it is to be converted. */
static bool admit(struct arrival *arrival)
{
    const struct claim *claim = &arrival->claim;
    if (!claim->from_gis && !run.system.handle) {
        if (!run.ignored && (claim->srid > 0 || claim->wkt)) {
            compare_with_text(claim);
            keep_waiting(*arrival);
        }
        return true;
    }
    understand(arrival);
    if (run.ignored) /* it has told whether they are degrees */
        system_free(&arrival->system);
    if (!arrival->system.handle) {
        if (claim->from_gis && !run.ignored)
            note_silence(arrival);
        else if (run.chosen && !claim->wkt)
            note_unconverted(arrival);
        return true;
    }
    if (!run.system.handle)
        return adopt(arrival);
    bool same = same_system(&arrival->system, &run.system, arrival->extent);
    bool admitted = same || run.chosen || refuse(arrival);
    if (same || !admitted)
        system_free(&arrival->system);
    return admitted;
}

/* Says what became of the coordinates, if all went well. */
static bool finish(struct arrival *arrival, bool placed)
{
    struct claim *claim = &arrival->claim;
    if (placed && arrival->system.handle) {
        warn_user("%s was converted from %s to %s", claim->file, arrival->system.name,
                  run.system.name);
        claim->srid = run.system.geographic ? SRID_WGS84 : SRID_LOCAL;
        claim->naming = NAMED_OTHERWISE;
    }
    if (placed)
        warn_of_degrees(claim->file, claim->naming != NAMED_OTHERWISE ? SRID_WGS84 : claim->srid,
                        arrival->extent);
    system_free(&arrival->system);
    return placed;
}

static struct arrival arrival_of_points(struct claim claim, const struct points *points)
{
    struct arrival arrival = {claim, .extent = NO_EXTENT};
    size_t off_globe = 0;
    for (size_t i = 0; i < points->count; i++) {
        extent_add(&arrival.extent, points->coordinates + i * points->dimension);
        off_globe += is_off_globe(points->coordinates + i * points->dimension);
    }
    arrival.off_globe = off_globe > points->count / 2;
    return arrival;
}

static struct arrival arrival_between(struct claim claim, const double *lower, const double *upper)
{
    return (struct arrival){claim, extent_between(lower, upper),
                            .off_globe = is_off_globe(lower) || is_off_globe(upper)};
}

static bool convert_rows(const struct arrival *arrival, struct points *points)
{
    size_t done = convert_points(&arrival->system, &run.system, points->coordinates,
                                 points->dimension, points->count);
    return done == points->count ||
           fail("%s, %s %zu: the point cannot be converted from %s to %s", arrival->claim.file,
                points->place, points->places[done], arrival->system.name, run.system.name);
}

bool place_points(struct claim claim, struct points *points)
{
    if (points->dimension < 2 || points->count == 0)
        return finish(&(struct arrival){.claim = {claim.file, .naming = claim.naming}}, true);
    struct arrival arrival = arrival_of_points(with_assumption(claim), points);
    if (!admit(&arrival))
        return false;
    points->converted = arrival.system.handle != NULL;
    if (!finish(&arrival, !points->converted || convert_rows(&arrival, points)))
        return false;
    check_scale(arrival_of_points(claim, points).extent);
    return true;
}

static bool convert_vertices(const void *user, double *vertices, size_t count)
{
    const struct system *from = user;
    return convert_points(from, &run.system, vertices, 2, count) == count ||
           fail("the window cannot be converted from %s to %s", from->name, run.system.name);
}

bool place_window(struct claim claim, cdpp_window **window)
{
    struct arrival arrival = arrival_between(with_assumption(claim), cdpp_window_lower(*window),
                                             cdpp_window_upper(*window));
    struct motion motion = {convert_vertices, &arrival.system, .bends = true};
    if (!admit(&arrival) ||
        !finish(&arrival, !arrival.system.handle || redraw_window(claim.file, motion, window)))
        return false;
    check_scale(extent_between(cdpp_window_lower(*window), cdpp_window_upper(*window)));
    return true;
}

bool place_raster(struct claim claim, const struct raster *raster)
{
    struct arrival arrival = arrival_between(claim, raster->lower, raster->upper);
    if (!admit(&arrival))
        return fail("%s; a covariate is converted with gdalwarp -t_srs", failure());
    return finish(&arrival, !arrival.system.handle ||
                                fail("%s is in %s, and a covariate is not resampled: give that to "
                                     "--crs, or convert it to %s with gdalwarp -t_srs",
                                     claim.file, arrival.system.name, run.system.name));
}
