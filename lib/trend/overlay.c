#include "trend/overlay.h"

#include <stdlib.h>

/* An overlay has at most so many cells for each of its rasters', and so many besides. That is
 * enough for four grids in the plane, or two in space, of any size. */
static const double cells_per_raster_cell = 4, spare_cells = 1 << 22;

/* Adds the borders of a raster's cells that lie inside the window, and returns the new count. */
static size_t add_borders(const struct overlay_request *request, const cdpp_raster *raster,
                          size_t axis, double *borders, size_t count)
{
    const struct frame *frame = request->frame;
    double origin = frame ? frame->origin[axis] : 0, unit = frame ? frame->unit : 1;
    double lower = request->window->lower[axis], upper = request->window->upper[axis];
    double start = (raster->lower[axis] - origin) / unit, step = raster_step(raster, axis) / unit;
    double end = upper - dpp_rounding_slack(lower, upper);
    size_t size = raster->sizes[axis];
    for (size_t i = (size_t)clamp((lower - start) / step, 1, (double)size); i < size; i++) {
        double border = start + (double)i * step;
        if (!(border < end))
            break;
        if (border > lower && borders)
            borders[count] = border;
        count += border > lower;
    }
    return count;
}

/* The window's ends along an axis, and between them the borders of every raster's cells. */
static cdpp_status gather_borders(const struct overlay_request *request, size_t axis,
                                  struct arena *arena, struct cells *cells)
{
    const struct covariates *covariates = request->covariates;
    size_t room = 2, count = 0, kept = 1;
    for (size_t j = 0; j < covariates->count; j++)
        room = add_borders(request, covariates->layers[j]->raster, axis, NULL, room);
    double *borders = cells->borders[axis] = NEW(arena, double, room);
    TRY(arena->status);
    double lower = request->window->lower[axis], upper = request->window->upper[axis];
    borders[count++] = lower;
    for (size_t j = 0; j < covariates->count; j++)
        count = add_borders(request, covariates->layers[j]->raster, axis, borders, count);
    if (covariates->count > 1)
        qsort(borders, count, sizeof *borders, compare_numbers);
    double slack = dpp_rounding_slack(lower, upper);
    for (size_t i = 1; i < count; i++)
        if (borders[i] > borders[kept - 1] + slack)
            borders[kept++] = borders[i];
    borders[kept] = upper;
    cells->sides[axis] = kept;
    return CDPP_OK;
}

static cdpp_status split_wide_cells(size_t axis, size_t fewest, struct arena *arena,
                                    struct cells *cells)
{
    size_t side = cells->sides[axis], count = 0;
    const double *old = cells->borders[axis];
    double *borders = cells->borders[axis] = NEW(arena, double, side + fewest + 2);
    TRY(arena->status);
    for (size_t i = 0; i < side; i++) {
        double width = old[i + 1] - old[i];
        size_t parts = 1 + (size_t)((double)fewest * width / (old[side] - old[0]));
        for (size_t part = 0; part < parts; part++)
            borders[count++] = old[i] + width * (double)part / (double)parts;
    }
    borders[count] = old[side];
    cells->sides[axis] = count;
    return CDPP_OK;
}

static double most_cells(const struct overlay_request *request)
{
    double most = spare_cells;
    for (size_t j = 0; j < request->covariates->count; j++) {
        const cdpp_raster *raster = request->covariates->layers[j]->raster;
        double count = 1;
        for (size_t k = 0; k < request->window->dimension; k++)
            count *= (double)add_borders(request, raster, k, NULL, 1);
        most += cells_per_raster_cell * count;
    }
    return request->most > 0 ? fmin(request->most, most) : most;
}

/* The number of cells, were no axis to have more than `side`. */
static double count_within(const struct cells *cells, size_t side)
{
    double count = 1;
    for (size_t k = 0; k < cells->dimension; k++)
        count *= (double)min_size(cells->sides[k], side);
    return count;
}

cdpp_status dpp_overlay_create(const struct overlay_request *request, struct arena *arena,
                               struct overlay *overlay)
{
    const cdpp_window *window = request->window;
    struct cells *cells = &overlay->cells;
    size_t side = 1;
    *overlay = (struct overlay){window, {.dimension = window->dimension}, false};
    for (size_t k = 0; k < window->dimension; k++) {
        TRY(gather_borders(request, k, arena, cells));
        TRY(split_wide_cells(k, request->fewest[k], arena, cells));
        side = max_size(side, cells->sides[k]);
    }
    for (double most = most_cells(request); count_within(cells, side) > most;) {
        side -= 1 + side / 16;
        overlay->sampled = true;
    }
    for (size_t k = 0; k < window->dimension; k++)
        if (cells->sides[k] > side)
            TRY(dpp_cells_divide(window, k, side, arena, cells));
    return CDPP_OK;
}

struct walk {
    size_t block;
    bool sampled;
    cdpp_rng rng;
    dpp_block_visitor visit;
    void *context;
};

/* A cell's node is the middle of a piece, and so lies in the window. A piece that outweighs all
 * before it takes over, since a sliver may lie on the cell's border. */
static void add_volume(void *context, const struct piece *piece)
{
    const struct quadrature *rule = context;
    for (size_t k = 0;
         k < min_size(rule->nodes.columns, 3) && piece->volume > rule->weights[piece->cell]; k++)
        row_of(rule->nodes, piece->cell)[k] = piece->middle[k];
    rule->weights[piece->cell] += piece->volume;
}

/* A regular sample would see all of a straight feature or none of it. */
static void move_at_random(struct cell_box box, const cdpp_window *window, cdpp_rng *rng,
                           double *node)
{
    double place[3] = {0};
    size_t d = min_size(window->dimension, 3);
    for (size_t k = 0; k < d; k++)
        place[k] = box.lower[k] + box.sides[k] * cdpp_rng_uniform(rng);
    bool inside = dpp_window_holds(window, place);
    for (size_t k = 0; inside && k < d; k++)
        node[k] = place[k];
}

static cdpp_status visit_block(struct walk *walk, const struct cells *cells,
                               const cdpp_window *window, struct arena *scratch)
{
    size_t count = cell_count(cells), kept = 0;
    struct quadrature rule = {dpp_matrix_new(scratch, count, cells->dimension),
                              NEW(scratch, double, count)};
    TRY(scratch->status);
    dpp_cells_cut_exactly(cells, window, add_volume, &rule);
    for (size_t c = 0; c < count; c++) {
        if (!(rule.weights[c] > 0))
            continue;
        if (walk->sampled)
            move_at_random(dpp_cell_box(cells, c), window, &walk->rng, row_of(rule.nodes, c));
        for (size_t k = 0; k < cells->dimension; k++)
            row_of(rule.nodes, kept)[k] = row_of(rule.nodes, c)[k];
        rule.weights[kept++] = rule.weights[c];
    }
    rule.nodes.rows = kept;
    return kept > 0 ? walk->visit(walk->context, rule, scratch) : CDPP_OK;
}

static cdpp_status visit_cells(struct walk *walk, const struct cells *cells,
                               const cdpp_window *window);

static cdpp_status visit_part(struct walk *walk, const struct cells *cells,
                              const cdpp_window *window)
{
    double lower[3] = {0}, upper[3] = {0};
    for (size_t k = 0; k < cells->dimension; k++) {
        lower[k] = cells->borders[k][0];
        upper[k] = cells->borders[k][cells->sides[k]];
    }
    cdpp_window *part;
    TRY(dpp_window_clip(window, lower, upper, &part));
    cdpp_status status = part ? visit_cells(walk, cells, part) : CDPP_OK;
    cdpp_window_free(part);
    return status;
}

/* Halves the longest axis. The inner blocks of a polygon so become boxes, which are quick to cut.
 */
static cdpp_status visit_cells(struct walk *walk, const struct cells *cells,
                               const cdpp_window *window)
{
    struct arena scratch = {0};
    if (cell_count(cells) <= walk->block)
        return dpp_arena_finish(&scratch, visit_block(walk, cells, window, &scratch));
    size_t axis = 0;
    for (size_t k = 1; k < cells->dimension; k++)
        axis = cells->sides[k] > cells->sides[axis] ? k : axis;
    struct cells first = *cells, second = *cells;
    first.sides[axis] /= 2;
    second.sides[axis] -= first.sides[axis];
    second.borders[axis] += first.sides[axis];
    TRY(visit_part(walk, &first, window));
    return visit_part(walk, &second, window);
}

cdpp_status dpp_overlay_visit(const struct overlay *overlay, size_t block, dpp_block_visitor visit,
                              void *context)
{
    struct walk walk = {block, overlay->sampled, dpp_rng_seeded(1), visit, context};
    return visit_cells(&walk, &overlay->cells, overlay->window);
}

static cdpp_status join_cells(size_t axis, double width, struct arena *arena, struct cells *cells)
{
    size_t side = cells->sides[axis], count = 0;
    double *borders = cells->borders[axis] = COPY(arena, double, cells->borders[axis], side + 1);
    TRY(arena->status);
    for (size_t i = 1; i <= side; i++)
        if (i == side || borders[i + 1] - borders[count] > width)
            borders[++count] = borders[i];
    cells->sides[axis] = count;
    return CDPP_OK;
}

struct filling {
    struct field thinning;
    const struct mosaic *mosaic;
};

static cdpp_status fill_block(void *context, struct quadrature rule, struct arena *scratch)
{
    const struct filling *filling = context;
    const struct mosaic *mosaic = filling->mosaic;
    double *p;
    TRY(field_at(filling->thinning, rule.nodes, scratch, &p));
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        size_t c = dpp_cell_holding(&mosaic->cells, row_of(rule.nodes, q));
        mosaic->volumes[c] += rule.weights[q];
        add_powers(rule.weights[q] * p[q], (struct powers){1, p[q], square(p[q])},
                   &mosaic->powers[c]);
    }
    return CDPP_OK;
}

cdpp_status dpp_overlay_mosaic(const struct overlay *overlay, struct field thinning, double width,
                               struct arena *arena, struct mosaic *mosaic)
{
    mosaic->cells = overlay->cells;
    for (size_t k = 0; k < mosaic->cells.dimension; k++)
        TRY(join_cells(k, width, arena, &mosaic->cells));
    mosaic->volumes = NEW(arena, double, cell_count(&mosaic->cells));
    mosaic->powers = NEW(arena, struct powers, cell_count(&mosaic->cells));
    TRY(arena->status);
    return dpp_overlay_visit(overlay, DPP_USUAL_BLOCK, fill_block,
                             &(struct filling){thinning, mosaic});
}
