#include "model/model.h"

#include "support/check.h"

#include <math.h>

enum {
    PAIR_BLOCK = 4096 /* pairs at a time, so that memory does not grow with their number */
};

void *dpp_model_create(size_t size, const struct model_operations *operations, cdpp_model kind,
                       const cdpp_window *window)
{
    struct model *model = dpp_arena_object(size);
    if (!model)
        return NULL;
    atomic_init(&model->holders, 1);
    model->operations = operations;
    model->window = dpp_window_retain(window);
    model->kind = kind;
    model->geometry = CDPP_GEOMETRY_NONE;
    model->trend = CDPP_TREND_NONE;
    model->interacts = true;
    model->typical = model;
    return model;
}

void dpp_model_take_intensity(struct model *model, const struct model *other)
{
    model->trend = other->trend;
    model->term_names = other->term_names;
    model->geometry = other->geometry;
    model->map = other->map;
    model->homogeneous = other->homogeneous;
    model->calls_back = other->calls_back;
}

struct model *dpp_model_retain(const struct model *model)
{
    struct model *shared = (struct model *)model; /* only the count changes */
    atomic_fetch_add(&shared->holders, 1);
    return shared;
}

void dpp_model_free(struct model *model)
{
    if (!model || atomic_fetch_sub(&model->holders, 1) > 1)
        return;
    if (model->operations->release)
        model->operations->release(model);
    cdpp_window_free(model->window);
    dpp_arena_free(&model->arena);
}

bool dpp_model_offers(const struct model *model, enum offer offer)
{
    const struct model_operations *operations = model->typical->operations;
    const void *const tables[] = {[OFFER_KERNELS] = operations->kernels,
                                  [OFFER_STATIONARITY] = operations->stationary,
                                  [OFFER_CONDITIONING] = operations->conditional,
                                  [OFFER_INTERVALS] = operations->intervals,
                                  [OFFER_PAPER] = operations->paper,
                                  [OFFER_POTENTIAL] = operations->gibbs};
    return tables[offer] != NULL;
}

cdpp_status dpp_model_require(const struct model *model, enum offer offer, const char *wanted)
{
    static const char *const reasons[] = {
        [OFFER_KERNELS] = "it is not determinantal: use its intensity and pair correlation",
        [OFFER_STATIONARITY] = "it is not stationary",
        [OFFER_CONDITIONING] = "it cannot be conditioned on a region",
        [OFFER_INTERVALS] = "it has no way to weigh other values of its parameters: bootstrap it",
        [OFFER_PAPER] = "only the paper's model has one",
        [OFFER_POTENTIAL] = "it is no Gibbs model"};
    return dpp_model_offers(model, offer)
               ? CDPP_OK
               : FAIL(CDPP_ERROR_UNSUPPORTED, "%s has no %s, since %s",
                      model->typical->operations->name, wanted, reasons[offer]);
}

cdpp_status dpp_model_visit(const struct model *model, struct patterns patterns,
                            dpp_cohort_visitor visit, void *context)
{
    const struct wrapper_operations *wrapper = model->operations->wrapper;
    if (!wrapper)
        return visit(context, (struct cohort){model, patterns, 1});
    for (size_t i = 0; i < patterns.count; i++)
        TRY(wrapper->for_pattern(model, &patterns.items[i], visit, context));
    return CDPP_OK;
}

cdpp_status dpp_model_score(const struct model *model, const struct observation *observation,
                            struct patterns patterns, const struct job *job, struct arena *scratch,
                            double *scores, double *errors, bool *exact)
{
    const struct model_operations *operations = model->operations;
    for (size_t i = 0; i < patterns.count; i++)
        errors[i] = 0;
    if (dpp_model_offers(model, OFFER_POTENTIAL)) {
        *exact = false;
        return operations->gibbs->score(model, observation, patterns, job, scratch, scores, errors);
    }
    return observation ? operations->conditional->score(model, observation, patterns, job, scratch,
                                                        scores, exact)
                       : operations->score(model, patterns, job, scratch, scores, exact);
}

static cdpp_status intensity_at(const void *owner, struct matrix points, struct arena *scratch,
                                double *values)
{
    const struct model *model = owner;
    return model->operations->intensity(model, points.data, points.rows, scratch, values);
}

struct field dpp_model_intensity(const struct model *model)
{
    return (struct field){intensity_at, model};
}

/* g(x,y) = 1 - K(x,y)^2 / (rho(x) rho(y)), and 1 where no point can lie */
static cdpp_status correlate_block(const struct model *model, struct pairs pairs,
                                   struct arena *scratch, double *g)
{
    double *at_x = NEW(scratch, double, pairs.count), *at_y = NEW(scratch, double, pairs.count);
    TRY(scratch->status);
    TRY(model->operations->kernels->correlation(model, pairs, scratch, g));
    TRY(model->operations->intensity(model, pairs.x, pairs.count, scratch, at_x));
    TRY(model->operations->intensity(model, pairs.y, pairs.count, scratch, at_y));
    TRY(dpp_check_results(CDPP_OK, g, pairs.count));
    for (size_t i = 0; i < pairs.count; i++)
        g[i] = at_x[i] > 0 && at_y[i] > 0 ? fmax(1 - (g[i] / at_x[i]) * (g[i] / at_y[i]), 0) : 1;
    return CDPP_OK;
}

cdpp_status dpp_pair_correlation_from_kernel(const struct model *model, struct pairs pairs,
                                             struct arena *scratch, double *values)
{
    (void)scratch;
    size_t d = model->window->dimension;
    for (size_t first = 0; first < pairs.count; first += PAIR_BLOCK) {
        struct pairs block = {pairs.x + first * d, pairs.y + first * d,
                              min_size(PAIR_BLOCK, pairs.count - first)};
        struct arena own = {0};
        TRY(dpp_arena_finish(&own, correlate_block(model, block, &own, values + first)));
    }
    return CDPP_OK;
}

void *dpp_sampler_create(size_t size, const struct model *model, const cdpp_window *window,
                         struct sampler **sampler)
{
    struct sampler *made = *sampler = dpp_arena_object(size);
    if (made) {
        made->model = dpp_model_retain(model);
        made->window = dpp_window_retain(window);
    }
    return made;
}

const char dpp_unmixed_warning[] =
    "the points are close to a crystal, where a Markov chain does not mix: draws are less ordered "
    "than the model, and scores may be too high";

void dpp_sampler_doubt(const struct sampler *sampler)
{
    atomic_store(&((struct sampler *)sampler)->unmixed, true);
}

void dpp_sampler_free(struct sampler *sampler)
{
    if (!sampler)
        return;
    if (sampler->release)
        sampler->release(sampler);
    dpp_model_free(sampler->model);
    cdpp_window_free(sampler->window);
    dpp_arena_free(&sampler->arena);
}
