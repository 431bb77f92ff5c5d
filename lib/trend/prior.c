#include "trend/prior.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "trend/regressor.h"

#include <stdlib.h>

/* Of the Matern covariance. */
static const double smoothness = 6;

/* The mixture's lengths fall by equal ratios from half the packed box, to where the fastest wave
 * turns through this many radians in one. */
static const double longest_length = 0.5, length_ratio = 1.4, least_radians = 1.4;

/* Its sizes rise by equal ratios, from this many standard errors of the log count to a size that
 * empties most of a window. */
static const double least_errors = 1, size_ratio = 1.6, largest_size = 5;

/* A wave is left out if its prior variance is below this fraction of its error's. */
static const double negligible_variance = 0.01;

/* A prior is left out if its evidence is this many nats below the best. */
static const double negligible_nats = 3;

cdpp_status dpp_waves_list(const struct lattice *lattice, struct arena *arena, struct waves *waves)
{
    size_t d = lattice->dimension, size = product_of(lattice->cosines, d);
    double longest = 0, limit = INFINITY;
    for (size_t k = 0; k < d; k++)
        longest = greater(longest, lattice->rulers[k].length);
    for (size_t k = 0; k < d; k++)
        limit = lesser(limit, longest * cosine_frequency(&lattice->rulers[k], lattice->cosines[k]));
    *waves = (struct waves){NEW(arena, struct wave, size), 0, d};
    TRY(arena->status);
    for (size_t i = 1; i < size; i++) {
        struct wave wave = {.norm = 1, .index = i};
        for (size_t k = d, rest = i; k-- > 0; rest /= lattice->cosines[k]) {
            wave.orders[k] = rest % lattice->cosines[k];
            wave.frequency = hypot(wave.frequency,
                                   longest * cosine_frequency(&lattice->rulers[k], wave.orders[k]));
            wave.norm /= wave.orders[k] ? 2 : 1;
        }
        if (wave.frequency < limit * (1 - 1e-6))
            waves->items[waves->count++] = wave;
    }
    qsort(waves->items, waves->count, sizeof *waves->items, compare_numbers);
    return CDPP_OK;
}

/* Matern's spectral density, (1 + (2 pi w length)^2 / (2 nu))^-(nu + d/2), scaled to the size. */
void dpp_prior_variances(struct waves waves, struct wave_prior prior, double *variances)
{
    double length = exp(prior.log_length), sum = 0;
    for (size_t j = 0; j < waves.count; j++) {
        double radians = 2 * DPP_PI * waves.items[j].frequency * length;
        double density =
            pow(1 + square(radians) / (2 * smoothness), -smoothness - (double)waves.dimension / 2);
        variances[j] = density / waves.items[j].norm;
        sum += density;
    }
    dpp_matrix_scale(matrix_over(variances, 1, waves.count), exp(2 * prior.log_size) / sum);
}

struct search {
    struct linearised likelihood;
    double *variances; /* at a size of 1 */
    struct matrix room;
    double log_least_size;
    int sizes;

    double best, log_sum; /* of the evidences so far */
    struct wave_prior mean;
};

/* With prior variances V, score g and precision H, the log evidence is
 *
 *     (g^T (H + V^-1)^-1 g - log det (I + V H)) / 2. */
static double log_evidence_at(const struct search *search, double log_size)
{
    struct matrix precision = search->likelihood.precision;
    double scale = exp(2 * log_size), log_determinant = 0;
    size_t count = precision.rows;
    while (count > 1 &&
           scale * search->variances[count - 1] * row_of(precision, count - 1)[count - 1] <
               negligible_variance)
        count--;
    struct matrix factor = matrix_over(search->room.data, count, count);
    struct matrix score = matrix_over(row_of(factor, count), 1, count);
    dpp_matrix_copy(block_of(precision, 0, 0, count, count), factor);
    for (size_t j = 0; j < count; j++) {
        row_of(factor, j)[j] += 1 / (scale * search->variances[j]);
        log_determinant += log(scale * search->variances[j]);
        score.data[j] = search->likelihood.score[j];
    }
    if (!dpp_cholesky(factor))
        return -INFINITY;
    dpp_triangular_solve(factor, TRANSPOSED, ON_RIGHT, score);
    log_determinant += dpp_cholesky_log_determinant(factor);
    return (dpp_dot(score.data, score.data, count) - log_determinant) / 2;
}

static double visit(struct search *search, int size, double log_length)
{
    double log_size = search->log_least_size + size * log(size_ratio);
    double value = log_evidence_at(search, log_size);
    if (!isfinite(value))
        return -INFINITY;
    search->best = greater(search->best, value);
    search->log_sum = log_add(search->log_sum, value);
    double weight = exp(value - search->log_sum);
    search->mean.log_size += weight * (log_size - search->mean.log_size);
    search->mean.log_length += weight * (log_length - search->mean.log_length);
    return value;
}

/* Walks up and down the sizes from `start`, until the evidence is falling and negligible. Returns
 * the best size. */
static int visit_sizes(struct search *search, int start, double log_length)
{
    double at_start = visit(search, start, log_length), best = at_start;
    int best_size = start;
    for (int step = -1; step <= 1; step += 2) {
        double before = at_start;
        for (int size = start + step; size >= 0 && size < search->sizes; size += step) {
            double value = visit(search, size, log_length);
            best_size = value > best ? size : best_size;
            best = greater(best, value);
            if (value <= before && value < search->best - negligible_nats)
                break;
            before = value;
        }
    }
    return best_size;
}

cdpp_status dpp_prior_choose(struct waves waves, struct linearised likelihood,
                             const struct job *job, struct arena *scratch, struct wave_prior *prior,
                             double *log_evidence)
{
    double least_size = least_errors / sqrt(likelihood.points);
    double shortest = least_radians / (2 * DPP_PI * waves.items[waves.count - 1].frequency);
    int lengths = 1 + (int)greater(log(longest_length / shortest) / log(length_ratio), 0);
    struct search search = {.likelihood = likelihood,
                            .variances = NEW(scratch, double, waves.count),
                            .room = dpp_matrix_new(scratch, waves.count + 1, waves.count),
                            .log_least_size = log(least_size),
                            .sizes = 1 + (int)(log(largest_size / least_size) / log(size_ratio)),
                            .best = -INFINITY,
                            .log_sum = -INFINITY};
    TRY(scratch->status);
    for (int i = 0, size = 0; i < lengths; i++) {
        double log_length = log(longest_length) - i * log(length_ratio);
        TRY(dpp_job_poll(job));
        dpp_prior_variances(waves, (struct wave_prior){0, log_length}, search.variances);
        size = visit_sizes(&search, size, log_length);
    }
    *prior = search.mean;
    *log_evidence = search.log_sum - log(lengths * search.sizes);
    return CDPP_OK;
}
