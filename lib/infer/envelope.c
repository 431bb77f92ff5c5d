#include "fit/handles.h"
#include "infer/aspects.h"
#include "infer/ranks.h"
#include "infer/summary.h"
#include "linalg/product.h"
#include "linalg/runtime.h"
#include "simulate/replicator.h"
#include "words/verdicts.h"

#include <cdpp/envelope.h>

#include <math.h>
#include <stdio.h>

enum {
    SIZE = 64,
    FEWEST_SIMULATIONS = 99,
    CURVES = CDPP_CURVE_UPPER + 1
};

/* By default it runs the most of these simulations that take no more than so many operations: two
 * or three seconds. Windows are cut into smaller tiles until the fewest do. */
static const size_t usual_simulations[] = {999, 499, 199, FEWEST_SIMULATIONS};
static const double usual_work = 5e10;

/* Where even the fewest would take more than this, some twenty seconds, the default tests a
 * fraction of the tiles or patterns. Those still hold a few thousand points. */
static const double most_work = 5e11;

struct cdpp_envelope {
    struct arena arena;
    size_t simulations;
    cdpp_summary summary;
    bool combined, tiled;
    double fraction_used;
    struct verdict verdict; /* the summary is its first part */
    double curves[CURVES][SIZE];
    cdpp_conclusions conclusions;
};

struct trial {
    const struct replicator *replicator;
    struct estimator estimator;
    cdpp_rng *streams;
    struct matrix curves;    /* the simulations', and then the data's */
    struct aspects *aspects; /* NULL for a single summary */
};

/* Repulsion shows within a few spacings. Beyond a quarter of a window's width, few pairs are left
 * to show anything. */
static void choose_distances(struct patterns patterns, cdpp_summary summary, double *distances)
{
    double d = (double)patterns.items[0].window->dimension, volume = dpp_patterns_volume(patterns);
    double spacing = pow(volume / (double)dpp_patterns_total(patterns), 1 / d);
    double width = pow(volume / (double)patterns.count, 1 / d);
    double spacings = summary == CDPP_SUMMARY_NEAREST_NEIGHBOUR ? 1.25 : 2.5;
    for (size_t s = 0; s < SIZE; s++)
        distances[s] = fmin(spacings * spacing, width / 4) * (double)(s + 1) / SIZE;
}

static size_t choose_simulations(const struct replicator *replicator)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(usual_simulations) &&
           (double)usual_simulations[i] * replicator->work > usual_work)
        i++;
    return usual_simulations[i];
}

static cdpp_status bound_work(struct replicator *replicator, struct patterns patterns,
                              const struct job *job, cdpp_envelope *envelope)
{
    double fraction = most_work / ((double)envelope->simulations * replicator->work);
    if (job->options->simulations == 0 && fraction < 1 && replicator->data.count > 1)
        TRY(dpp_replicator_subsample(replicator,
                                     (size_t)ceil(fraction * (double)replicator->data.count)));
    double fraction_used = dpp_patterns_volume(replicator->data) / dpp_patterns_volume(patterns);
    envelope->fraction_used = fraction_used < 1 - 1e-6 ? fraction_used : 1;
    return CDPP_OK;
}

static cdpp_status measure(const struct trial *trial, struct patterns patterns, size_t dataset)
{
    TRY(dpp_estimator_apply(&trial->estimator, patterns, NULL, row_of(trial->curves, dataset)));
    return trial->aspects ? dpp_aspects_measure(trial->aspects, patterns, dataset) : CDPP_OK;
}

static cdpp_status simulate(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct trial *trial = context;
    struct arena scratch = {0};
    struct patterns patterns;
    cdpp_status status =
        dpp_replicator_draw(trial->replicator, &trial->streams[index], job, &scratch, &patterns);
    if (status == CDPP_OK)
        status = measure(trial, patterns, index);
    return dpp_arena_finish(&scratch, status);
}

/* The envelope is the hull of the curves that the test would not reject. */
static void enclose(struct matrix curves, const double *fractions, cdpp_envelope *envelope)
{
    size_t simulations = envelope->simulations;
    double *lower = envelope->curves[CDPP_CURVE_LOWER], *upper = envelope->curves[CDPP_CURVE_UPPER];
    for (size_t s = 0; s < SIZE; s++) {
        envelope->curves[CDPP_CURVE_OBSERVED][s] = row_of(curves, simulations)[s];
        lower[s] = INFINITY;
        upper[s] = -INFINITY;
    }
    for (size_t i = 0; i <= simulations; i++) {
        if (i < simulations)
            dpp_add_scaled(1 / (double)simulations, row_of(curves, i),
                           envelope->curves[CDPP_CURVE_MEAN], SIZE);
        for (size_t s = 0; s < SIZE && fractions[i] > DPP_LEVEL; s++) {
            lower[s] = lesser(lower[s], row_of(curves, i)[s]);
            upper[s] = greater(upper[s], row_of(curves, i)[s]);
        }
    }
}

/* Says where the data stray furthest from the envelope, in units of its width. */
static void describe_curve(const cdpp_envelope *envelope, struct part *part)
{
    const double *observed = envelope->curves[CDPP_CURVE_OBSERVED];
    const double *lower = envelope->curves[CDPP_CURVE_LOWER];
    const double *upper = envelope->curves[CDPP_CURVE_UPPER];
    double most = 0;
    snprintf(part->finding, sizeof part->finding, "it seldom gives data like these");
    for (size_t s = 0; s < SIZE; s++) {
        double excess =
            fmax(observed[s] - upper[s], lower[s] - observed[s]) / (upper[s] - lower[s]);
        if (excess > most) {
            most = excess;
            snprintf(part->finding, sizeof part->finding,
                     "the data have %s neighbours than it allows, most clearly at a distance of "
                     "%.3g",
                     observed[s] > upper[s] ? "more" : "fewer",
                     envelope->curves[CDPP_CURVE_DISTANCE][s]);
        }
    }
}

/* A curve's rank decides, and its score only settles a tie with another part. The first quarter of
 * the distances has too few pairs for a standard deviation to mean much. */
static cdpp_status score_curves(struct matrix curves, struct arena *scratch, struct part *part)
{
    struct matrix scores = dpp_matrix_clone(scratch, columns_of(curves, SIZE / 4, SIZE - SIZE / 4));
    TRY(scratch->status);
    dpp_standardise(scores);
    for (size_t i = 0; i < scores.rows * scores.columns; i++)
        scores.data[i] = fabs(scores.data[i]);
    dpp_part_take_largest(part, scores);
    return CDPP_OK;
}

static cdpp_status conclude(const struct trial *trial, struct arena *scratch,
                            cdpp_envelope *envelope)
{
    static const char *const names[] = {"k", "l", "pcf", "nearest"};
    struct verdict *verdict = &envelope->verdict;
    TRY(dpp_verdict_prepare(trial->curves.rows, &envelope->arena, verdict));
    struct part *part = dpp_verdict_add(verdict, names[envelope->summary]);
    TRY(dpp_rank_curves(trial->curves, scratch, part->fractions));
    if (trial->aspects) {
        TRY(score_curves(trial->curves, scratch, part));
        TRY(dpp_aspects_judge(trial->aspects, scratch, verdict));
        TRY(dpp_verdict_adjust(verdict, scratch));
    }
    enclose(trial->curves, part->fractions, envelope);
    describe_curve(envelope, part);
    return CDPP_OK;
}

static cdpp_status run(const struct model *model, struct patterns patterns, const struct job *job,
                       struct replicator *replicator, cdpp_envelope *envelope)
{
    cdpp_summary summary = envelope->summary;
    struct summary_request request = {summary, envelope->curves[CDPP_CURVE_DISTANCE], SIZE};
    TRY(dpp_require_pair(patterns));
    TRY(dpp_summary_request_check(request, model->window->dimension, request.distances));
    TRY(dpp_replicator_prepare(model, patterns, job, replicator));
    envelope->tiled = replicator->tiled;
    size_t count = envelope->simulations =
        job->options->simulations ? job->options->simulations : choose_simulations(replicator);
    TRY(bound_work(replicator, patterns, job, envelope));
    TRY(dpp_job_afford(job, 4 * SIZE * (double)count, "the envelope", "ask for fewer simulations"));

    struct arena *arena = &replicator->arena;
    struct trial trial = {replicator,
                          .streams = dpp_replicator_streams(replicator, job->options->seed, count),
                          .curves = dpp_matrix_new(arena, count + 1, SIZE),
                          .aspects = envelope->combined ? NEW(arena, struct aspects, 1) : NULL};
    TRY(arena->status);
    if (trial.aspects)
        TRY(dpp_aspects_prepare(model, replicator->data, count + 1, job, arena, trial.aspects));
    choose_distances(patterns, summary, envelope->curves[CDPP_CURVE_DISTANCE]);
    TRY(dpp_estimator_prepare(request, replicator->data, arena, &trial.estimator));
    TRY(measure(&trial, replicator->data, count));
    struct job within = dpp_job_within_memory(job, replicator->memory);
    TRY(dpp_job_for(&within, "simulating", count, simulate, &trial));
    return conclude(&trial, arena, envelope);
}

static bool is_more_regular(const cdpp_envelope *envelope)
{
    for (size_t i = 0; i < envelope->verdict.count; i++)
        if (envelope->verdict.parts[i].more_regular && *cdpp_envelope_part_finding(envelope, i))
            return true;
    return false;
}

static cdpp_status create(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                          cdpp_summary summary, bool combined, const cdpp_options *options,
                          cdpp_envelope **envelope)
{
    REQUIRE_OUTPUT(envelope);
    REQUIRE(fit);
    REQUIRE(dataset);
    struct patterns patterns;
    TRY(dpp_check_patterns(fit->model, dataset, &patterns));
    cdpp_envelope *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->summary = summary;
    made->combined = combined;
    struct job job = dpp_job_start(options, fit->model->calls_back);
    struct replicator replicator = {.may_leave_out = true,
                                    .budget = usual_work / FEWEST_SIMULATIONS};
    cdpp_status status = run(fit->model, patterns, &job, &replicator, made);
    dpp_replicator_free(&replicator);
    if (status != CDPP_OK)
        return dpp_arena_finish(&made->arena, status);
    dpp_word_envelope(made, cdpp_likelihood_fit_check_data(fit, dataset) == CDPP_OK,
                      dpp_model_offers(fit->model, OFFER_KERNELS) && is_more_regular(made),
                      &made->conclusions);
    *envelope = made;
    return CDPP_OK;
}

cdpp_status cdpp_envelope_create(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                                 cdpp_summary summary, const cdpp_options *options,
                                 cdpp_envelope **envelope)
{
    return create(fit, dataset, summary, false, options, envelope);
}

cdpp_status cdpp_envelope_create_combined(const cdpp_likelihood_fit *fit,
                                          const cdpp_dataset *dataset, const cdpp_options *options,
                                          cdpp_envelope **envelope)
{
    return create(fit, dataset, CDPP_SUMMARY_L, true, options, envelope);
}

void cdpp_envelope_free(cdpp_envelope *envelope)
{
    if (envelope)
        dpp_arena_free(&envelope->arena);
}

double cdpp_envelope_p_value(const cdpp_envelope *envelope)
{
    double least = NAN;
    for (size_t i = 0; i < cdpp_envelope_part_count(envelope); i++)
        least = fmin(least, cdpp_envelope_part_p_value(envelope, i));
    return least;
}

const cdpp_conclusions *cdpp_envelope_conclusions(const cdpp_envelope *envelope)
{
    return envelope ? &envelope->conclusions : NULL;
}

size_t cdpp_envelope_part_count(const cdpp_envelope *envelope)
{
    return envelope ? envelope->verdict.count : 0;
}

const char *cdpp_envelope_part_name(const cdpp_envelope *envelope, size_t index)
{
    return index < cdpp_envelope_part_count(envelope) ? envelope->verdict.parts[index].name : NULL;
}

double cdpp_envelope_part_p_value(const cdpp_envelope *envelope, size_t index)
{
    if (index >= cdpp_envelope_part_count(envelope))
        return NAN;
    return envelope->verdict.parts[index].fractions[envelope->simulations];
}

const char *cdpp_envelope_part_finding(const cdpp_envelope *envelope, size_t index)
{
    if (index >= cdpp_envelope_part_count(envelope))
        return NULL;
    return cdpp_envelope_part_p_value(envelope, index) <= DPP_LEVEL
               ? envelope->verdict.parts[index].finding
               : "";
}

size_t cdpp_envelope_simulations(const cdpp_envelope *envelope)
{
    return envelope ? envelope->simulations : 0;
}

int cdpp_envelope_is_tiled(const cdpp_envelope *envelope)
{
    return envelope && envelope->tiled;
}

double cdpp_envelope_fraction_used(const cdpp_envelope *envelope)
{
    return envelope ? envelope->fraction_used : NAN;
}

size_t cdpp_envelope_size(const cdpp_envelope *envelope)
{
    return envelope ? SIZE : 0;
}

const double *cdpp_envelope_curve(const cdpp_envelope *envelope, cdpp_curve curve)
{
    return envelope && (unsigned)curve < CURVES ? envelope->curves[curve] : NULL;
}
