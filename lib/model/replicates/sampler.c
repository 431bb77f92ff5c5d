/* Each draw has a fresh intensity. The repulsion shrinks with the spacing, so nothing of one draw's
 * sampler can serve another. That of the mean intensity says what a draw costs, and whether the
 * caller is promised exact ones. */
#include "model/replicates/private.h"

static cdpp_status draw(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                        struct arena *arena, struct pattern *pattern)
{
    const struct model *model = sampler->model;
    cdpp_options options = *job->options;
    struct job alike = *job;
    options.exact_draws = sampler->exact;
    alike.options = &options;

    struct model *own = NULL;
    struct sampler *fresh = NULL;
    double spread = replicates_of(model)->spread;
    double factor = exp(centre_of(spread) + spread * dpp_rng_normal(rng));
    cdpp_status status = make_denser(model->typical, factor, model->window, &own);
    if (status == CDPP_OK)
        status =
            own->operations->sampler(own, (struct site){.window = sampler->window}, &alike, &fresh);
    if (status == CDPP_OK)
        status = fresh->draw(fresh, rng, &alike, arena, pattern);
    if (status == CDPP_OK && atomic_load(&fresh->unmixed))
        dpp_sampler_doubt(sampler);
    dpp_sampler_free(fresh);
    dpp_model_free(own);
    return status;
}

cdpp_status dpp_replicates_sampler(const struct model *model, struct site site,
                                   const struct job *job, struct sampler **sampler)
{
    const struct model *inner = model->typical;
    TRY(inner->operations->sampler(inner, (struct site){.window = site.window}, job, sampler));
    dpp_model_free((*sampler)->model); /* the wrapper holds it */
    (*sampler)->model = dpp_model_retain(model);
    (*sampler)->draw = draw;
    return CDPP_OK;
}
