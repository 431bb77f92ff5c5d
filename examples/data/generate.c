/* Makes the quick start's data, which are synthetic: an island with a lake, and trees that keep
 * apart and thin out to the north-east.
 *
 *     generate window > island.wkt; generate trees > island.csv
 */
#include <cdpp/cdpp.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    COAST = 120,
    SHORE = 40
};

/* A closed curve whose radius wavers about `radius`, to a tenth of a metre. */
static void trace_ring(double x, double y, double radius, double phase, size_t count, double *ring)
{
    for (size_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * (double)i / (double)count, turn = angle + phase;
        double r = radius * (1 + 0.07 * sin(2 * turn) + 0.09 * cos(3 * turn) +
                             0.04 * sin(5 * turn + 1) + 0.015 * cos(8 * turn));
        ring[2 * i] = round(10 * (x + 1.1 * r * cos(angle))) / 10;
        ring[2 * i + 1] = round(10 * (y + r * sin(angle))) / 10;
    }
}

static void print_window(const cdpp_window *window)
{
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++) {
        const double *vertices = cdpp_window_ring(window, ring);
        size_t size = cdpp_window_ring_size(window, ring);
        fputs(ring == 0 ? "POLYGON ((" : ",\n(", stdout);
        for (size_t i = 0; i < size; i++)
            printf("%g %g,%c", vertices[2 * i], vertices[2 * i + 1], i % 7 == 6 ? '\n' : ' ');
        printf("%g %g)", vertices[0], vertices[1]);
    }
    puts(")");
}

/* A Bessel DPP of 0.011 trees per square metre, each kept with a log-linear probability. */
static int print_trees(const cdpp_window *window)
{
    cdpp_likelihood_fit *model = NULL;
    cdpp_sampler *sampler = NULL;
    cdpp_rng *rng = NULL;
    cdpp_dataset *trees = NULL;
    int failed =
        cdpp_likelihood_fit_create_family(CDPP_FAMILY_BESSEL, 0.011, 5.0, 1, window, &model) ||
        cdpp_sampler_create(model, NULL, NULL, &sampler) || cdpp_rng_create(1, &rng) ||
        cdpp_sampler_draw(sampler, rng, 1, NULL, &trees);

    puts("x (m),y (m)");
    const double *tree = cdpp_dataset_points(trees, 0);
    for (size_t i = 0; i < cdpp_dataset_pattern_size(trees, 0); i++, tree += 2)
        if (cdpp_rng_uniform(rng) < exp(0.25 - 0.006 * tree[0] - 0.003 * tree[1]))
            printf("%.2f,%.2f\n", tree[0], tree[1]);

    cdpp_dataset_free(trees);
    cdpp_rng_free(rng);
    cdpp_sampler_free(sampler);
    cdpp_likelihood_fit_free(model);
    return failed;
}

int main(int argc, char **argv)
{
    if (argc != 2 || (strcmp(argv[1], "window") != 0 && strcmp(argv[1], "trees") != 0)) {
        fputs("usage: generate window|trees\n", stderr);
        return 2;
    }
    double vertices[2 * (COAST + SHORE)];
    trace_ring(125, 115, 100, 0.4, COAST, vertices);
    trace_ring(140, 120, 24, 2.0, SHORE, vertices + 2 * COAST);

    cdpp_window *window = NULL;
    int failed =
        cdpp_window_create_polygon(vertices, (size_t[]){COAST, SHORE}, 2, &window) != CDPP_OK;
    if (!failed && strcmp(argv[1], "window") == 0)
        print_window(window);
    else if (!failed)
        failed = print_trees(window);
    if (failed)
        fprintf(stderr, "%s\n", cdpp_last_error());
    cdpp_window_free(window);
    return failed;
}
