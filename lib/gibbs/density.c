/* With U(X) the energy that the points X add to those that were seen,
 *
 *     log p(X) = sum_i log z(x_i) - U(X) + log Z(the rim, given X) - log Z(the target and the rim).
 *
 * In the data's units each point also gains the logarithm of J times the typical intensity. */
#include "gibbs/density.h"

/* The whole torus has more points than its rim, and takes this part of the variance and the steps.
 */
static const double whole_share = 0.65;

struct energy_sum {
    const struct potential *potential;
    double value;
};

static void add_energy(void *context, size_t ring)
{
    struct energy_sum *sum = context;
    sum->value += sum->potential->energies[ring];
}

static cdpp_status energy_among(const struct integration_request *request, double *energy)
{
    struct arena scratch = {0};
    struct chain chain;
    struct energy_sum sum = {&request->law->potential, 0};
    cdpp_status status = dpp_chain_start(request->torus, request->law, request->fixed, true,
                                         (cdpp_rng){0}, &scratch, &chain);
    if (status == CDPP_OK)
        dpp_chain_pairs(&chain, add_energy, &sum);
    *energy = sum.value;
    return dpp_arena_finish(&scratch, status);
}

/* The log of the sum, over the free points, of the weight that they have with the fixed ones. */
static cdpp_status log_weight(struct integration_request request, double share, cdpp_rng *rng,
                              const struct job *job, struct noisy *weight)
{
    double energy;
    request.error *= sqrt(share);
    request.steps *= share;
    TRY(energy_among(&request, &energy));
    TRY(dpp_log_normaliser(request, rng, job, weight));
    weight->value -= energy;
    return CDPP_OK;
}

static cdpp_status add_activities(const struct density_request *request,
                                  const struct pattern *pattern, double *sum)
{
    const struct habitat *habitat = request->habitat;
    for (size_t i = 0; i < pattern->count; i++) {
        double density, jacobian;
        TRY(dpp_habitat_density(habitat, pattern->points + i * habitat->dimension, &density,
                                &jacobian));
        *sum += log(density * jacobian * habitat->typical) + excess_at(request->law, density);
    }
    return CDPP_OK;
}

static cdpp_status score(struct density_request request, struct patterns patterns, cdpp_rng *rng,
                         const struct job *job, struct arena *scratch, struct noisy *scores)
{
    struct gibbs_torus torus;
    struct noisy whole, rim;
    struct pattern fixed[2] = {request.seen};
    TRY(dpp_torus_around(request.habitat, patterns.items->window, request.seen.window, job, scratch,
                         &torus));
    double points = (double)dpp_patterns_total(patterns) / (double)patterns.count;
    struct integration_request integration = {
        &torus,       request.law,      {fixed, 1},
        false,        request.lifetime, request.error * fmax(points / 100, 1),
        request.steps};
    TRY(log_weight(integration, whole_share, rng, job, &whole));
    integration.fixed.count = 2;
    integration.clamped = true;
    for (size_t i = 0; i < patterns.count; i++) {
        fixed[1] = patterns.items[i];
        TRY(log_weight(integration, 1 - whole_share, rng, job, &rim));
        TRY(add_activities(&request, &fixed[1], &scores[i].value));
        scores[i].value += rim.value - whole.value;
        scores[i].variance += rim.variance + whole.variance;
    }
    return CDPP_OK;
}

cdpp_status dpp_gibbs_log_density(struct density_request request, struct patterns patterns,
                                  cdpp_rng *rng, const struct job *job, struct noisy *scores)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, score(request, patterns, rng, job, &scratch, scores));
}
