/* Before a dataset is made: whether the rows of a table are one pattern or many, and whether
 * patterns with no window were observed in one place. Since 1.2. */
#ifndef CDPP_LABELS_H
#define CDPP_LABELS_H

#include "status.h"

CDPP_BEGIN_DECLARATIONS

/* What a column's labels seem to tell apart. A higher value is a stronger reason to split by it. */
typedef enum cdpp_labels {
    /* Nothing: they are marks, tiles of one window or names of points, or add nothing to others. */
    CDPP_LABELS_MARKS = 0,
    /* Plots with empty ground between them. That matters only if no window is given. */
    CDPP_LABELS_PLOTS = 1,
    /* Runs of rows that cover the same ground: images, or else a table sorted by type. */
    CDPP_LABELS_RUNS = 2,
    /* Patterns that cover the same ground, whose points avoid only those with their own label. */
    CDPP_LABELS_PATTERNS = 3
} cdpp_labels;

/** Finds the columns of a table that tell patterns apart, by what they do. Images that are pooled
 * seem denser and less regular than they are, so a caller should warn of such columns.
 *
 * `points` are the `count` rows, in the table's own order, which is part of the evidence. `labels`
 * holds column after column, each of `count` numbers below `count`, equal where the cells are. A
 * missing cell is one more label. `patterns` is such a column for the patterns that are already
 * told apart, or NULL if there is one. Pass every column that is not a coordinate; one with more
 * than `count` / 5 values is always CDPP_LABELS_MARKS, and may be left out.
 *
 * `verdicts` gets a cdpp_labels for each of the `column_count` columns. Those that are not
 * CDPP_LABELS_MARKS name the patterns together with `patterns`, and none of them is redundant.
 * Types that ignore each other, such as two mosaics in one retina, cannot be told from images. */
CDPP_API cdpp_status cdpp_labels_judge(size_t dimension, const double *points, size_t count,
                                       const size_t *patterns, const size_t *labels,
                                       size_t column_count, int *verdicts);

/** What was seen, as a static clause with no capital or full stop. It is worded to follow
 * 'column "a" has 4 values, and ' or 'columns "a" and "b" have 16 values together, and '. */
CDPP_API const char *cdpp_labels_finding(cdpp_labels verdict);

/** Says which patterns should share a window from cdpp_window_create_around. `points` holds
 * pattern after pattern, `sizes[i]` of them in pattern i. `plots[i]` gets the number of the plot in
 * which pattern i lies, counted from 0 in order of appearance: make one box around all the points
 * of each plot. Patterns lie in one plot if the middle of either's bounding box is in the other's.
 * All are in plot 0 unless two patterns of 8 points or more lie apart. An empty pattern always is.
 */
CDPP_API cdpp_status cdpp_plots_find(size_t dimension, const double *points, const size_t *sizes,
                                     size_t pattern_count, size_t *plots);

CDPP_END_DECLARATIONS

#endif
