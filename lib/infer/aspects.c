#include "infer/aspects.h"

#include "infer/shear.h"
#include "window/neighbours.h"

#include <stdio.h>

/* Close pairs are counted within each of so many steps, in local spacings. The last is about where
 * the most repulsive DPP has g = 0.9. */
enum {
    RANGES = 8
};
static const double range_step = 0.1;

/* A model with no scale of its own takes the data's. */
static double local_spacing(const struct model *model, struct patterns data)
{
    struct numbers own = model->operations->parameter(model, CDPP_PARAMETER_INTENSITY);
    double intensity = own.count > 0
                           ? own.values[0]
                           : fmax((double)dpp_patterns_total(data), 1) / dpp_patterns_volume(data);
    return pow(intensity, -1 / (double)model->window->dimension);
}

cdpp_status dpp_aspects_prepare(const struct model *model, struct patterns data, size_t datasets,
                                const struct job *job, struct arena *arena, struct aspects *aspects)
{
    aspects->map = model->map;
    aspects->spacing = local_spacing(model, data);
    TRY(dpp_quadrats_prepare(data, arena, &aspects->quadrats));
    TRY(dpp_job_afford(job, (double)datasets * (double)aspects->quadrats.cells, "the combined test",
                       "ask for fewer simulations"));
    aspects->close_pairs = dpp_matrix_new(arena, datasets, RANGES);
    aspects->shears = dpp_matrix_new(arena, datasets, shear_count(model->window->dimension));
    aspects->counts = dpp_matrix_new(arena, datasets, aspects->quadrats.cells);
    return arena->status;
}

static cdpp_status add_pattern(const struct aspects *aspects, const struct pattern *pattern,
                               size_t dataset, struct arena *scratch)
{
    double spacing = aspects->spacing, radii[RANGES];
    for (size_t s = 0; s < RANGES; s++)
        radii[s] = (double)(s + 1) * range_step * spacing;
    size_t d = pattern->window->dimension;
    const double *images = pattern->points;
    if (aspects->map) {
        double *moved = NEW(scratch, double, pattern->count *d);
        TRY(scratch->status);
        for (size_t i = 0; i < pattern->count; i++)
            dpp_map_point(aspects->map, pattern->points + i * d, moved + i * d);
        images = moved;
    }
    TRY(dpp_count_pairs(
        images, pattern->count, d, 0,
        (struct pair_histogram){RANGES, radii, row_of(aspects->close_pairs, dataset)}));
    return d > 1 ? dpp_shear_scores(images, pattern->count, d, spacing, scratch,
                                    row_of(aspects->shears, dataset))
                 : CDPP_OK;
}

cdpp_status dpp_aspects_measure(const struct aspects *aspects, struct patterns patterns,
                                size_t dataset)
{
    for (size_t i = 0; i < patterns.count; i++) {
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch,
                             add_pattern(aspects, &patterns.items[i], dataset, &scratch)));
    }
    dpp_quadrats_count(&aspects->quadrats, patterns, row_of(aspects->counts, dataset));
    return CDPP_OK;
}

static cdpp_status judge_close_pairs(struct matrix counts, struct arena *scratch,
                                     struct verdict *verdict)
{
    struct matrix scores = dpp_matrix_clone(scratch, counts);
    TRY(scratch->status);
    dpp_score_counts(scores);
    struct part *part = dpp_verdict_add(verdict, "short-range");
    size_t worst = dpp_part_take_largest(part, scores);
    double seen = row_of(counts, counts.rows - 1)[worst];
    double expected = dpp_column_mean(rows_of(counts, 0, counts.rows - 1), worst);
    part->more_regular = seen < expected;
    snprintf(part->finding, sizeof part->finding,
             "the data have %s close pairs than it allows (%.0f within %.1f of the local spacing, "
             "where it expects %.*f)",
             seen > expected ? "more" : "fewer", seen, range_step * (double)(worst + 1),
             expected < 10 ? 1 : 0, expected);
    return CDPP_OK;
}

/* The length of the standardised scores. Their means are those of the windows' shapes. */
static void judge_directions(struct matrix shears, struct verdict *verdict)
{
    dpp_standardise(shears);
    struct part *part = dpp_verdict_add(verdict, "direction");
    for (size_t i = 0; i < shears.rows; i++)
        for (size_t k = 0; k < shears.columns; k++)
            part->scores[i] = hypot(part->scores[i], row_of(shears, i)[k]);
    snprintf(part->finding, sizeof part->finding,
             "close pairs favour a direction that it does not");
}

cdpp_status dpp_aspects_judge(const struct aspects *aspects, struct arena *scratch,
                              struct verdict *verdict)
{
    TRY(judge_close_pairs(aspects->close_pairs, scratch, verdict));
    if (aspects->shears.columns > 0)
        judge_directions(aspects->shears, verdict);
    return dpp_quadrats_judge(&aspects->quadrats, aspects->counts, scratch, verdict);
}
