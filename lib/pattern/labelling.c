#include "pattern/labelling.h"

#include "support/numbers.h"
#include "window/neighbours.h"

#include <stdlib.h>
#include <string.h>

/* So many pairs show a share to within 0.2%. The limit also bounds the work on a heap of points. */
enum {
    ENOUGH_PAIRS = 200000
};

cdpp_status dpp_partition_whole(size_t count, struct arena *arena, struct partition *whole)
{
    *whole = (struct partition){NEW(arena, size_t, count), NEW(arena, size_t, 2), 1};
    TRY(arena->status);
    for (size_t i = 0; i < count; i++)
        whole->rows[i] = i;
    whole->starts[1] = count;
    return CDPP_OK;
}

/* A counting sort. `latest` holds for each label the last new group that had it, from 1. */
cdpp_status dpp_partition_split(struct partition groups, const size_t *labels, struct arena *arena,
                                struct partition *split)
{
    size_t count = groups.starts[groups.count];
    size_t *latest = NEW(arena, size_t, count), *homes = NEW(arena, size_t, count);
    *split = (struct partition){NEW(arena, size_t, count), NEW(arena, size_t, count + 1), 0};
    TRY(arena->status);
    for (size_t g = 0; g < groups.count; g++)
        for (size_t i = groups.starts[g], earlier = split->count; i < groups.starts[g + 1]; i++) {
            size_t *home = &latest[labels[groups.rows[i]]];
            if (*home <= earlier)
                *home = ++split->count;
            homes[i] = *home - 1;
            split->starts[homes[i]]++;
        }
    for (size_t g = 1; g <= split->count; g++)
        split->starts[g] += split->starts[g - 1];
    for (size_t i = count; i-- > 0;)
        split->rows[--split->starts[homes[i]]] = groups.rows[i];
    return CDPP_OK;
}

/* The total volume of the groups' boxes, each widened as by cdpp_window_create_around. */
static double boxed_volume(const struct labelled_points *table, struct partition groups)
{
    double total = 0;
    for (size_t g = 0; g < groups.count; g++) {
        double size = (double)(groups.starts[g + 1] - groups.starts[g]), volume = size > 1;
        for (size_t k = 0; size > 1 && k < table->dimension; k++) {
            double low = HUGE_VAL, high = -HUGE_VAL;
            for (size_t i = groups.starts[g]; i < groups.starts[g + 1]; i++) {
                double x = table->points[groups.rows[i] * table->dimension + k];
                low = lesser(low, x);
                high = greater(high, x);
            }
            volume *= (high - low) * (size + 1) / (size - 1);
        }
        total += volume;
    }
    return total;
}

/* All but the pairs. `chances` gets for each pattern the chance that two of its n rows have one
 * label: the sum of n_g (n_g - 1) over its groups, over n (n - 1). */
static cdpp_status describe_rows(const struct labelled_points *table, struct partition patterns,
                                 const size_t *labels, struct arena *scratch, double *chances,
                                 struct labelling *labelling)
{
    struct partition groups;
    TRY(dpp_partition_split(patterns, labels, scratch, &groups));
    *labelling = (struct labelling){.groups = groups.count, .cover = boxed_volume(table, groups)};
    for (size_t p = 0, g = 0; p < patterns.count; p++) {
        size_t first = patterns.starts[p], end = patterns.starts[p + 1];
        double n = (double)(end - first), same = 0;
        for (; g < groups.count && groups.starts[g] < end; g++) {
            double size = (double)(groups.starts[g + 1] - groups.starts[g]);
            same += size * (size - 1);
        }
        chances[p] = n > 1 ? same / (n * (n - 1)) : 1;
        labelling->chance_changes += (n - 1) * (1 - chances[p]);
        for (size_t i = first + 1; i < end; i++)
            labelling->changes += labels[patterns.rows[i]] != labels[patterns.rows[i - 1]];
    }
    return CDPP_OK;
}

struct label_tally {
    const struct labelled_points *table;
    double **chances; /* for each column, as in describe_rows; NULL if it is not wanted */
    struct labelling *labellings;
    size_t pattern, pairs;
    const size_t *rows; /* of the pattern */
    double close;       /* the radius */
};

static void add_pair(struct label_pairs *pairs, bool same, double chance)
{
    pairs->same += same;
    pairs->mixed += !same;
    pairs->chance += chance;
}

static void tally_pair(void *context, const struct near_pair *pair)
{
    struct label_tally *tally = context;
    tally->pairs++;
    for (size_t c = 0; c < tally->table->column_count; c++) {
        if (!tally->chances[c] || tally->chances[c][tally->pattern] == 1)
            continue;
        const size_t *labels = tally->table->labels + c * tally->table->count;
        bool same = labels[tally->rows[pair->i]] == labels[tally->rows[pair->j]];
        struct labelling *labelling = &tally->labellings[c];
        add_pair(&labelling->near, same, tally->chances[c][tally->pattern]);
        if (pair->distance <= tally->close)
            add_pair(&labelling->close, same, tally->chances[c][tally->pattern]);
        labelling->coincident += !same && pair->distance == 0;
    }
}

static bool is_split(const struct label_tally *tally)
{
    for (size_t c = 0; c < tally->table->column_count; c++)
        if (tally->chances[c] && tally->chances[c][tally->pattern] < 1)
            return true;
    return false;
}

/* The scale is the median distance to the nearest neighbour, which needs no window. Points are
 * close within half the volume of that ball, where repulsion is plain and pairs are not yet rare.
 * Of `count` Poisson points in the plane, 0.17 `count` pairs are close and 1.4 `count` near. */
static cdpp_status tally_pattern(struct label_tally *tally, size_t count, struct arena *scratch)
{
    size_t d = tally->table->dimension;
    double *points = NEW(scratch, double, (count * d)), *nearest = NEW(scratch, double, count);
    TRY(scratch->status);
    for (size_t i = 0; i < count; i++)
        memcpy(points + i * d, tally->table->points + tally->rows[i] * d, d * sizeof *points);
    struct neighbours tree;
    TRY(dpp_neighbours_create(points, count, d, scratch, &tree));
    dpp_neighbours_nearest(&tree, nearest);
    qsort(nearest, count, sizeof *nearest, compare_numbers);
    tally->close = nearest[count / 2] * pow(0.5, 1 / (double)d);
    double near = tally->close * pow(DPP_NEAR_OVER_CLOSE, 1 / (double)d);
    return dpp_walk_pairs(points, count, d,
                          (struct pair_walk){near, tally_pair, tally, ENOUGH_PAIRS});
}

static cdpp_status describe(const struct labelled_points *table, struct partition patterns,
                            const bool *wanted, struct arena *scratch, struct labelling *labellings)
{
    struct label_tally tally = {table, NEW(scratch, double *, table->column_count),
                                .labellings = labellings};
    TRY(scratch->status);
    double volume = boxed_volume(table, patterns);
    for (size_t c = 0; c < table->column_count; c++) {
        if (!wanted[c])
            continue;
        tally.chances[c] = NEW(scratch, double, patterns.count);
        TRY(scratch->status);
        struct arena own = {0};
        TRY(dpp_arena_finish(&own, describe_rows(table, patterns, table->labels + c * table->count,
                                                 &own, tally.chances[c], &labellings[c])));
        labellings[c].cover /= volume;
    }
    for (size_t p = 0; p < patterns.count && tally.pairs < ENOUGH_PAIRS; p++) {
        tally.pattern = p;
        tally.rows = patterns.rows + patterns.starts[p];
        if (is_split(&tally))
            TRY(tally_pattern(&tally, patterns.starts[p + 1] - patterns.starts[p], scratch));
    }
    return CDPP_OK;
}

cdpp_status dpp_labellings(const struct labelled_points *table, struct partition patterns,
                           const bool *wanted, struct labelling *labellings)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, describe(table, patterns, wanted, &scratch, labellings));
}
