#include "gibbs/fluid.h"

#include <string.h>

enum {
    TUNING_ROUNDS = 8,
    SWEEPS_PER_ROUND = 20,
    SAMPLES = 200,
    SWEEPS_PER_SAMPLE = 6,
    SLICES = 8 /* of a shell, over which exp(-phi) is summed */
};

/* By dimension. The torus is at least twice as wide as the shells reach. */
static const double volumes[] = {300, 300, 512};

/* In a core no pair is seen, and y is carried inwards, with the weight of so many pairs. */
static const double carried_pairs = 30;

/* Over this last part of the shells g - 1 is faded out. */
static const double fading = 0.25;

struct census {
    double counts[3]; /* the sums of 1, n and n^2 */
    double pairs[DPP_SHELLS];
};

static cdpp_status count_points(struct chain *chain, size_t sweeps, const struct job *job,
                                struct census *census)
{
    for (size_t i = 0; i < sweeps; i++) {
        TRY(dpp_chain_run(chain, 1, job));
        census->counts[0]++;
        census->counts[1] += (double)chain->count;
        census->counts[2] += square((double)chain->count);
    }
    return CDPP_OK;
}

static double mean_count(const struct census *census)
{
    return fmax(census->counts[1] / census->counts[0], 1);
}

/* d log n / d log z is the dispersion, which is near 1 / (1 + 2 excess) for any repulsion. */
static cdpp_status tune(struct chain *chain, const struct job *job)
{
    bool mixed;
    TRY(dpp_chain_mix(chain, job, &mixed));
    for (size_t round = 0; round < TUNING_ROUNDS; round++) {
        struct census census = {0};
        TRY(count_points(chain, SWEEPS_PER_ROUND, job, &census));
        double stiffness = 1 + 2 * fmax(chain->top + chain->offset, 0);
        chain->offset += stiffness * log(torus_volume(chain->torus) / mean_count(&census)) * 2 /
                         (double)(round + 2);
    }
    return CDPP_OK;
}

static void count_pairs(const struct chain *chain, struct spot *places, struct census *census)
{
    size_t count = 0;
    float per_ring =
        (float)(dpp_potential_reach(chain->torus->habitat.dimension) / DPP_RINGS / DPP_SHELL_WIDTH);
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        for (size_t i = 0; i < chain->counts[c]; i++)
            places[count++] = bodies_in(chain, c)[i].place;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++) {
            float shell = per_ring * rings_between(chain, places[i], places[j]);
            if (shell < DPP_SHELLS)
                census->pairs[(int32_t)shell]++;
        }
}

/* `pairs` is how many independent points would have had, for each unit of volume around one. */
static void find_cavity(const struct potential *potential, const struct census *census,
                        double pairs, struct fluid *fluid)
{
    double outer = 1, width = DPP_SHELL_WIDTH / SLICES;
    for (size_t s = DPP_SHELLS; s-- > 0;) {
        double allowed = 0;
        for (size_t i = 0; i < SLICES; i++) {
            double r = ((double)(s * SLICES + i) + 0.5) * width;
            allowed += pairs * sphere_area(potential->dimension, r) * width *
                       exp(-dpp_potential_at(potential, r));
        }
        outer = fluid->cavity[s] =
            fmin((census->pairs[s] + carried_pairs) / (allowed + carried_pairs / outer),
                 DPP_HIGHEST_CAVITY);
    }
}

/* With x the integral of 1 - exp(-phi) over space, the dispersion lies between its value at a low
 * density, 1 - x, and the 1 / (1 + x) of the second virial. That holds a weak potential's far more
 * tightly than the counts do. */
static double bound_dispersion(const struct potential *potential, double measured)
{
    size_t d = potential->dimension;
    double x = 0, width = dpp_potential_reach(d) / DPP_RINGS;
    for (size_t ring = 0; ring < DPP_RINGS; ring++)
        x -= expm1(-potential->energies[ring]) * sphere_area(d, ring_middle(d, ring)) * width;
    return clamp(measured, fmax(1 - x, 0), 1 / (1 + x));
}

static cdpp_status measure(const struct gibbs_law *law, double effort, cdpp_rng rng,
                           const struct job *job, struct arena *scratch, struct fluid *fluid)
{
    size_t d = law->potential.dimension, samples = (size_t)(effort * SAMPLES);
    struct gibbs_torus torus;
    struct chain chain;
    struct census census = {0};
    TRY(dpp_torus_bare(d, volumes[d - 1], scratch, &torus));
    TRY(dpp_chain_start(&torus, law, (struct patterns){0}, false, rng, scratch, &chain));
    struct spot *places = NEW(scratch, struct spot, torus.cell_count * chain.capacity);
    TRY(scratch->status);
    TRY(tune(&chain, job));
    chain.deaths = 0;
    for (size_t i = 0; i < samples; i++) {
        TRY(count_points(&chain, SWEEPS_PER_SAMPLE, job, &census));
        count_pairs(&chain, places, &census);
    }
    double mean = mean_count(&census);
    fluid->dispersion = bound_dispersion(
        &law->potential, (census.counts[2] / census.counts[0] - square(mean)) / mean);
    fluid->lifetime = census.counts[1] / (double)(chain.deaths + 1);
    find_cavity(&law->potential, &census, (double)samples * square(mean) / 2 / torus_volume(&torus),
                fluid);
    return CDPP_OK;
}

cdpp_status dpp_fluid_measure(const struct gibbs_law *law, double effort, cdpp_rng rng,
                              const struct job *job, struct fluid *fluid)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, measure(law, effort, rng, job, &scratch, fluid));
}

double dpp_fluid_correlation(const struct fluid *fluid, const struct potential *potential, double r)
{
    double position = r / DPP_SHELL_WIDTH;
    if (!(position < DPP_SHELLS))
        return 1;
    double at = clamp(position - 0.5, 0, DPP_SHELLS - 1);
    size_t below = min_size((size_t)at, DPP_SHELLS - 2);
    const double *y = fluid->cavity + below;
    double g = exp(-dpp_potential_at(potential, r)) * (y[0] + (at - (double)below) * (y[1] - y[0]));
    return 1 + (g - 1) * fmin((1 - position / DPP_SHELLS) / fading, 1);
}
