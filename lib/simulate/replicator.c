#include "simulate/replicator.h"

#include "simulate/assembly.h"

static cdpp_status add_cohort(void *context, struct cohort cohort)
{
    struct assembly *a = context;
    a->model = cohort.model;
    return dpp_assembly_add(a, cohort.patterns);
}

cdpp_status dpp_replicator_prepare(const struct model *model, struct patterns patterns,
                                   const struct job *job, struct replicator *replicator)
{
    struct assembly assembly = {.replicator = replicator, .job = job};
    if (patterns.count == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no pattern, and so no window to simulate in");
    TRY(dpp_model_visit(model, patterns, add_cohort, &assembly));
    if (replicator->budget > 0)
        TRY(dpp_assembly_meet_budget(&assembly));
    replicator->tiled = replicator->data.count > patterns.count;
    return CDPP_OK;
}

void dpp_replicator_free(struct replicator *replicator)
{
    for (struct holding *holding = replicator->holdings; holding; holding = holding->next)
        dpp_sampler_free(holding->sampler);
    dpp_arena_free(&replicator->arena);
}

cdpp_status dpp_replicator_subsample(struct replicator *replicator, size_t count)
{
    struct patterns all = replicator->data;
    struct pattern *kept = NEW(&replicator->arena, struct pattern, count);
    TRY(replicator->arena.status);
    cdpp_rng rng = dpp_rng_seeded(1);
    replicator->work = 0;
    for (size_t i = 0, taken = 0; taken < count; i++) {
        if (dpp_rng_index(&rng, all.count - i) < count - taken) {
            kept[taken] = all.items[i];
            replicator->samplers[taken++] = replicator->samplers[i];
            replicator->work += dpp_simulation_work(replicator->samplers[i]);
        }
    }
    replicator->data = (struct patterns){kept, count};
    return CDPP_OK;
}

cdpp_rng *dpp_replicator_streams(struct replicator *replicator, uint64_t seed, size_t count)
{
    /* Not the streams of a sampler with that seed, which may have made the data. */
    cdpp_rng rng = dpp_rng_seeded(~seed), *streams = NEW(&replicator->arena, cdpp_rng, count);
    for (size_t i = 0; streams && i < count; i++)
        streams[i] = dpp_rng_split(&rng);
    return streams;
}

cdpp_status dpp_replicator_draw(const struct replicator *replicator, cdpp_rng *rng,
                                const struct job *job, struct arena *arena,
                                struct patterns *patterns)
{
    struct pattern *items = NEW(arena, struct pattern, replicator->data.count);
    TRY(arena->status);
    for (size_t i = 0; i < replicator->data.count; i++)
        TRY(replicator->samplers[i]->draw(replicator->samplers[i], rng, job, arena, &items[i]));
    *patterns = (struct patterns){items, replicator->data.count};
    return CDPP_OK;
}
