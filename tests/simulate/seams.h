/* Statistics of tiled draws at the borders of their tiles, beside what theory gives. */
#ifndef SIMULATE_SEAMS_H
#define SIMULATE_SEAMS_H

#include "harness/models.h"

#include "sampler/window_sampler.h"

#include <stdlib.h>

/* Each is a ratio to its expectation, from one draw. Pairs straddle a border between tiles.
 * Boxes are as large as a tile, and centred on a corner of tiles. */
enum statistic {
    COUNT,
    BEFORE_BORDER,
    AFTER_BORDER,
    CLOSE_PAIRS,
    NEAR_PAIRS,
    BOX_VARIANCE,
    STATISTICS
};

/* In mean spacings. */
static const double border_width = 0.25, pair_reach[] = {0.4, 1};

struct seams {
    size_t dimension, cells[3];
    double side, tile[3];
    struct tally ratios[STATISTICS];
};

/* The integral of K(|y|)^2 f(y) over |y_k| < reach[k], for an f that is even on each axis. */
static inline double integrate_square(const struct process *process, const double *reach,
                                      double (*f)(const double *y, const double *reach, size_t d),
                                      bool of_pairs)
{
    size_t d = process->spectrum.dimension, steps = d == 1 ? 4000 : d == 2 ? 200 : 48, total = 1;
    double sum = 0, volume = 1;
    for (size_t k = 0; k < d; k++) {
        total *= steps;
        volume *= 2 * reach[k];
    }
    for (size_t i = 0; i < total; i++) {
        double y[3] = {0};
        for (size_t k = 0, rest = i; k < d; k++, rest /= steps)
            y[k] = reach[k] * ((double)(rest % steps) + 0.5) / (double)steps;
        double squared = square(kernel_of(process, hypot(hypot(y[0], y[1]), y[2])));
        sum += (of_pairs ? 1 - squared : squared) * f(y, reach, d);
    }
    return sum * volume / (double)total;
}

static inline double box_covariance(const double *y, const double *sides, size_t d)
{
    double volume = 1;
    for (size_t k = 0; k < d; k++)
        volume *= sides[k] - y[k];
    return volume;
}

/* Of unordered pairs across a unit of a plane. */
static inline double straddling(const double *y, const double *reach, size_t d)
{
    (void)d;
    return hypot(hypot(y[0], y[1]), y[2]) < reach[0] ? y[0] / 2 : 0;
}

/* Each straddling pair counts the inverse of the borders' area that could have shown it. */
static inline void count_pairs(const struct seams *seams, struct matrix points, double *values)
{
    size_t d = seams->dimension;
    qsort(points.data, points.rows, d * sizeof(double), compare_numbers);
    for (size_t i = 0; i < points.rows; i++) {
        const double *x = row_of(points, i);
        for (size_t j = i + 1; j < points.rows && *row_of(points, j) - *x < pair_reach[1]; j++) {
            const double *y = row_of(points, j);
            double distance = sqrt(squared_distance(x, y, d));
            for (size_t k = 0; k < d && distance < pair_reach[1]; k++) {
                double area = (double)(d * (seams->cells[k] - 1));
                for (size_t other = 0; other < d; other++)
                    area *= other == k ? 1 : seams->side - fabs(x[other] - y[other]);
                if (floor(x[k] / seams->tile[k]) == floor(y[k] / seams->tile[k]))
                    continue;
                values[CLOSE_PAIRS] += (distance < pair_reach[0]) / area;
                values[NEAR_PAIRS] += 1 / area;
            }
        }
    }
}

static inline void count_points(const struct seams *seams, struct matrix points, double *values)
{
    size_t d = seams->dimension, boxes = 1;
    double volume = 1;
    for (size_t k = 0; k < d; k++) {
        boxes *= seams->cells[k] - 1;
        volume *= seams->tile[k];
    }
    double *counts = calloc(boxes, sizeof *counts);
    for (size_t i = 0; i < points.rows; i++) {
        size_t box = 0;
        bool inside = true;
        for (size_t k = 0; k < d; k++) {
            double x = row_of(points, i)[k], along = fmod(x, seams->tile[k]);
            double weight = seams->tile[k] / border_width / (double)d;
            double index = floor(x / seams->tile[k] - 0.5);
            values[AFTER_BORDER] += weight * (along < border_width);
            values[BEFORE_BORDER] += weight * (along > seams->tile[k] - border_width);
            inside = inside && index >= 0 && index < (double)seams->cells[k] - 1;
            box = inside ? box * (seams->cells[k] - 1) + (size_t)index : 0;
        }
        counts[box] += inside;
    }
    values[COUNT] = (double)points.rows;
    for (size_t box = 0; box < boxes; box++)
        values[BOX_VARIANCE] += square(counts[box] - volume) / (double)boxes;
    free(counts);
}

/* Of a process with intensity 1, in a cube. */
static inline struct seams measure_seams(struct process process, double side, size_t draws)
{
    size_t d = process.spectrum.dimension;
    cdpp_window *cube = NULL;
    ck_ok(cdpp_window_create_box(d, (double[]){0, 0, 0}, (double[]){side, side, side}, &cube));
    cdpp_likelihood_fit *fit = process_in(cube, process);
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct base_sampler *base = NULL;
    struct window_sampler sampler;
    ck_ok(dpp_base_sampler_create(dpp_stationary_process(fit->model), fit->model->window,
                                  fit->model->window, &job, &base));
    ck_ok(dpp_window_sampler_prepare(base, fit->model->window, &job, &sampler));
    ck_assert_int_eq(base->method, IN_TILES);

    struct seams seams = {.dimension = d, .side = side};
    double volume = pow(side, (double)d), expected[STATISTICS] = {volume, volume, volume};
    expected[BOX_VARIANCE] = 1;
    for (size_t k = 0; k < d; k++) {
        seams.cells[k] = base->tiles.grid.cells[k];
        expected[BOX_VARIANCE] *= seams.tile[k] = side / (double)seams.cells[k];
    }
    expected[BOX_VARIANCE] -= integrate_square(&process, seams.tile, box_covariance, false);
    for (size_t i = 0; i < 2; i++)
        expected[CLOSE_PAIRS + i] = integrate_square(
            &process, (double[]){pair_reach[i], pair_reach[i], pair_reach[i]}, straddling, true);

    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < draws; i++) {
        struct arena arena = {0};
        struct pattern pattern;
        double values[STATISTICS] = {0};
        ck_ok(dpp_window_sampler_draw(&sampler, &rng, &job, &arena, &pattern));
        struct matrix points = matrix_over((double *)pattern.points, pattern.count, d);
        count_points(&seams, points, values);
        count_pairs(&seams, points, values);
        for (size_t s = 0; s < STATISTICS; s++)
            tally_add(&seams.ratios[s], values[s] / expected[s]);
        dpp_arena_free(&arena);
    }
    dpp_base_sampler_free(base);
    cdpp_likelihood_fit_free(fit);
    return seams;
}

/* The member of a family with intensity 1 and that s(0). */
static inline struct process member_at(size_t dimension, cdpp_family family, double shape,
                                       double level)
{
    struct process process = {.trend = {.kind = CDPP_TREND_NONE}};
    ck_ok(dpp_spectrum_family(dimension, family, 1, 1e-3, shape, &process.spectrum));
    process.spectrum.alpha *=
        pow(level / dpp_spectrum_density(&process.spectrum, 0), 1 / (double)dimension);
    return process;
}

#endif
