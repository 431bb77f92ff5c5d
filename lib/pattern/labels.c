/* Which columns of a table tell patterns apart. Types, size classes and images all cover the
 * window. But objects in one place make room for each other, whatever their labels,
 * while those of two images do not; and an image's rows are nearly always written together. */
#include "pattern/labelling.h"
#include "support/check.h"

#include <cdpp/labels.h>

#include <math.h>

/* These are judgements, whose outcomes tests/calibration/labels.py counts. */
enum {
    SMALLEST_MEAN_GROUP = 5, /* smaller groups name points, or are a rounded measurement */
    FEWEST_CHANGES = 8       /* to be expected, or else the other labels are a few strays */
};
static const double run_changes = 0.2;   /* of those by chance, at most, among rows in runs */
static const double tile_cover = 1.25;   /* tiles cover their window once, and images twice */
static const double plot_cover = 0.5;    /* below it, most of one box around all is empty */
static const double tile_mixing = 0.5;   /* of the mixed pairs by chance, for tiles of 5 points */
static const double clear_ratio = 0.6;   /* of two counts, which edges and trends do not explain */
static const double telling_ratio = 0.8; /* the same where shuffling gives the exact mean */
static const double clear_deviations = 2.5, telling_deviations = 3.5; /* p = 0.006 and 0.0002 */

/* By how many standard deviations `seen` of `trials` lies above its binomial mean. */
static double deviations(double seen, double mean, double trials)
{
    return mean > 0 && mean < trials ? (seen - mean) / sqrt(mean * (1 - mean / trials)) : 0;
}

static bool avoid_their_own(struct label_pairs pairs)
{
    return pairs.same < telling_ratio * pairs.chance &&
           deviations(pairs.same, pairs.chance, pairs.same + pairs.mixed) < -telling_deviations;
}

/* Between independent patterns, the number of pairs within a distance goes as the ball's volume.
 * Close pairs are also few where the clusters of two images touch, but objects that make room for
 * others do so for their own kind too; and on a coarse grid, but there they coincide. */
static bool make_room(const struct labelling *labelling)
{
    struct label_pairs near = labelling->near, close = labelling->close;
    double mean = near.mixed / DPP_NEAR_OVER_CLOSE;
    return close.mixed < clear_ratio * mean &&
           deviations(close.mixed, mean, near.mixed) < -clear_deviations &&
           close.same <= telling_ratio * near.same / DPP_NEAR_OVER_CLOSE &&
           2 * labelling->coincident <= close.mixed;
}

static bool lie_side_by_side(const struct labelling *labelling)
{
    struct label_pairs near = labelling->near;
    double by_chance = near.same + near.mixed - near.chance;
    return labelling->cover < tile_cover && near.mixed < tile_mixing * by_chance;
}

static cdpp_labels verdict_on(const struct labelled_points *table,
                              const struct labelling *labelling)
{
    if (labelling->groups > table->count / SMALLEST_MEAN_GROUP ||
        labelling->chance_changes < FEWEST_CHANGES)
        return CDPP_LABELS_MARKS;
    if (lie_side_by_side(labelling))
        return labelling->cover < plot_cover ? CDPP_LABELS_PLOTS : CDPP_LABELS_MARKS;
    if (make_room(labelling))
        return CDPP_LABELS_MARKS;
    if (avoid_their_own(labelling->near) || avoid_their_own(labelling->close))
        return CDPP_LABELS_PATTERNS;
    bool in_runs = labelling->changes <= run_changes * labelling->chance_changes;
    return in_runs ? CDPP_LABELS_RUNS : CDPP_LABELS_MARKS;
}

struct search {
    struct labelled_points table;
    struct partition given;
    int *verdicts; /* a column is chosen while its verdict is not CDPP_LABELS_MARKS */
    bool *wanted;
    struct labelling *labellings;
};

/* Describes the wanted columns, within the patterns that the chosen ones tell apart. */
static cdpp_status describe_wanted(const struct search *search, struct arena *scratch)
{
    const struct labelled_points *table = &search->table;
    struct partition patterns = search->given;
    for (size_t c = 0; c < table->column_count; c++)
        if (search->verdicts[c] != CDPP_LABELS_MARKS && !search->wanted[c])
            TRY(dpp_partition_split(patterns, table->labels + c * table->count, scratch,
                                    &patterns));
    return dpp_labellings(table, patterns, search->wanted, search->labellings);
}

/* Chooses the column with the strongest verdict, until none has any. */
static cdpp_status choose_columns(struct search *search)
{
    for (;;) {
        size_t count = search->table.column_count, best = 0;
        for (size_t c = 0; c < count; c++)
            search->wanted[c] = search->verdicts[c] == CDPP_LABELS_MARKS;
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch, describe_wanted(search, &scratch)));
        cdpp_labels strongest = CDPP_LABELS_MARKS;
        for (size_t c = 0; c < count; c++) {
            cdpp_labels verdict = search->wanted[c]
                                      ? verdict_on(&search->table, &search->labellings[c])
                                      : CDPP_LABELS_MARKS;
            if (verdict > strongest) {
                strongest = verdict;
                best = c;
            }
        }
        if (strongest == CDPP_LABELS_MARKS)
            return CDPP_OK;
        search->verdicts[best] = (int)strongest;
    }
}

/* Judges each chosen column again, given the others. A treatment then tells nothing apart, and a
 * type shows as one once the images are apart. */
static cdpp_status review_columns(struct search *search)
{
    size_t count = search->table.column_count;
    for (size_t column = count; column-- > 0;) {
        if (search->verdicts[column] == CDPP_LABELS_MARKS)
            continue;
        for (size_t c = 0; c < count; c++)
            search->wanted[c] = c == column;
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch, describe_wanted(search, &scratch)));
        search->verdicts[column] = (int)verdict_on(&search->table, &search->labellings[column]);
    }
    return CDPP_OK;
}

static cdpp_status judge(struct search *search, const size_t *patterns, struct arena *scratch)
{
    search->wanted = NEW(scratch, bool, search->table.column_count);
    search->labellings = NEW(scratch, struct labelling, search->table.column_count);
    TRY(dpp_partition_whole(search->table.count, scratch, &search->given));
    if (patterns)
        TRY(dpp_partition_split(search->given, patterns, scratch, &search->given));
    TRY(choose_columns(search));
    return review_columns(search);
}

static cdpp_status check_labels(const char *name, const size_t *labels, size_t count,
                                size_t columns)
{
    if (count == 0 || columns == 0)
        return CDPP_OK;
    TRY(dpp_check_array(name, labels, columns, count));
    for (size_t i = 0; i < count * columns; i++)
        if (labels[i] >= count)
            return FAIL(CDPP_ERROR_ARGUMENT, "%s[%zu] is %zu, and must be below the count, %zu",
                        name, i, labels[i], count);
    return CDPP_OK;
}

cdpp_status cdpp_labels_judge(size_t dimension, const double *points, size_t count,
                              const size_t *patterns, const size_t *labels, size_t column_count,
                              int *verdicts)
{
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_finite("points", points, count, dimension));
    TRY(dpp_check_array("verdicts", verdicts, column_count, 1));
    TRY(check_labels("patterns", patterns, count, patterns != NULL));
    TRY(check_labels("labels", labels, count, column_count));
    for (size_t c = 0; c < column_count; c++)
        verdicts[c] = CDPP_LABELS_MARKS;
    if (count == 0 || column_count == 0)
        return CDPP_OK;
    struct search search = {{dimension, count, column_count, points, labels}, .verdicts = verdicts};
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, judge(&search, patterns, &scratch));
}

const char *cdpp_labels_finding(cdpp_labels verdict)
{
    switch (verdict) {
    case CDPP_LABELS_MARKS:
        return "nothing shows that they are separate patterns";
    case CDPP_LABELS_PLOTS:
        return "their points lie apart like plots, so that one box around all is mostly empty";
    case CDPP_LABELS_RUNS:
        return "their rows come in runs that cover the same ground, as with separate images, or "
               "with a table sorted by type: the points do not show which";
    case CDPP_LABELS_PATTERNS:
        return "points avoid those of their own value but not the others, as in separate images "
               "(or types that ignore each other): pooled, they seem denser and less regular";
    }
    return "unknown";
}
