/* The eigenfunctions are Hartley's, cos(2 pi (w . x - 1/8)) for each frequency w of the lattice,
 * with eigenvalue s(w). They are real, and those of w and -w add up to a stationary kernel. */
#include "sampler/torus.h"

#include "sampler/projection.h"
#include "sampler/waves.h"
#include "support/vector.h"

#include <math.h>
#include <string.h>

/* The modes that one draw has selected. */
struct selected_modes {
    struct proposer proposer;
    double gain;
    const struct frequency_lattice *lattice;
    double (*frequencies)[3];
    size_t count, capacity;
    struct matrix axes; /* the same, with an axis to a row */
};

VECTORISED static void evaluate(struct matrix axes, const double x[3], double *restrict values)
{
    const double *u = row_of(axes, 0), *v = row_of(axes, 1), *w = row_of(axes, 2);
    for (size_t i = 0; i < axes.columns; i++)
        values[i] = wave(u[i] * x[0] + v[i] * x[1] + w[i] * x[2] - 0.125);
}

/* |Phi|^2 / n is an even mixture of the squared modes, and each of those is at most 1. */
static cdpp_status propose(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                           struct matrix points, struct matrix values)
{
    const struct selected_modes *waves = (const struct selected_modes *)proposer;
    for (size_t i = 0; i < points.rows; i++) {
        const double *w = waves->frequencies[dpp_rng_index(rng, waves->count)];
        double x[3] = {0};
        do
            for (size_t k = 0; k < points.columns; k++)
                row_of(points, i)[k] = x[k] =
                    (cdpp_rng_uniform(rng) - 0.5) * waves->lattice->sides[k];
        while (cdpp_rng_uniform(rng) >=
               square(wave(w[0] * x[0] + w[1] * x[1] + w[2] * x[2] - 0.125)));
        evaluate(waves->axes, x, row_of(values, i));
    }
    return dpp_job_poll(job);
}

/* The number of failures before a success. */
static double gap(cdpp_rng *rng, double chance)
{
    return chance > 0 ? floor(log1p(-cdpp_rng_uniform(rng)) / log1p(-chance)) : INFINITY;
}

/* Selects each mode of a shell with probability s(w), without visiting them all: it leaps through
 * the shell's bounding box at the rate of the shell's largest s, and thins what it lands on. */
static cdpp_status select_shell(const struct torus *torus, size_t shell, cdpp_rng *rng,
                                struct arena *scratch, struct selected_modes *waves)
{
    const struct frequency_lattice *lattice = waves->lattice;
    double inner = torus->radii[shell], outer = torus->radii[shell + 1];
    double top = dpp_spectrum_density(&torus->spectrum, inner), rate = fmin(waves->gain * top, 1);
    double counts[3] = {1, 1, 1};
    for (size_t k = 0; k < torus->spectrum.dimension; k++)
        counts[k] =
            2 * (floor(outer * lattice->sides[k] - lattice->shifts[k]) + lattice->shifts[k]) + 1;

    double index = gap(rng, rate);
    while (index < counts[0] * counts[1] * counts[2]) {
        double w[3], rest = index;
        for (size_t k = 0; k < 3; k++) {
            double next = floor(rest / counts[k]);
            w[k] = (rest - next * counts[k] - (counts[k] - 1) / 2) / lattice->sides[k];
            rest = next;
        }
        double radius = sqrt(w[0] * w[0] + w[1] * w[1] + w[2] * w[2]);
        if (radius >= inner && radius < outer &&
            top * cdpp_rng_uniform(rng) < dpp_spectrum_density(&torus->spectrum, radius)) {
            waves->frequencies = dpp_arena_grow(scratch, waves->frequencies, &waves->capacity,
                                                waves->count + 1, sizeof w);
            TRY(scratch->status);
            memcpy(waves->frequencies[waves->count++], w, sizeof w);
        }
        index += 1 + gap(rng, rate);
    }
    return CDPP_OK;
}

cdpp_status dpp_torus_draw(const struct torus *torus, double gain, cdpp_rng *rng,
                           const struct job *job, struct arena *scratch, struct matrix *points)
{
    struct selected_modes waves = {
        .proposer = {propose}, .gain = gain, .lattice = dpp_lattices_pick(&torus->lattices, rng)};
    for (size_t shell = 0; shell < torus->shell_count; shell++)
        TRY(select_shell(torus, shell, rng, scratch, &waves));
    waves.axes = dpp_matrix_new(scratch, 3, waves.count);
    *points = dpp_matrix_new(scratch, waves.count, torus->spectrum.dimension);
    TRY(scratch->status);
    dpp_matrix_transpose(matrix_over((double *)waves.frequencies, waves.count, 3), waves.axes);

    return dpp_projection_draw(&waves.proposer, rng, job, scratch, *points);
}

/* Doubles can number the modes within this radius, and hold their phases. */
static bool is_countable(const struct torus *torus, double radius)
{
    double modes = 1;
    for (size_t k = 0; k < torus->spectrum.dimension; k++) {
        double along = 2 * radius * torus->lattices.longest[k] + 1;
        if (along > 1e10)
            return false;
        modes *= along;
    }
    return modes < 1e15;
}

/* Returns the mass of the spectrum that the shells leave out. */
static double lay_shells(struct torus *torus)
{
    const double growth = 1.4, negligible = 1e-12;
    const struct spectrum *spectrum = &torus->spectrum;
    double mass = dpp_spectrum_mass_above(spectrum, 0), left = mass;
    /* So that half of the modes in the first shell, or more, are selected at its rate. */
    double outer =
        fmax(dpp_spectrum_band_limit(spectrum, dpp_spectrum_density(spectrum, 0) / 2), 1e-3);
    while (left > negligible * mass && torus->shell_count < DPP_MAX_SHELLS &&
           is_countable(torus, outer)) {
        torus->radii[++torus->shell_count] = outer;
        left = dpp_spectrum_mass_above(spectrum, outer);
        outer *= growth;
    }
    return left;
}

cdpp_status dpp_torus_prepare(const struct spectrum *spectrum, const double *sides,
                              const struct job *job, struct torus *torus)
{
    *torus = (struct torus){.spectrum = *spectrum};
    TRY(dpp_lattices_choose(spectrum, sides, job, &torus->lattices));
    torus->tail = lay_shells(torus);
    return CDPP_OK;
}
