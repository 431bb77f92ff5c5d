/* The tiles of a front are drawn on threads. Each has a stream of its own, so the points do not
 * depend on which thread takes it. */
#include "sampler/tiled.h"

#include "linalg/product.h"
#include "sampler/raster.h"

/* Faint cells are joined into blocks of up to so many points. */
static const double block_points = 128;

/* A cell's part in one draw. */
struct tile_draw {
    cdpp_rng rng;
    const struct halo *halo; /* NULL if it is faint */
    struct matrix points;    /* from the cell's own corner */
};

struct sweep {
    const struct tiled *tiled;
    struct raster raster;
    struct tile_draw *draws; /* one for each cell */
    struct arena *arenas;    /* one for each thread, for the points */
    size_t first;            /* of the front in hand */
};

/* The neighbour that holds a region of the halo, unless there is none to condition on. */
static const struct tile_draw *neighbour(const struct sweep *sweep, size_t index, size_t region)
{
    const struct cell *cells = sweep->raster.cells;
    const struct cell *found =
        dpp_raster_neighbour(&sweep->raster, cells + index, sweep->tiled->offsets[region]);
    return found && !found->faint ? sweep->draws + (found - cells) : NULL;
}

/* Gives each cell its stream and its halo. Few sets of neighbours occur, so halos are shared. */
static cdpp_status equip(struct sweep *sweep, double gain, cdpp_rng *rng, const struct job *job,
                         struct arena *scratch)
{
    const struct tiled *tiled = sweep->tiled;
    struct halo **halos = NEW(scratch, struct halo *, (size_t)1 << tiled->region_count);
    sweep->draws = NEW(scratch, struct tile_draw, sweep->raster.count);
    TRY(scratch->status);
    double memory = 0;
    for (size_t i = 0; i < sweep->raster.count; i++) {
        sweep->draws[i].rng = dpp_rng_split(rng);
        if (sweep->raster.cells[i].faint)
            continue;
        TRY(dpp_job_poll(job));
        uint32_t known = 0;
        for (size_t region = 1; region < tiled->region_count; region++)
            known |= (uint32_t)(neighbour(sweep, i, region) != NULL) << region;
        if (!halos[known]) {
            memory += 2 * square((double)tiled->stencil.landmarks.points.count);
            TRY(dpp_job_afford(job, memory, "a draw in this window",
                               "simulate in a smaller window"));
            halos[known] = NEW(scratch, struct halo, 1);
            TRY(scratch->status);
            TRY(dpp_halo_prepare(&tiled->stencil, known, gain, scratch, halos[known]));
        }
        sweep->draws[i].halo = halos[known];
    }
    return CDPP_OK;
}

/* Copies a point, moved by so many cells. */
static void move(const struct tiled *tiled, const double *from, const long cells[3], double *to)
{
    for (size_t k = 0; k < tiled->window->dimension; k++)
        to[k] = from[k] + tiled->grid.sides[k] * (double)cells[k];
}

/* The points of a cell's halo, from the cell's corner. */
static cdpp_status gather(const struct sweep *sweep, size_t index, struct arena *scratch,
                          struct matrix *seen)
{
    const struct tiled *tiled = sweep->tiled;
    struct matrix nearby[1 + DPP_MAX_NEIGHBOURS] = {0};
    size_t most = 0, count = 0;
    for (size_t region = 1; region < tiled->region_count; region++) {
        const struct tile_draw *draw = neighbour(sweep, index, region);
        if (draw)
            nearby[region] = draw->points;
        most += nearby[region].rows;
    }
    *seen = dpp_matrix_new(scratch, most, tiled->window->dimension);
    TRY(scratch->status);
    for (size_t region = 1; region < tiled->region_count; region++) {
        for (size_t i = 0; i < nearby[region].rows; i++) {
            move(tiled, row_of(nearby[region], i), tiled->offsets[region], row_of(*seen, count));
            count += dpp_window_holds(tiled->regions[region], row_of(*seen, count));
        }
    }
    seen->rows = count;
    return CDPP_OK;
}

static cdpp_status draw_faint(const struct tiled *tiled, const struct cell *cell, cdpp_rng *rng,
                              const struct job *job, struct arena *scratch, struct matrix *points)
{
    double lower[3] = {0}, upper[3];
    cdpp_window *block;
    move(tiled, lower, cell->extent, upper);
    TRY(cdpp_window_create_box(tiled->window->dimension, lower, upper, &block));
    cdpp_status status =
        dpp_faint_draw(&tiled->whole, cell->bound, block, rng, job, scratch, points);
    cdpp_window_free(block);
    return status;
}

static cdpp_status draw_cell(const struct sweep *sweep, size_t index, const struct job *job,
                             struct arena *scratch, struct arena *arena)
{
    struct tile_draw *draw = sweep->draws + index;
    struct matrix seen, points;
    if (draw->halo) {
        TRY(gather(sweep, index, scratch, &seen));
        TRY(dpp_conditional_draw(draw->halo, seen, 0, &draw->rng, job, scratch, &points));
    } else {
        TRY(draw_faint(sweep->tiled, sweep->raster.cells + index, &draw->rng, job, scratch,
                       &points));
    }
    draw->points = dpp_matrix_clone(arena, points);
    return arena->status;
}

static cdpp_status draw_in_front(void *context, size_t index, size_t worker, const struct job *job)
{
    const struct sweep *sweep = context;
    struct arena scratch = {0};
    return dpp_arena_finish(
        &scratch, draw_cell(sweep, sweep->first + index, job, &scratch, sweep->arenas + worker));
}

static cdpp_status draw_fronts(struct sweep *sweep, const struct job *job)
{
    const struct cell *cells = sweep->raster.cells;
    for (size_t end = 0; end < sweep->raster.count; sweep->first = end) {
        while (end < sweep->raster.count && front_of(cells + end) == front_of(cells + sweep->first))
            end++;
        TRY(dpp_job_for(job, NULL, end - sweep->first, draw_in_front, sweep));
        TRY(dpp_job_progress(job, "simulating", (double)end / (double)sweep->raster.count));
    }
    return CDPP_OK;
}

static cdpp_status collect(const struct sweep *sweep, double gain, struct arena *scratch,
                           struct drawn *drawn)
{
    const cdpp_window *window = sweep->tiled->window;
    size_t count = 0;
    for (size_t i = 0; i < sweep->raster.count; i++)
        count += sweep->draws[i].points.rows;
    *drawn = (struct drawn){dpp_matrix_new(scratch, count, window->dimension),
                            NEW(scratch, double, count)};
    TRY(scratch->status);
    for (size_t i = 0, next = 0; i < sweep->raster.count; i++) {
        const struct cell *cell = sweep->raster.cells + i;
        for (size_t j = 0; j < sweep->draws[i].points.rows; j++, next++) {
            double *point = row_of(drawn->points, next);
            move(sweep->tiled, row_of(sweep->draws[i].points, j), cell->at, point);
            dpp_add_scaled(1, window->lower, point, window->dimension);
            drawn->gains[next] = cell->faint ? cell->bound : gain;
        }
    }
    return CDPP_OK;
}

cdpp_status dpp_tiled_draw(const struct tiled *tiled, double gain, struct field thinning,
                           cdpp_rng *rng, const struct job *job, struct arena *scratch,
                           struct drawn *drawn)
{
    struct raster_request request = {.window = tiled->window,
                                     .grid = tiled->grid,
                                     .thinning = thinning,
                                     .gain = gain,
                                     .faint_gain =
                                         tiled->cut > 0 ? DPP_FAINT_LEVEL / tiled->top : INFINITY,
                                     .block_cells = block_points / tiled->whole.mass};
    for (size_t k = 0; k < tiled->window->dimension; k++)
        request.block_cells /= tiled->grid.sides[k];
    struct sweep sweep = {tiled, .arenas = NEW(scratch, struct arena, job->threads)};
    TRY(scratch->status);
    TRY(dpp_raster_lay(&request, job, scratch, &sweep.raster));
    TRY(equip(&sweep, gain, rng, job, scratch));
    cdpp_status status = draw_fronts(&sweep, job);
    for (size_t worker = 0; worker < job->threads; worker++)
        dpp_arena_adopt(scratch, sweep.arenas + worker);
    TRY(status);
    return collect(&sweep, gain, scratch, drawn);
}
