#include "sampler/waves.h"

#include "optimise/root.h"
#include "support/vector.h"

/* Doubles still hold the phase of such a wave, and no two points are so close as to tell it from a
 * shorter one. */
static const double highest_frequency = 1e8;

struct quantile {
    const struct spectrum *spectrum;
    double mass;
};

static bool is_below(const void *context, double log_frequency)
{
    const struct quantile *quantile = context;
    return dpp_spectrum_mass_above(quantile->spectrum, exp(log_frequency)) > quantile->mass;
}

/* The last quantile may be infinite, and so stops half a step short. */
void dpp_tail_tabulate(const struct spectrum *spectrum, double cut, struct tail *tail)
{
    *tail = (struct tail){spectrum->dimension, dpp_spectrum_mass_above(spectrum, cut), {cut}};
    struct bracket range = {log(fmax(cut, 1 / highest_frequency)), log(highest_frequency)};
    for (size_t i = 1; tail->mass > 0 && i <= DPP_TAIL_QUANTILES; i++) {
        double above = fmax((double)(DPP_TAIL_QUANTILES - i), 0.5) / DPP_TAIL_QUANTILES;
        struct quantile quantile = {spectrum, above * tail->mass};
        tail->quantiles[i] = exp(dpp_bisect(is_below, &quantile, range, 1e-4, 0).high);
    }
}

cdpp_status dpp_waves_draw(const struct tail *tail, double volume, cdpp_rng *rng,
                           struct arena *arena, struct matrix *waves)
{
    *waves = dpp_matrix_new(arena, 4, dpp_rng_poisson(rng, tail->mass * volume));
    TRY(arena->status);
    for (size_t j = 0; j < waves->columns; j++) {
        const double *ends = tail->quantiles + dpp_rng_index(rng, DPP_TAIL_QUANTILES);
        double radius = ends[0] + cdpp_rng_uniform(rng) * (ends[1] - ends[0]), direction[3];
        dpp_rng_direction(rng, tail->dimension, direction);
        for (size_t k = 0; k < tail->dimension; k++)
            row_of(*waves, k)[j] = radius * direction[k];
        row_of(*waves, 3)[j] = cdpp_rng_uniform(rng);
    }
    return CDPP_OK;
}

VECTORISED static void evaluate(struct matrix waves, const double x[3], double *restrict values)
{
    const double *u = row_of(waves, 0), *v = row_of(waves, 1), *w = row_of(waves, 2);
    const double *phase = row_of(waves, 3);
    for (size_t j = 0; j < waves.columns; j++)
        values[j] = M_SQRT2 * wave(u[j] * x[0] + v[j] * x[1] + w[j] * x[2] + phase[j]);
}

void dpp_waves_evaluate(struct matrix waves, const double x[3], double *values)
{
    evaluate(waves, x, values);
}
