/* Fits of one kind of model to datasets that were simulated from it. */
#ifndef DPP_INFER_REFITS_H
#define DPP_INFER_REFITS_H

#include "fit/handles.h"

struct refits {
    struct arena arena;
    cdpp_correlation_fit *items;
    size_t count;
};

/* In the patterns' windows. They start zeroed, and are freed even if this fails. */
cdpp_status dpp_refits_create(const struct model *model, struct patterns patterns, size_t count,
                              const struct job *job, struct refits *refits);
void dpp_refits_free(struct refits *refits);

/* What to ask the fit's model about the patterns that it was fitted to. It borrows both.
 * CDPP_ERROR_UNSUPPORTED above three dimensions, or if the model offers no intervals. */
cdpp_status dpp_inquiry_start(const cdpp_likelihood_fit *fit, struct patterns patterns,
                              struct inquiry *inquiry);

#endif
