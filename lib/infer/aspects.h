/* The aspects of a dataset that the combined test looks at beside L: its close pairs, their
 * directions, and its quadrat counts. Each is measured in every dataset, real or simulated, and
 * then scored against all of them alike, so that under the model the scores are exchangeable. */
#ifndef DPP_INFER_ASPECTS_H
#define DPP_INFER_ASPECTS_H

#include "infer/quadrats.h"
#include "infer/verdict.h"
#include "model/model.h"

/* Each matrix has a row for each dataset, and the data's is the last. */
struct aspects {
    const struct map *map; /* through which pairs are seen; or NULL */
    double spacing;        /* of the points, after the map and before any trend */
    struct quadrats quadrats;
    struct matrix close_pairs, shears, counts;
};

/* For `datasets` datasets in the windows of `data`. It borrows the model. */
cdpp_status dpp_aspects_prepare(const struct model *model, struct patterns data, size_t datasets,
                                const struct job *job, struct arena *arena,
                                struct aspects *aspects);

/* Threads may measure different datasets at once. */
cdpp_status dpp_aspects_measure(const struct aspects *aspects, struct patterns patterns,
                                size_t dataset);

/* Adds a part for each aspect, once every dataset is measured. */
cdpp_status dpp_aspects_judge(const struct aspects *aspects, struct arena *scratch,
                              struct verdict *verdict);

#endif
