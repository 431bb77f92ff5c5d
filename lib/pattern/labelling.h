/* What a column of labels does among the points of each pattern of a table. */
#ifndef DPP_PATTERN_LABELLING_H
#define DPP_PATTERN_LABELLING_H

#include "support/arena.h"

/* A table's rows in groups, each in the table's order. */
struct partition {
    size_t *rows;
    size_t *starts; /* of each group in `rows`, and then their end */
    size_t count;
};

struct labelled_points {
    size_t dimension, count, column_count;
    const double *points;
    const size_t *labels; /* column after column */
};

/* Neighbours of one pattern, by whether they have the same label. */
struct label_pairs {
    double same, mixed;
    double chance; /* the mean of `same`, were the pattern's labels shuffled */
};

/* The volume within which points are near, over that within which they are close. */
enum {
    DPP_NEAR_OVER_CLOSE = 8
};

struct labelling {
    size_t groups;                  /* of rows with one pattern and one label */
    double changes, chance_changes; /* of label from a row to the next; and were they shuffled */
    double cover;                   /* the volume of the groups' boxes, over the patterns' */
    struct label_pairs near, close; /* the near include the close */
    double coincident;              /* mixed pairs at one place */
};

/* One group of `count` rows. */
cdpp_status dpp_partition_whole(size_t count, struct arena *arena, struct partition *whole);

/* Splits each group by its labels, which are below the number of rows. */
cdpp_status dpp_partition_split(struct partition groups, const size_t *labels, struct arena *arena,
                                struct partition *split);

/* Fills in a labelling for each column that is `wanted`. */
cdpp_status dpp_labellings(const struct labelled_points *table, struct partition patterns,
                           const bool *wanted, struct labelling *labellings);

#endif
