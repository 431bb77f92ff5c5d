/* The better of the automatic choice and a Gibbs model. */
#ifndef DPP_SELECT_ANY_H
#define DPP_SELECT_ANY_H

#include "model/model.h"

/* As a kind's `fit`, for CDPP_MODEL_ANY. */
cdpp_status dpp_choose_any(struct fit_request request, const struct job *job, struct report *report,
                           struct model **model);

#endif
