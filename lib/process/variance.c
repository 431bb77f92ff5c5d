/* The variance of the count is its mean, less
 *
 *     the integral over x and y in W of K(|x - y|)^2 p(x) p(y),
 *
 * which is an integral over distance. So it needs no eigenvalues, and holds for any window. */
#include "process/operator.h"

#include "kernel/radial.h"
#include "linalg/product.h"
#include "process/autocovariance.h"
#include "quadrature/set_covariance.h"
#include "quadrature/shell.h"

#include <string.h>

enum {
    TREND_STEPS = 24,
    TREND_PAIRS = 4096,
    MAPPED_PAIRS = 32768, /* more, since they also measure the border */
    LONGEST_WAVES = 1000,
    TREND_WAVES = 16 /* of K, beyond which under a hundredth of K^2 lies */
};

/* Fills `ends` with those of the pairs (start, start + distance * direction) that stay inside. */
static size_t keep_pairs_inside(const cdpp_window *window, const double *starts,
                                const double *at_starts, double distance, double *ends,
                                double *at_kept)
{
    size_t d = window->dimension, kept = 0;
    cdpp_rng rng = dpp_rng_seeded(2);
    for (size_t i = 0; i < TREND_PAIRS; i++) {
        double *end = ends + kept * d;
        dpp_rng_direction(&rng, d, end);
        for (size_t k = 0; k < d; k++)
            end[k] = starts[i * d + k] + distance * end[k];
        if (dpp_window_holds(window, end))
            at_kept[kept++] = at_starts[i];
    }
    return kept;
}

/* The shortest wave that is strong in K. */
static double wavelength_of(const struct spectrum *spectrum)
{
    return 1 / dpp_spectrum_band_limit(spectrum, dpp_spectrum_density(spectrum, 0) / 20);
}

/* The mean of p(x) p(y) over pairs at each distance, over that at distance 0. The same random pairs
 * serve at every distance, so the error vanishes where K is large. */
static cdpp_status tabulate_trend(const struct process *process, const cdpp_window *window,
                                  struct arena *scratch, struct radial *table)
{
    const struct trend *trend = &process->trend;
    size_t d = window->dimension;
    double range =
        fmin(dpp_window_diameter(window), TREND_WAVES * wavelength_of(&process->spectrum));
    double *starts = NEW(scratch, double, TREND_PAIRS *d),
           *ends = NEW(scratch, double, TREND_PAIRS *d);
    struct matrix p = dpp_matrix_new(scratch, 3, TREND_PAIRS);
    *table = dpp_radial_new(scratch, range, TREND_STEPS, true);
    TRY(scratch->status);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < TREND_PAIRS; i++)
        dpp_window_draw(window, &rng, starts + i * d);
    TRY(dpp_trend_thinning(trend, starts, TREND_PAIRS, row_of(p, 0)));
    double at_zero = dpp_dot(row_of(p, 0), row_of(p, 0), TREND_PAIRS) / TREND_PAIRS;

    for (size_t i = 0; i < table->size && at_zero > 0; i++) {
        size_t kept = keep_pairs_inside(window, starts, row_of(p, 0), dpp_radial_distance(table, i),
                                        ends, row_of(p, 1));
        TRY(dpp_trend_thinning(trend, ends, kept, row_of(p, 2)));
        table->values[i] =
            dpp_dot(row_of(p, 1), row_of(p, 2), kept) / (double)max_size(kept, 1) / at_zero;
    }
    return CDPP_OK;
}

/* Random pairs under a map. Each has a start, weighted by J p, and the step that the map's
 * derivative there turns into a unit vector. */
struct rays {
    struct matrix starts, steps, ends;
    double *weights, *kept, *thinning;
};

static cdpp_status cast_rays(const struct process *process, const cdpp_window *window,
                             struct arena *scratch, struct rays *rays)
{
    size_t d = window->dimension;
    struct matrix numbers = dpp_matrix_new(scratch, 3, MAPPED_PAIRS);
    *rays = (struct rays){dpp_matrix_new(scratch, MAPPED_PAIRS, d),
                          dpp_matrix_new(scratch, MAPPED_PAIRS, 3),
                          .ends = dpp_matrix_new(scratch, MAPPED_PAIRS, d)};
    TRY(scratch->status);
    rays->weights = row_of(numbers, 0);
    rays->kept = row_of(numbers, 1);
    rays->thinning = row_of(numbers, 2);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < MAPPED_PAIRS; i++) {
        double point[3] = {0}, *step = row_of(rays->steps, i);
        struct small derivative;
        dpp_window_draw(window, &rng, point);
        memcpy(row_of(rays->starts, i), point, d * sizeof *point);
        dpp_map_apply(&process->map, point, point, &derivative);
        struct small inverse = dpp_small_inverse(&derivative);
        dpp_rng_direction(&rng, d, step);
        dpp_small_apply(&inverse, step, step);
    }
    return dpp_process_place(process, rays->starts.data, MAPPED_PAIRS, NULL, rays->weights);
}

/* As tabulate_trend, at distances after the map, and counting a pair that leaves the window as 0.
 */
static cdpp_status tabulate_mapped(const struct process *process, const cdpp_window *window,
                                   struct arena *scratch, struct radial *table)
{
    struct rays rays;
    *table =
        dpp_radial_new(scratch, TREND_WAVES * wavelength_of(&process->spectrum), TREND_STEPS, true);
    TRY(cast_rays(process, window, scratch, &rays));
    for (size_t i = 0; i < table->size; i++) {
        size_t kept = 0;
        for (size_t j = 0; j < MAPPED_PAIRS; j++) {
            double *end = row_of(rays.ends, kept);
            for (size_t k = 0; k < window->dimension; k++)
                end[k] = row_of(rays.starts, j)[k] +
                         dpp_radial_distance(table, i) * row_of(rays.steps, j)[k];
            if (dpp_window_holds(window, end))
                rays.kept[kept++] = rays.weights[j];
        }
        TRY(dpp_trend_thinning(&process->trend, rays.ends.data, kept, rays.thinning));
        table->values[i] = dpp_dot(rays.kept, rays.thinning, kept);
    }
    double at_zero = table->values[1];
    dpp_matrix_scale(matrix_over(table->values, 1, table->size), at_zero > 0 ? 1 / at_zero : 0);
    return CDPP_OK;
}

/* Panels are graded towards a cusp at 0, follow K's waves, and widen once those have died down. */
static double next_edge(double edge, double wavelength)
{
    return edge + fmin(edge + 1e-6 * wavelength, fmax(wavelength / 2, edge / 200));
}

struct pairs_in_window {
    const struct process *process;
    const struct set_covariance *covariance; /* NULL if the next holds it */
    const struct radial *trend;              /* NULL if there is none */
};

/* 1 - g, weighted by how many pairs at that distance the window and the trend keep. */
static double missing_at(const void *context, double distance)
{
    const struct pairs_in_window *pairs = context;
    double lack = square(kernel_of(pairs->process, distance) / intensity_of(pairs->process));
    if (!(lack > 0))
        return 0;
    return lack * (pairs->covariance ? dpp_set_covariance_mean(pairs->covariance, distance) : 1) *
           (pairs->trend ? dpp_radial_at(pairs->trend, distance) : 1);
}

/* The mean number of neighbours that a point lacks, where p is 1. */
static double missing_neighbours(struct pairs_in_window pairs, const cdpp_window *window)
{
    double wavelength = wavelength_of(&pairs.process->spectrum);
    double diameter = pairs.covariance ? dpp_window_diameter(window) : LONGEST_WAVES * wavelength,
           from = 0, sum = 0;
    while (from < diameter && isnormal(wavelength)) {
        double to = fmin(next_edge(from, wavelength), fmin(from + diameter / 32, diameter));
        sum += dpp_shell_integral(window->dimension, missing_at, &pairs, from, to);
        from = to;
    }
    return intensity_of(pairs.process) * sum;
}

cdpp_status dpp_process_count_variance(const struct process *process, const cdpp_window *window,
                                       struct arena *scratch, double *value)
{
    struct trend_mass mass;
    TRY(dpp_process_mass(process, window, &mass));
    *value = intensity_of(process) * mass.first;
    if (is_poisson(process))
        return CDPP_OK;

    struct pairs_in_window pairs = {.process = process};
    struct radial trend;
    TRY(dpp_process_autocovariance(process, window, TREND_WAVES * wavelength_of(&process->spectrum),
                                   scratch, &trend));
    if (trend.values) {
        pairs.trend = &trend;
    } else if (is_mapped(&process->map)) {
        TRY(tabulate_mapped(process, window, scratch, &trend));
        pairs.trend = &trend;
    } else {
        TRY(dpp_set_covariance_create(window, scratch, &pairs.covariance));
    }
    if (!pairs.trend && process->trend.kind != CDPP_TREND_NONE) {
        TRY(tabulate_trend(process, window, scratch, &trend));
        pairs.trend = &trend;
    }
    double missing = missing_neighbours(pairs, window);
    *value = fmax(*value - intensity_of(process) * mass.second * missing, 0);
    return CDPP_OK;
}
