/* Bingham's test, with each pair weighted by what a shear would do to its probability. For a pair
 * at distance r in the direction n, after the process's map, that is psi = r g'(r) / g(r). With
 *
 *     S = sum psi (n n^T - I / d),
 *
 * the statistic d (d + 2) |S|^2 / (2 sum psi^2) has (d - 1) (d + 2) / 2 degrees of freedom. */
#include "select/directions.h"

#include "kernel/radial.h"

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
    struct radial weights;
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

void dpp_middle_of(const struct pattern *pattern, const struct near_pair *pair, double middle[3])
{
    size_t d = pattern->window->dimension;
    const double *x = pattern->points + pair->i * d, *y = pattern->points + pair->j * d;
    for (size_t k = 0; k < d; k++)
        middle[k] = x[k] + (y[k] - x[k]) / 2;
}

static void add_pair(void *context, const struct near_pair *pair)
{
    struct pairing *pairing = context;
    size_t d = pairing->pattern->window->dimension;
    double middle[3] = {0}, n[3] = {0}, distance = pair->distance;
    dpp_middle_of(pairing->pattern, pair, middle);
    for (size_t k = 0; k < d; k++)
        n[k] = (pair->y[k] - pair->x[k]) / distance;
    if (!(distance > 0) || !is_clear_of_border(pairing, middle, distance))
        return;
    struct scatter *scatter = &pairing->cells[cell_of(pairing->pattern->window, middle)];
    double weight = dpp_radial_at(&pairing->weights, distance / pairing->spacing);
    scatter->squared_weights += square(weight);
    for (size_t k = 0; k < d; k++)
        for (size_t l = 0; l < d; l++)
            scatter->sum.at[k][l] += weight * (n[k] * n[l] - (k == l) / (double)d);
}

cdpp_status dpp_walk_images(struct patterns patterns, size_t index, const struct estimate *estimate,
                            struct pair_walk walk)
{
    const struct pattern *pattern = &patterns.items[index];
    size_t d = pattern->window->dimension, count = pattern->count;
    struct arena scratch = {0};
    double *images = NEW(&scratch, double, count *d), *factors = NEW(&scratch, double, count);
    cdpp_status status = scratch.status;
    walk.radius *= own_spacing(estimate, index) * local_unit(&estimate->process);
    if (status == CDPP_OK)
        status = dpp_process_place(&estimate->process, pattern->points, count, images, factors);
    return dpp_arena_finish(&scratch,
                            status == CDPP_OK ? dpp_walk_pairs(images, count, d, walk) : status);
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

cdpp_status dpp_test_directions(struct patterns patterns, const struct estimate *estimate,
                                struct direction_tests *tests)
{
    const struct process *process = &estimate->process;
    *tests = (struct direction_tests){0};
    if (process->spectrum.dimension < 2)
        return CDPP_OK;
    struct arena scratch = {0};
    double range = is_poisson(process) ? poisson_range : repulsive_range;
    struct pairing pairing = {
        process, .weights = dpp_radial_new(&scratch, range * local_unit(process), STEPS, false)};
    cdpp_status status = scratch.status;
    if (status == CDPP_OK)
        tabulate_weights(process, &pairing.weights);
    for (size_t i = 0; i < patterns.count && status == CDPP_OK; i++) {
        pairing.pattern = &patterns.items[i];
        pairing.spacing = own_spacing(estimate, i);
        struct pair_walk walk = {range, add_pair, &pairing,
                                 MOST_PAIRS_PER_POINT * pairing.pattern->count};
        status = dpp_walk_images(patterns, i, estimate, walk);
    }
    conclude(pairing.cells, process->spectrum.dimension, tests);
    return dpp_arena_finish(&scratch, status);
}
