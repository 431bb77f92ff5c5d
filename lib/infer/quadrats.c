/* At each size of cell, with m the cell's mean count over all datasets, scaled to this dataset's
 * total, the statistic is Pearson's
 *
 *     sum (count - m)^2 / (m + 1),
 *
 * where the 1 keeps a stray point in a sliver of the window from deciding it. Only large values
 * count against the model, since a fitted trend makes them small. The total is scored apart. */
#include "infer/quadrats.h"

#include "window/quadrats.h"

#include <stdio.h>

enum {
    MOST_HALVINGS = 10,
    LEVELS = MOST_HALVINGS + 1, /* sizes of cell, from the finest */
    TOTAL = LEVELS              /* the column of scores after theirs */
};

/* Cells that hold fewer points than this show what close pairs already do. */
static const double least_points = 2;

cdpp_status dpp_quadrats_prepare(struct patterns data, struct arena *arena,
                                 struct quadrats *quadrats)
{
    TRY(dpp_group_by_window(data, arena, &quadrats->groups));
    quadrats->halvings = NEW(arena, size_t, quadrats->groups.count);
    quadrats->cells = 0;
    TRY(arena->status);
    double intensity = (double)dpp_patterns_total(data) / dpp_patterns_volume(data);
    for (size_t g = 0; g < quadrats->groups.count; g++) {
        const struct group *group = &quadrats->groups.items[g];
        double in_box = intensity * group->window->volume * (double)group->count /
                        dpp_window_fill(group->window);
        quadrats->halvings[g] = (size_t)fmin(fmax(log2(in_box / least_points), 0), MOST_HALVINGS);
        quadrats->cells += (size_t)1 << quadrats->halvings[g];
    }
    return CDPP_OK;
}

void dpp_quadrats_count(const struct quadrats *quadrats, struct patterns patterns, double *counts)
{
    for (size_t g = 0; g < quadrats->groups.count; g++) {
        const struct group *group = &quadrats->groups.items[g];
        size_t d = group->window->dimension, halvings = quadrats->halvings[g];
        for (size_t m = 0; m < group->count; m++) {
            const struct pattern *pattern = &patterns.items[group->members[m]];
            for (size_t i = 0; i < pattern->count; i++)
                counts[dpp_quadrat_of(group->window, halvings, pattern->points + i * d)]++;
        }
        counts += (size_t)1 << halvings;
    }
}

static double sum_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

static double pearson(const struct quadrats *quadrats, size_t level, const double *counts,
                      const double *means, double scale)
{
    double sum = 0;
    for (size_t g = 0, cell = 0; g < quadrats->groups.count; g++) {
        size_t merged = (size_t)1 << min_size(level, quadrats->halvings[g]);
        for (size_t end = cell + ((size_t)1 << quadrats->halvings[g]); cell < end; cell += merged) {
            double expected = scale * sum_of(means + cell, merged);
            sum += square(sum_of(counts + cell, merged) - expected) / (expected + 1);
        }
    }
    return sum;
}

static void describe(struct part *part, size_t worst, double seen, double expected)
{
    if (worst == TOTAL)
        snprintf(part->finding, sizeof part->finding,
                 "the data have %s points than it allows (%.0f, where it expects %.0f)",
                 seen > expected ? "more" : "fewer", seen, expected);
    else
        snprintf(part->finding, sizeof part->finding,
                 "the density of points varies in a way that it does not follow");
}

cdpp_status dpp_quadrats_judge(const struct quadrats *quadrats, struct matrix counts,
                               struct arena *scratch, struct verdict *verdict)
{
    struct matrix scores = dpp_matrix_new(scratch, counts.rows, LEVELS + 1);
    double *means = NEW(scratch, double, counts.columns);
    TRY(scratch->status);
    for (size_t cell = 0; cell < counts.columns; cell++)
        means[cell] = dpp_column_mean(counts, cell);
    double mean_total = sum_of(means, counts.columns);

    /* One cell that holds everything has nothing but rounding to show. */
    size_t levels = quadrats->groups.count > 1 ? LEVELS : quadrats->halvings[0];
    for (size_t i = 0; i < counts.rows; i++) {
        double *row = row_of(scores, i), total = sum_of(row_of(counts, i), counts.columns);
        row[TOTAL] = total;
        for (size_t level = 0; level < levels && total > 0; level++)
            row[level] =
                cbrt(pearson(quadrats, level, row_of(counts, i), means, total / mean_total));
    }
    double seen = row_of(scores, counts.rows - 1)[TOTAL];
    double expected = dpp_column_mean(rows_of(scores, 0, counts.rows - 1), TOTAL);
    dpp_standardise(columns_of(scores, 0, LEVELS));
    dpp_score_counts(columns_of(scores, TOTAL, 1));
    struct part *part = dpp_verdict_add(verdict, "quadrats");
    describe(part, dpp_part_take_largest(part, scores), seen, expected);
    return CDPP_OK;
}
