/* One Monte Carlo test out of several parts. Each part ranks the same datasets, the data last, and
 * a dataset is as extreme as it is in its most extreme part (Westfall and Young's minimum p). */
#ifndef DPP_INFER_VERDICT_H
#define DPP_INFER_VERDICT_H

#include "linalg/matrix.h"

enum {
    MOST_PARTS = 4,
    FINDING_SIZE = 200
};

struct part {
    const char *name;
    char finding[FINDING_SIZE]; /* how the data differ most from the model */
    bool more_regular;          /* that is, by having fewer close pairs */

    /* For each dataset: about how many standard deviations out it is, and the fraction of all that
     * are at least as extreme. Shares that are left at zero are worked out from the scores. */
    double *scores, *fractions;
};

struct verdict {
    size_t datasets, count;
    struct part parts[MOST_PARTS];
};

cdpp_status dpp_verdict_prepare(size_t datasets, struct arena *arena, struct verdict *verdict);
struct part *dpp_verdict_add(struct verdict *verdict, const char *name);

/* Turns each part's fractions into p-values that allow for the other parts. A dataset's least one
 * is that of the whole test. */
cdpp_status dpp_verdict_adjust(struct verdict *verdict, struct arena *scratch);

/* Scoring, with a row for each dataset and a column for each statistic */

double dpp_column_mean(struct matrix values, size_t column);

/* Gives each column mean 0 and variance 1, or makes it zero if it is constant. */
void dpp_standardise(struct matrix values);

/* Replaces each count by its distance from its column's mean, either way, in standard deviations.
 */
void dpp_score_counts(struct matrix counts);

/* Gives each dataset the largest score in its row. Returns the column of the data's. */
size_t dpp_part_take_largest(struct part *part, struct matrix scores);

#endif
