#include "infer/refits.h"

#include "linalg/product.h"
#include "simulate/replicator.h"

enum {
    ERROR_REFITS = 24,    /* for a standard error that has no formula */
    ATTEMPTS = 20,        /* at a dataset that can be fitted: one may be empty, say */
    MODEL_OVERHEAD = 2048 /* about how many bytes a model holds beyond what it saves */
};

struct refitting {
    const struct model *model;
    const struct replicator *replicator;
    cdpp_rng *streams;
    cdpp_correlation_fit *refits;
};

static cdpp_status attempt(const struct refitting *refitting, cdpp_rng *rng, const struct job *job,
                           struct arena *scratch, struct model **model)
{
    struct fit_request request = {0};
    struct report *report = NEW(scratch, struct report, 1);
    TRY(scratch->status);
    TRY(dpp_replicator_draw(refitting->replicator, rng, job, scratch, &request.patterns));
    if (dpp_patterns_total(request.patterns) == 0)
        return FAIL(CDPP_ERROR_DATA,
                    "the model's simulations hold no points, so there is nothing to refit");
    const struct model *original = refitting->model;
    return dpp_arena_finish(&report->arena,
                            original->operations->refit(original, request, job, report, model));
}

static cdpp_status refit(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct refitting *refitting = context;
    struct model **model = &refitting->refits[index].model;
    cdpp_status status = CDPP_ERROR_DATA;
    for (size_t i = 0; i < ATTEMPTS && status == CDPP_ERROR_DATA; i++) {
        struct arena scratch = {0};
        dpp_model_free(*model);
        *model = NULL;
        status = dpp_arena_finish(
            &scratch, attempt(refitting, &refitting->streams[index], job, &scratch, model));
    }
    return status;
}

static cdpp_status run(const struct model *model, struct patterns patterns, size_t count,
                       const struct job *job, struct replicator *replicator, struct refits *refits)
{
    struct writer counter = {.version = DPP_FORMAT_VERSION};
    model->operations->write(model, &counter);
    double each = (double)(counter.size + MODEL_OVERHEAD) / sizeof(double);
    TRY(dpp_job_afford(job, (double)count * each, "the bootstrap", "ask for fewer simulations"));
    TRY(dpp_replicator_prepare(model, patterns, job, replicator));

    struct refitting refitting = {model, replicator,
                                  dpp_replicator_streams(replicator, job->options->seed, count),
                                  NEW(&refits->arena, cdpp_correlation_fit, count)};
    TRY(replicator->arena.status);
    TRY(refits->arena.status);
    refits->items = refitting.refits;
    refits->count = count;
    struct job within = dpp_job_within_memory(job, replicator->memory);
    return dpp_job_for(&within, "bootstrapping", count, refit, &refitting);
}

cdpp_status dpp_refits_create(const struct model *model, struct patterns patterns, size_t count,
                              const struct job *job, struct refits *refits)
{
    struct replicator replicator = {0};
    cdpp_status status = run(model, patterns, count, job, &replicator, refits);
    dpp_replicator_free(&replicator);
    return status;
}

void dpp_refits_free(struct refits *refits)
{
    for (size_t i = 0; i < refits->count; i++)
        dpp_model_free(refits->items[i].model);
    dpp_arena_free(&refits->arena);
}

/* The mean product of their errors, so that a bias counts too. */
static cdpp_status compare_refits(const struct refits *refits, struct arena *scratch,
                                  cdpp_estimates *table)
{
    size_t size = table->covariance.rows;
    struct named_estimate *rows = table->rows + table->count - size;
    struct matrix errors = dpp_matrix_new(scratch, refits->count, size);
    TRY(scratch->status);
    for (size_t i = 0; i < refits->count; i++) {
        const struct model *refitted = refits->items[i].model;
        cdpp_estimates own = {0};
        TRY(refitted->operations->estimates(refitted, scratch, &own));
        for (size_t j = 0; j < size; j++)
            row_of(errors, i)[j] = own.rows[own.count - size + j].value - rows[j].value;
    }
    double count = (double)refits->count;
    dpp_multiply_self(1 / count, errors, TRANSPOSED, 0, table->covariance);
    for (size_t j = 0; j < size; j++)
        dpp_estimate_set_margin(&rows[j], sqrt(row_of(table->covariance, j)[j]),
                                dpp_student_deviate(count));
    return CDPP_OK;
}

static cdpp_status simulate_errors(const struct inquiry *inquiry, const struct job *job,
                                   cdpp_estimates *table)
{
    struct arena scratch = {0};
    struct refits refits = {0};
    cdpp_status status =
        dpp_refits_create(inquiry->owner, inquiry->patterns, ERROR_REFITS, job, &refits);
    if (status == CDPP_OK)
        status = compare_refits(&refits, &scratch, table);
    dpp_refits_free(&refits);
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_inquiry_start(const cdpp_likelihood_fit *fit, struct patterns patterns,
                              struct inquiry *inquiry)
{
    const struct model *model = fit->model;
    TRY(dpp_model_require(model, OFFER_INTERVALS, "intervals"));
    if (model->window->dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "intervals and tests need 1 to 3 dimensions, and the points have %zu",
                    model->window->dimension);
    *inquiry = (struct inquiry){
        .patterns = patterns,
        .unequal = dpp_report_has(&fit->report, CDPP_WARNING_UNEQUAL_COUNTS),
        .simulate_errors = simulate_errors,
        .owner = model,
        .fraction_used = 1,
        .intensity = model->homogeneous ? (struct field){0} : dpp_model_intensity(model)};
    return CDPP_OK;
}
