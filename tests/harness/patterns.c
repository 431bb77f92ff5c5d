#include "patterns.h"

#include "window/window.h"

#include <stdlib.h>

void add_spaced(cdpp_dataset *dataset, const cdpp_window *window, size_t count, double gap,
                cdpp_rng *rng)
{
    size_t d = window->dimension;
    double *points = calloc(count * d + 1, sizeof *points);
    for (size_t placed = 0; placed < count;) {
        size_t clear = gap > 0 ? 0 : placed;
        dpp_window_draw(window, rng, points + placed * d);
        while (clear < placed &&
               squared_distance(points + clear * d, points + placed * d, d) >= square(gap))
            clear++;
        placed += clear == placed;
    }
    ck_ok(cdpp_dataset_add(dataset, window, points, count));
    free(points);
}

cdpp_dataset *spaced_patterns(const cdpp_window *window, size_t patterns, size_t count, double gap,
                              uint64_t seed)
{
    cdpp_rng rng = dpp_rng_seeded(seed);
    cdpp_dataset *dataset = NULL;
    ck_ok(cdpp_dataset_create(&dataset));
    for (size_t i = 0; i < patterns; i++)
        add_spaced(dataset, window, count, gap, &rng);
    return dataset;
}

cdpp_dataset *spaced_in_box(size_t dimension, size_t patterns, size_t count, double gap)
{
    cdpp_window *window = unit_box(dimension);
    cdpp_dataset *dataset = spaced_patterns(window, patterns, count, gap, 1);
    cdpp_window_free(window);
    return dataset;
}

void move_point(struct motion motion, size_t dimension, double *point)
{
    if (dimension == 2) {
        double x = point[0], y = point[1];
        point[0] = cos(motion.angle) * x - sin(motion.angle) * y;
        point[1] = sin(motion.angle) * x + cos(motion.angle) * y;
    }
    for (size_t k = 0; k < dimension; k++)
        point[k] = motion.scale * point[k] + motion.shift;
}

static double *moved_points(struct arena *arena, struct motion motion, size_t dimension,
                            const double *points, size_t count)
{
    double *copy = COPY(arena, double, points, count *dimension);
    for (size_t i = 0; i < count; i++)
        move_point(motion, dimension, copy + i * dimension);
    return copy;
}

static cdpp_window *moved_window(struct arena *arena, struct motion motion, const cdpp_window *from)
{
    const double *low = from->lower, *high = from->upper;
    const double corners[] = {low[0], low[1], high[0], low[1], high[0], high[1], low[0], high[1]};
    size_t d = from->dimension, rings = cdpp_window_ring_count(from), total = 0;
    size_t *sizes = NEW(arena, size_t, rings + 1);
    for (size_t ring = 0; ring < max_size(rings, 1); ring++)
        total += sizes[ring] = rings ? cdpp_window_ring_size(from, ring) : 4;
    cdpp_window *window = NULL;
    if (rings || motion.as_polygon)
        ck_ok(cdpp_window_create_polygon(
            moved_points(arena, motion, 2, rings ? cdpp_window_ring(from, 0) : corners, total),
            sizes, max_size(rings, 1), &window));
    else
        ck_ok(cdpp_window_create_box(d, moved_points(arena, motion, d, low, 1),
                                     moved_points(arena, motion, d, high, 1), &window));
    return window;
}

cdpp_dataset *moved(const cdpp_dataset *dataset, struct motion motion)
{
    struct arena arena = {0};
    cdpp_dataset *result = NULL;
    ck_ok(cdpp_dataset_create(&result));
    ck_ok(cdpp_dataset_set_duplicates(result, CDPP_POLICY_DROP)); /* that rounding makes */
    for (size_t i = 0; i < cdpp_dataset_pattern_count(dataset); i++) {
        cdpp_window *window = moved_window(&arena, motion, cdpp_dataset_window(dataset, i));
        size_t count = cdpp_dataset_pattern_size(dataset, i);
        const double *points = cdpp_dataset_points(dataset, i);
        ck_ok(cdpp_dataset_add(
            result, window, moved_points(&arena, motion, window->dimension, points, count), count));
        cdpp_window_free(window);
    }
    dpp_arena_free(&arena);
    return result;
}

/* Multiplies the part of a planar point that lies along the angle. */
static void stretch(double *point, double ratio, double angle)
{
    double gain = (ratio - 1) * (point[0] * cos(angle) + point[1] * sin(angle));
    point[0] += gain * cos(angle);
    point[1] += gain * sin(angle);
}

cdpp_dataset *stretched_pattern(double points, double ratio, double degrees, uint64_t seed)
{
    const double angle = degrees * DPP_PI / 180, intensity = points * ratio;
    double corners[] = {0, 0, 1, 0, 1, 1, 0, 1};
    cdpp_rng rng = dpp_rng_seeded(seed);
    cdpp_window *narrow, *box = unit_box(2);
    cdpp_likelihood_fit *model;
    cdpp_sampler *sampler;
    cdpp_dataset *drawn, *stretched;
    for (size_t i = 0; i < 4; i++)
        stretch(corners + 2 * i, 1 / ratio, angle);
    ck_ok(cdpp_window_create_polygon(corners, (size_t[]){4}, 1, &narrow));
    ck_ok(cdpp_likelihood_fit_create_family(CDPP_FAMILY_BESSEL, intensity,
                                            sqrt(0.9 / DPP_PI / intensity), 0, narrow, &model));
    ck_ok(cdpp_sampler_create(model, NULL, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, 1, NULL, &drawn));

    size_t count = cdpp_dataset_pattern_size(drawn, 0);
    double *places = calloc(2 * count + 1, sizeof *places);
    memcpy(places, cdpp_dataset_points(drawn, 0), 2 * count * sizeof *places);
    for (size_t i = 0; i < count; i++)
        stretch(places + 2 * i, ratio, angle);
    ck_ok(cdpp_dataset_create(&stretched));
    ck_ok(cdpp_dataset_add(stretched, box, places, count));

    free(places);
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_likelihood_fit_free(model);
    cdpp_window_free(box);
    cdpp_window_free(narrow);
    return stretched;
}

cdpp_window *holed_polygon(void)
{
    static const double vertices[] = {0, 0, 1, 0,   1,   0.6,  0.6,  0.65, 0.55,
                                      1, 0, 1, 0.2, 0.2, 0.45, 0.25, 0.3,  0.5};
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_polygon(vertices, (size_t[]){6, 3}, 2, &window));
    return window;
}

cdpp_window *coastline(size_t vertices, double roughness)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    double *ring = calloc(2 * vertices, sizeof *ring);
    for (size_t i = 0; i < vertices; i++) {
        double angle = 2 * DPP_PI * (double)i / (double)vertices;
        double radius = (0.4 + 0.07 * sin(5 * angle) + 0.03 * cos(23 * angle)) *
                        (1 - roughness * cdpp_rng_uniform(&rng));
        ring[2 * i] = 0.5 + radius * cos(angle);
        ring[2 * i + 1] = 0.5 + radius * sin(angle);
    }
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_polygon(ring, &vertices, 1, &window));
    free(ring);
    return window;
}

cdpp_likelihood_fit *fit_as(const cdpp_dataset *dataset, cdpp_model model, cdpp_trend trend)
{
    cdpp_options *options = NULL;
    cdpp_likelihood_fit *fit = NULL;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, model));
    ck_ok(cdpp_options_set_trend(options, trend));
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    cdpp_options_free(options);
    return fit;
}

double mean_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset)
{
    size_t count = cdpp_dataset_pattern_count(dataset);
    double *scores = calloc(count, sizeof *scores), sum = 0;
    ck_ok(cdpp_likelihood_fit_score(fit, dataset, NULL, scores, NULL));
    for (size_t i = 0; i < count; i++)
        sum += scores[i];
    free(scores);
    return sum / (double)count;
}

bool has_warning(const cdpp_likelihood_fit *fit, cdpp_warning warning)
{
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        if (cdpp_likelihood_fit_warning(fit, i) == warning)
            return true;
    return false;
}
