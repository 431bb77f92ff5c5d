/* Bingham's test, with each pair weighted by what a shear would do to its probability. For a pair
 * at distance r in the direction n, after the process's map, that is psi = r g'(r) / g(r). With
 *
 *     S = sum psi (n n^T - I / d),
 *
 * the statistic d (d + 2) |S|^2 / (2 sum psi^2) has (d - 1) (d + 2) / 2 degrees of freedom. */
#include "select/directions.h"

#include "kernel/radial.h"
#include "window/neighbours.h"

enum {
    ACROSS = 3, /* cells along each of the first two axes */
    CELLS = ACROSS * ACROSS,
    STEPS = 32,
    MOST_PAIRS_PER_POINT = 20 /* clusters may have any number */
};

/* In spacings: where g has about reached 1, at the most repulsion; and for a Poisson process, which
 * suggests no weights, where a point expects about one neighbour. */
static const double repulsive_range = 1, poisson_range = 0.55;

struct scatter {
    struct small sum;
    double squared_weights;
};

struct pairing {
    const struct process *process;
    double spacing; /* of the pattern in hand, over the process's */
    const struct pattern *pattern;
    const double *images;
    struct radial weights;
    double radius;
    size_t pairs;
    struct scatter cells[CELLS];
};

static double pair_correlation(const struct process *process, double distance)
{
    return 1 - square(kernel_of(process, distance) / intensity_of(process));
}

static void tabulate_weights(const struct process *process, struct radial *weights)
{
    const double step = 0.01; /* in the logarithm of the distance */
    for (size_t i = 0; i < weights->size; i++) {
        double r = dpp_radial_distance(weights, i), g = pair_correlation(process, r);
        double change = pair_correlation(process, r * (1 + step)) - g;
        weights->values[i] = is_poisson(process) ? 1 : g > 0 ? change / step / g : 0;
    }
}

/* Near the border, pairs lie along it. One counts only if it would fit in any direction. */
static bool is_clear_of_border(const struct pairing *pairing, const double middle[3],
                               double distance)
{
    const cdpp_window *window = pairing->pattern->window;
    double stretches[3] = {1, 1, 1}, image[3];
    if (is_mapped(&pairing->process->map)) {
        struct small derivative, axes;
        dpp_map_apply(&pairing->process->map, middle, image, &derivative);
        dpp_small_stretches(&derivative, window->dimension, stretches, &axes);
    }
    return dpp_window_holds(window, middle) &&
           dpp_window_depth(window, middle) * stretches[min_size(window->dimension - 1, 2)] >
               distance / 2;
}

static size_t cell_of(const cdpp_window *window, const double *point)
{
    size_t cell = 0;
    for (size_t k = 0; k < 2; k++)
        cell = ACROSS * cell +
               (size_t)clamp(ACROSS * (point[k] - window->lower[k]) / window_side(window, k), 0,
                             ACROSS - 1);
    return cell;
}

static void add_pair(void *context, size_t i, size_t j, double distance)
{
    struct pairing *pairing = context;
    size_t d = pairing->pattern->window->dimension;
    const double *x = pairing->pattern->points + i * d, *y = pairing->pattern->points + j * d;
    double middle[3] = {0}, n[3] = {0};
    pairing->pairs++;
    for (size_t k = 0; k < d; k++) {
        middle[k] = x[k] + (y[k] - x[k]) / 2;
        n[k] = (pairing->images[j * d + k] - pairing->images[i * d + k]) / distance;
    }
    if (!(distance > 0) || !is_clear_of_border(pairing, middle, distance))
        return;
    struct scatter *scatter = &pairing->cells[cell_of(pairing->pattern->window, middle)];
    double weight = dpp_radial_at(&pairing->weights, distance / pairing->spacing);
    scatter->squared_weights += square(weight);
    for (size_t k = 0; k < d; k++)
        for (size_t l = 0; l < d; l++)
            scatter->sum.at[k][l] += weight * (n[k] * n[l] - (k == l) / (double)d);
}

static cdpp_status add_pattern(struct pairing *pairing, struct arena *scratch)
{
    const struct pattern *pattern = pairing->pattern;
    size_t d = pattern->window->dimension;
    double *images = NEW(scratch, double, pattern->count *d),
           *factors = NEW(scratch, double, pattern->count);
    struct neighbours tree;
    TRY(scratch->status);
    TRY(dpp_process_place(pairing->process, pattern->points, pattern->count, images, factors));
    TRY(dpp_neighbours_create(images, pattern->count, d, scratch, &tree));
    pairing->images = images;
    pairing->pairs = 0;
    for (size_t i = 0; i < tree.count && pairing->pairs < MOST_PAIRS_PER_POINT * tree.count; i++)
        dpp_neighbours_pairs(&tree, pairing->spacing * pairing->radius, i, 1, add_pair, pairing);
    return CDPP_OK;
}

static void add_test(const struct scatter *scatter, size_t dimension, double sign,
                     struct chi_squared *test)
{
    double d = (double)dimension, squares = 0;
    if (!(scatter->squared_weights > 0))
        return;
    for (size_t i = 0; i < 9; i++)
        squares += square(scatter->sum.at[i / 3][i % 3]);
    test->statistic += sign * d * (d + 2) / 2 * squares / scatter->squared_weights;
    test->freedoms += sign * (d - 1) * (d + 2) / 2;
}

static void conclude(const struct scatter *cells, size_t dimension, struct direction_tests *tests)
{
    struct scatter all = {0};
    for (const struct scatter *cell = cells; cell < cells + CELLS; cell++) {
        add_test(cell, dimension, 1, &tests->local);
        all.squared_weights += cell->squared_weights;
        for (size_t i = 0; i < 9; i++)
            all.sum.at[i / 3][i % 3] += cell->sum.at[i / 3][i % 3];
    }
    add_test(&all, dimension, 1, &tests->overall);
    add_test(&all, dimension, -1, &tests->local);
}

static cdpp_status run(struct patterns patterns, const struct estimate *estimate,
                       struct arena *scratch, struct direction_tests *tests)
{
    const struct process *process = &estimate->process;
    double radius = local_unit(process) * (is_poisson(process) ? poisson_range : repulsive_range);
    struct pairing pairing = {.process = process,
                              .weights = dpp_radial_new(scratch, radius, STEPS, false),
                              .radius = radius};
    TRY(scratch->status);
    tabulate_weights(process, &pairing.weights);
    for (size_t i = 0; i < patterns.count; i++) {
        struct arena inner = {0};
        pairing.pattern = &patterns.items[i];
        pairing.spacing = own_spacing(estimate, i);
        TRY(dpp_arena_finish(&inner, add_pattern(&pairing, &inner)));
    }
    conclude(pairing.cells, process->spectrum.dimension, tests);
    return CDPP_OK;
}

cdpp_status dpp_test_directions(struct patterns patterns, const struct estimate *estimate,
                                struct direction_tests *tests)
{
    struct arena scratch = {0};
    *tests = (struct direction_tests){0};
    if (estimate->process.spectrum.dimension < 2)
        return CDPP_OK;
    return dpp_arena_finish(&scratch, run(patterns, estimate, &scratch, tests));
}
