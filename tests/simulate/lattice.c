/* What a torus gets wrong, worked out exactly. Lengths are in mean spacings. */
#include "harness/harness.h"

#include "sampler/lattice.h"
#include "support/numbers.h"

#include <math.h>

static struct spectrum family(size_t dimension, cdpp_family which, double alpha, double shape)
{
    struct spectrum spectrum;
    ck_ok(dpp_spectrum_family(dimension, which, 1, alpha, shape, &spectrum));
    return spectrum;
}

/* The same weight for balls of these volumes. */
static struct spectrum mixture(size_t dimension, double first, double second)
{
    struct spectrum spectrum = {.dimension = dimension, .ball_count = 2};
    for (size_t j = 0; j < 2; j++) {
        spectrum.radii[j] =
            pow((j ? second : first) / unit_ball_volume(dimension), 1.0 / dimension);
        spectrum.weights[j] = 1 / (first + second);
    }
    return spectrum;
}

/* The torus's kernel at distances x[0], x[1], ... along the first axis. */
static void torus_kernel(const struct spectrum *spectrum, const struct frequency_lattice *lattice,
                         const double *x, size_t count, double *kernel)
{
    double reach = dpp_spectrum_band_limit(spectrum, 1e-8),
           volume = lattice->sides[0] * lattice->sides[1] * lattice->sides[2];
    int ends[3] = {0};
    for (size_t k = 0; k < spectrum->dimension; k++)
        ends[k] = (int)(reach * lattice->sides[k]) + 1;
    memset(kernel, 0, count * sizeof *kernel);
    for (int a = -ends[0]; a <= ends[0]; a++) {
        double u = (a + lattice->shifts[0]) / lattice->sides[0], sum = 0;
        for (int b = -ends[1]; b <= ends[1]; b++)
            for (int c = -ends[2]; c <= ends[2]; c++)
                sum += dpp_spectrum_density(
                    spectrum, sqrt(u * u + square((b + lattice->shifts[1]) / lattice->sides[1]) +
                                   square((c + lattice->shifts[2]) / lattice->sides[2])));
        for (size_t i = 0; i < count; i++)
            kernel[i] += sum / volume * cos(2 * DPP_PI * u * x[i]);
    }
}

static void check_errors(struct spectrum spectrum, double side, double allowed)
{
    enum {
        STEPS = 100
    };
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct lattices lattices;
    ck_ok(dpp_lattices_choose(&spectrum, (double[]){side, side, side}, &job, &lattices));

    double x[STEPS + 1], kernel[STEPS + 1], pairs[STEPS + 1] = {0}, intensity = 0, worst = 0;
    for (size_t i = 0; i <= STEPS; i++)
        x[i] = side * i / STEPS;
    for (const struct frequency_lattice *lattice = lattices.items;
         lattice < lattices.items + lattices.count; lattice++) {
        torus_kernel(&spectrum, lattice, x, STEPS + 1, kernel);
        intensity += lattice->chance * kernel[0];
        for (size_t i = 0; i <= STEPS; i++)
            pairs[i] += lattice->chance * (square(kernel[0]) - square(kernel[i]));
    }
    for (size_t i = 0; i <= STEPS; i++)
        worst = fmax(worst, fabs(pairs[i] - 1 + square(dpp_spectrum_kernel(&spectrum, x[i]))));
    ck_assert_double_eq_tol(intensity, 1, 1e-4);
    ck_assert_double_lt(worst, allowed);
}

START_TEST(a_short_kernel_is_right_to_the_opposite_edge)
{
    check_errors(family(_i, CDPP_FAMILY_GAUSS, 0.5, 0), 8, 2e-4);
    check_errors(family(_i, CDPP_FAMILY_GAUSS, 0.5, 0), 0.3, 2e-4);
    check_errors(family(_i, CDPP_FAMILY_CAUCHY, 0.4, 1), 6, 2e-4);
}
END_TEST

/* The worst case: eigenfunctions serve for such small windows. */
START_TEST(a_step_in_the_spectrum_is_nearly_right)
{
    const double sides[] = {300, 20, 8};
    check_errors(mixture(_i, 1, 1.000001), sides[_i - 1], 2e-3);
    check_errors(mixture(_i, 0.8, 4), sides[_i - 1] / 2, 2e-3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_short_kernel_is_right_to_the_opposite_edge, 1, 4);
    tcase_add_loop_test(tests, a_step_in_the_spectrum_is_nearly_right, 1, 4);
}
