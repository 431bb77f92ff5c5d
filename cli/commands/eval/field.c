/* eval for functions of place. It works in blocks, so that memory does not grow with the grid. */
#include "commands/eval/evaluation.h"
#include "output.h"
#include "terminal.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BLOCK = 1 << 16,
    MAX_GRID_POINTS = 1000000000
};

struct block {
    size_t count;
    bool paired; /* with origins; else the kernels are taken on the diagonal */
    double *points, *origins;
    double *values, *lower, *upper, *errors;
    int *inside;
    bool header_printed;
};

static const cdpp_window *grid_window(const struct evaluation *evaluation)
{
    const struct session *session = evaluation->session;
    if (evaluation->residuals)
        return cdpp_dataset_window(session->dataset, 0);
    return session->window ? session->window : cdpp_likelihood_fit_window(session->model);
}

/* The centres of the grid's cells from number `first`, x varying fastest, less those outside. */
static bool fill_from_grid(const struct evaluation *evaluation, size_t first, struct block *block)
{
    const cdpp_window *window = grid_window(evaluation);
    const double *lower = cdpp_window_lower(window), *upper = cdpp_window_upper(window);
    size_t dimension = evaluation->dimension, grid = evaluation->grid, kept = 0;
    for (size_t i = 0; i < block->count; i++)
        for (size_t axis = 0, cell = first + i; axis < dimension; axis++, cell /= grid)
            block->points[i * dimension + axis] = lower[axis] + (upper[axis] - lower[axis]) *
                                                                    ((double)(cell % grid) + 0.5) /
                                                                    (double)grid;
    if (!succeeded(cdpp_window_contains(window, block->points, block->count, block->inside)))
        return false;
    for (size_t i = 0; i < block->count; i++)
        if (block->inside[i])
            memmove(block->points + dimension * kept++, block->points + dimension * i,
                    dimension * sizeof(double));
    block->count = kept;
    return true;
}

/* Whether a ring is a part, and not a hole, with no cell's centre in its bounding box. */
static bool is_missed_part(const cdpp_window *window, size_t ring, size_t grid)
{
    const double *lower = cdpp_window_lower(window), *upper = cdpp_window_upper(window);
    const double *v = cdpp_window_ring(window, ring);
    size_t size = cdpp_window_ring_size(window, ring);
    double area = 0, from[2] = {INFINITY, INFINITY}, to[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < size; i++) {
        const double *a = v + 2 * i, *b = v + 2 * ((i + 1) % size);
        area += (a[0] - v[0]) * (b[1] - v[1]) - (a[1] - v[1]) * (b[0] - v[0]);
        for (size_t k = 0; k < 2; k++) {
            double cell = (a[k] - lower[k]) / (upper[k] - lower[k]) * (double)grid - 0.5;
            from[k] = fmin(from[k], cell);
            to[k] = fmax(to[k], cell);
        }
    }
    return area > 0 && (ceil(from[0]) > to[0] || ceil(from[1]) > to[1]);
}

static void warn_of_misses(const struct evaluation *evaluation, size_t printed)
{
    static const char advice[] =
        "raise --grid, give one part as --window, or list points with --at";
    const cdpp_window *window = grid_window(evaluation);
    size_t missed = 0;
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++)
        missed += is_missed_part(window, ring, evaluation->grid);
    if (printed == 0)
        warn_user("the grid misses the window, as no cell's centre lies in it: %s", advice);
    else if (missed > 0)
        warn_user("the grid misses %zu part%s of the window: %s", missed, plural(missed), advice);
}

static bool fill(const struct evaluation *evaluation, size_t first, struct block *block)
{
    size_t dimension = evaluation->dimension, size = dimension * sizeof(double);
    for (size_t i = 0; block->paired && i < block->count; i++)
        memcpy(block->origins + i * dimension,
               evaluation->has_from ? evaluation->from
                                    : evaluation->origins.coordinates + (first + i) * dimension,
               size);
    if (evaluation->grid)
        return fill_from_grid(evaluation, first, block);
    if (block->count > 0)
        memcpy(block->points, evaluation->at.coordinates + first * dimension, block->count * size);
    return true;
}

static cdpp_status compute(const struct evaluation *evaluation, const struct block *block)
{
    const struct session *session = evaluation->session;
    const double *x = block->paired ? block->origins : block->points, *y = block->points;
    switch (evaluation->quantity) {
    case LIKELIHOOD:
        return cdpp_likelihood_fit_evaluate(session->model, x, y, block->count, block->values);
    case CORRELATION:
        return cdpp_correlation_fit_evaluate(session->correlation, x, y, block->count,
                                             block->values);
    case PAIR_CORRELATION:
        return cdpp_correlation_fit_pair_correlation(session->correlation, x, y, block->count,
                                                     block->values);
    case RESIDUAL:
        return cdpp_residuals_evaluate(evaluation->residuals, y, block->count, block->values,
                                       block->errors);
    default:
        if (session->given)
            return cdpp_conditional_intensity(session->model, session->given, 0, y, block->count,
                                              session->options, block->values);
        return cdpp_correlation_fit_intensity(session->correlation, y, block->count, block->values);
    }
}

static void print_block(const struct evaluation *evaluation, struct block *block)
{
    size_t dimension = evaluation->dimension;
    if (isatty(STDOUT_FILENO))
        clear_progress();
    if (!block->header_printed) {
        if (block->paired)
            print_axes("from_", dimension, ',');
        print_axes("", dimension, ',');
        printf("%s%s%s\n", evaluation->bootstrap ? "lower,upper," : "",
               evaluation->residuals ? "se," : "", evaluation->name);
        block->header_printed = true;
    }
    for (size_t i = 0; i < block->count; i++) {
        for (size_t axis = 0; block->paired && axis < dimension; axis++)
            print_cell(block->origins[i * dimension + axis], ',');
        for (size_t axis = 0; axis < dimension; axis++)
            print_cell(block->points[i * dimension + axis], ',');
        if (evaluation->bootstrap) {
            print_cell(block->lower[i], ',');
            print_cell(block->upper[i], ',');
        }
        if (evaluation->residuals)
            print_cell(block->errors[i], ',');
        print_cell(block->values[i], '\n');
    }
}

static bool print_blocks(const struct evaluation *evaluation, size_t total, struct block *block)
{
    size_t printed = 0;
    for (size_t first = 0; first == 0 || first < total; first += BLOCK) {
        block->count = total - first < BLOCK ? total - first : BLOCK;
        if (total > BLOCK)
            draw_progress("evaluating", (double)first / (double)total);
        if (!fill(evaluation, first, block) || !succeeded(compute(evaluation, block)) ||
            (evaluation->bootstrap && !succeeded(cdpp_bootstrap_intensity(
                                          evaluation->bootstrap, evaluation->level, block->points,
                                          block->count, block->lower, block->upper))))
            return false;
        print_block(evaluation, block);
        if (!output_delivered())
            return false;
        printed += block->count;
    }
    if (evaluation->grid)
        warn_of_misses(evaluation, printed);
    return true;
}

bool print_field_values(struct evaluation *evaluation)
{
    const cdpp_window *window = grid_window(evaluation);
    size_t dimension = evaluation->dimension;
    if (cdpp_window_dimension(window) != dimension)
        return fail("the model has %zu dimension%s, but --window has %zu", dimension,
                    plural(dimension), cdpp_window_dimension(window));
    double total = evaluation->grid ? round(pow((double)evaluation->grid, (double)dimension))
                                    : (double)evaluation->at.count;
    if (total > MAX_GRID_POINTS)
        return fail("a grid of %.3g points passes the limit of %d: lower --grid", total,
                    MAX_GRID_POINTS);
    if (evaluation->quantity == PAIR_CORRELATION && !evaluation->has_from &&
        !evaluation->origins.dimension) {
        for (size_t axis = 0; axis < dimension; axis++)
            evaluation->from[axis] =
                cdpp_window_lower(window)[axis] / 2 + cdpp_window_upper(window)[axis] / 2;
        evaluation->has_from = true;
    }

    double *memory = allocate(BLOCK, (2 * dimension + 4) * sizeof *memory);
    struct block block = {.paired = evaluation->has_from || evaluation->origins.dimension,
                          .values = memory,
                          .lower = memory + BLOCK,
                          .upper = memory + 2 * BLOCK,
                          .errors = memory + 3 * BLOCK,
                          .points = memory + 4 * BLOCK,
                          .origins = memory + (4 + dimension) * BLOCK,
                          .inside = allocate(BLOCK, sizeof(int))};
    bool printed = print_blocks(evaluation, (size_t)total, &block);
    free(memory);
    free(block.inside);
    return printed;
}
