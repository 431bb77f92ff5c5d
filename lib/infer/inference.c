#include "fit/handles.h"
#include "infer/refits.h"
#include "infer/repulsion.h"
#include "infer/spacing.h"
#include "infer/summary.h"
#include "linalg/runtime.h"
#include "words/verdicts.h"

#include <cdpp/inference.h>

struct cdpp_inference {
    struct arena arena;
    cdpp_estimates estimates, spacing;
    struct repulsion_test test;
    double fraction_used; /* of the profiles */
    cdpp_conclusions conclusions;
};

static cdpp_status infer(const cdpp_likelihood_fit *fit, struct patterns patterns,
                         const struct job *job, struct arena *scratch, cdpp_inference *made)
{
    const struct model *model = fit->model;
    struct inquiry inquiry;
    TRY(dpp_inquiry_start(fit, patterns, &inquiry));
    TRY(dpp_describe_spacing(patterns, &made->arena, &made->spacing));
    TRY(model->operations->estimates(model, &made->arena, &made->estimates));
    TRY(model->operations->intervals->intervals(model, &inquiry, job, scratch, &made->estimates));
    if (fit->report.estimates.censored)
        dpp_estimates_censor(&made->estimates, model->window->dimension);
    made->fraction_used = inquiry.fraction_used;
    return dpp_test_repulsion(patterns, inquiry.intensity, job, &made->test);
}

cdpp_status cdpp_inference_create(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                                  const cdpp_options *options, cdpp_inference **inference)
{
    REQUIRE_OUTPUT(inference);
    REQUIRE(fit);
    REQUIRE(dataset);
    if (fit->report.pattern_count == 0)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "this family was built and not fitted, so it has no estimates to be unsure of");
    struct patterns patterns;
    TRY(dpp_check_patterns(fit->model, dataset, &patterns));
    TRY(dpp_require_pair(patterns));
    TRY(cdpp_likelihood_fit_check_data(fit, dataset));
    cdpp_inference *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;

    struct job job = dpp_job_start(options, fit->model->calls_back);
    struct arena scratch = {0};
    cdpp_status status = dpp_arena_finish(&scratch, infer(fit, patterns, &job, &scratch, made));
    if (status != CDPP_OK)
        return dpp_arena_finish(&made->arena, status);
    dpp_word_inference(made, fit, &made->conclusions);
    *inference = made;
    return CDPP_OK;
}

void cdpp_inference_free(cdpp_inference *inference)
{
    if (inference)
        dpp_arena_free(&inference->arena);
}

const cdpp_estimates *cdpp_inference_estimates(const cdpp_inference *inference)
{
    return inference ? &inference->estimates : NULL;
}

double cdpp_inference_p_value(const cdpp_inference *inference)
{
    return inference ? inference->test.p_value : NAN;
}

size_t cdpp_inference_simulations(const cdpp_inference *inference)
{
    return inference ? inference->test.simulations : 0;
}

double cdpp_inference_fraction_used(const cdpp_inference *inference)
{
    return inference ? lesser(inference->fraction_used, inference->test.fraction_used) : NAN;
}

const cdpp_estimates *cdpp_inference_spacing(const cdpp_inference *inference)
{
    return inference ? &inference->spacing : NULL;
}

const cdpp_conclusions *cdpp_inference_conclusions(const cdpp_inference *inference)
{
    return inference ? &inference->conclusions : NULL;
}
