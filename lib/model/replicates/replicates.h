/* Replicates with an intensity each, as a model that wraps another. A pattern comes from the inner
 * model at f times its intensity, with the repulsion shrunk to match, where
 *
 *     log f ~ Normal(-spread^2 / 2, spread^2),   so that the mean of f is 1.
 *
 * docs/methods/replicates.md has the rest. */
#ifndef DPP_MODEL_REPLICATES_REPLICATES_H
#define DPP_MODEL_REPLICATES_REPLICATES_H

#include "model/model.h"

/* As a kind's `fit`, of a model that is stationary. */
typedef cdpp_status (*dpp_inner_fit)(struct fit_request request, const struct job *job,
                                     struct report *report, struct model **model);

/* Fits the inner model with each pattern at its own intensity, and wraps it. */
cdpp_status dpp_replicates_fit(dpp_inner_fit fit, struct fit_request request, const struct job *job,
                               struct report *report, struct model **model);

/* Writes the intensities of any model: one that shares its intensity has none. */
void dpp_replicates_write(const struct model *model, struct writer *writer);

/* Reads them, and wraps `*model` if there are any. */
cdpp_status dpp_replicates_read(struct reader *reader, struct model **model);

#endif
