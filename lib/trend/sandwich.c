#include "trend/sandwich.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "support/special.h"

enum {
    FREQUENCY_STEPS = 24,
    DISTANCE_STEPS = 120
};

/* These three are in mean spacings. The transform of K^2 for the most repulsive DPP ends just short
 * of the first, in cycles; 98% of K^2 lies within the second; and a box that is longer than the
 * window by the third keeps the window's mirror images from repelling it. */
static const double highest_frequency = 1.25, longest_distance = 10, padding = 4;

/* The sum stops at this multiple of the orders of a smooth trend's cosines, over the lattice.
 * Beyond that the terms have only their steps at the border. */
static const double followed_orders = 1.75;

/* No fitted repulsion is trusted to take away more than this fraction of a variance. */
static const double most_strength = 0.95;

/* The mean of cos(x w_1) over the unit sphere. */
static double sphere_wave(size_t dimension, double x)
{
    return dimension == 1 ? cos(x) : dimension == 2 ? j0(x) : dpp_ball_wave(1, x);
}

/* One less the structure factor: the transform of K^2 / rho, at equal steps of frequency. */
static void tabulate_lack(struct repulsion repulsion, double spacing, double *lack)
{
    struct spectrum local = dpp_spectrum_in_units(repulsion.spectrum, spacing);
    double step = longest_distance / DISTANCE_STEPS;
    for (int i = 0; i < DISTANCE_STEPS; i++) {
        double r = (i + 0.5) * step;
        double mass =
            square(dpp_spectrum_kernel(&local, r)) * sphere_area(local.dimension, r) * step;
        for (int j = 0; j <= FREQUENCY_STEPS; j++)
            lack[j] += mass * sphere_wave(local.dimension,
                                          2 * DPP_PI * r * highest_frequency * j / FREQUENCY_STEPS);
    }
}

static double lack_at(const double *lack, double frequency)
{
    double place = frequency / highest_frequency * FREQUENCY_STEPS;
    if (!(place < FREQUENCY_STEPS))
        return 0;
    size_t j = (size_t)place;
    return clamp(lack[j] + (place - (double)j) * (lack[j + 1] - lack[j]), 0, most_strength);
}

/* A cosine's weight is the lack at its frequency, over its squared norm. Sides are in spacings. */
static void weigh_cosines(size_t d, const double *lack, const size_t *counts, const double *sides,
                          double *amplitudes)
{
    for (size_t i = 0; i < product_of(counts, d); i++) {
        double frequency = 0, norm = 1;
        for (size_t k = d, rest = i; k-- > 0; rest /= counts[k]) {
            frequency += square((double)(rest % counts[k]) / (2 * sides[k]));
            norm *= rest % counts[k] ? sides[k] / 2 : sides[k];
        }
        amplitudes[i] = sqrt(lack_at(lack, sqrt(frequency)) / norm);
    }
}

cdpp_status dpp_sandwich_create(const struct regression_problem *problem, size_t terms,
                                struct sandwich *sandwich)
{
    *sandwich = (struct sandwich){.problem = problem};
    TRY(dpp_problem_lattice(problem, &sandwich->lattice, &sandwich->offsets));
    const struct lattice *lattice = sandwich->lattice;
    size_t d = lattice->dimension, counts[3];
    double spacing = pow(problem->request->repulsion.intensity, -1 / (double)d);
    double sides[3], spans[3], lack[FREQUENCY_STEPS + 1] = {0}, room = (double)(terms + 1);
    for (size_t k = 0; k < d; k++) {
        sides[k] = lattice->rulers[k].length / spacing + padding;
        spans[k] = sides[k] / (sides[k] - padding);
        counts[k] = (size_t)ceil(fmin(2 * highest_frequency * sides[k],
                                      spans[k] * followed_orders * (double)lattice->cosines[k]));
        room *= (double)max_size(counts[k], lattice->cells.sides[k]);
    }
    struct arena *scratch = problem->scratch;
    TRY(dpp_job_afford(problem->job, 4 * room, "the trend", "use a simpler one"));
    TRY(dpp_transform_create(lattice, counts, spans, terms + 1, scratch, &sandwich->transform));
    sandwich->amplitudes = NEW(scratch, double, product_of(counts, d));
    sandwich->means = NEW(scratch, double, terms);
    sandwich->weighted = matrix_over(sandwich->transform.room[1], lattice->size, terms + 1);
    TRY(scratch->status);
    tabulate_lack(problem->request->repulsion, spacing, lack);
    weigh_cosines(d, lack, counts, sides, sandwich->amplitudes);
    return CDPP_OK;
}

/* Sets the terms' means over a stratum, and returns what turns the shape into p there. */
static double find_means(const struct sandwich *sandwich, struct stratum stratum,
                         struct matrix terms, const double *shape)
{
    const struct regression_problem *problem = sandwich->problem;
    double mass = 0, *masses = sandwich->weighted.data;
    for (size_t c = 0; c < terms.rows; c++) {
        double volume = 0;
        for (size_t g = stratum.first; g < stratum.first + stratum.count; g++)
            volume += problem->replicates[g] * row_of(sandwich->lattice->volumes, g)[c];
        mass += masses[c] = volume * sandwich->offsets[c] * shape[c];
    }
    dpp_multiply_vector(1 / mass, terms, TRANSPOSED, masses, 0, sandwich->means);
    return stratum.points / (mass * problem->request->repulsion.intensity);
}

/* Where the offset is J, there are J times as many points and each lacks as many neighbours, so the
 * terms are weighted by sqrt(J) p. Volumes are in spacings. */
static void weigh_terms(const struct sandwich *sandwich, size_t group, struct matrix terms,
                        const double *shape, double scale)
{
    const double *volumes = row_of(sandwich->lattice->volumes, group);
    for (size_t c = 0; c < terms.rows; c++) {
        double *row = row_of(sandwich->weighted, c);
        double weight = row[0] = volumes[c] * sandwich->problem->request->repulsion.intensity *
                                 sqrt(sandwich->offsets[c]) * lesser(scale * shape[c], 1);
        for (size_t j = 0; j < terms.columns; j++)
            row[1 + j] = weight * (row_of(terms, c)[j] - sandwich->means[j]);
    }
}

cdpp_status dpp_sandwich_deficit(const struct sandwich *sandwich, struct matrix terms,
                                 const double *shape, struct matrix deficit)
{
    const struct regression_problem *problem = sandwich->problem;
    dpp_matrix_zero(deficit);
    for (const struct stratum *s = problem->strata; s < problem->strata + problem->stratum_count;
         s++) {
        double scale = find_means(sandwich, *s, terms, shape);
        for (size_t g = s->first; g < s->first + s->count; g++) {
            TRY(dpp_job_poll(problem->job));
            weigh_terms(sandwich, g, terms, shape, scale);
            struct matrix waves = dpp_transform_analyse(&sandwich->transform, sandwich->weighted);
            dpp_matrix_scale_columns(waves, sandwich->amplitudes);
            dpp_multiply_self(problem->replicates[g], waves, PLAIN, 1, deficit);
        }
    }
    return CDPP_OK;
}

bool dpp_sandwich_root(struct matrix information, struct matrix deficit, struct matrix root)
{
    dpp_matrix_scale(deficit, -1);
    for (size_t j = 0; j < deficit.rows; j++)
        dpp_add_scaled(1, row_of(information, j), row_of(deficit, j), j + 1);
    if (!dpp_cholesky(deficit)) {
        dpp_matrix_copy(information, deficit);
        if (!dpp_cholesky(deficit))
            return false;
    }
    dpp_matrix_copy(information, root);
    dpp_matrix_mirror(root);
    dpp_triangular_solve(deficit, PLAIN, ON_LEFT, root);
    return true;
}
