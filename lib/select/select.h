/* Fitting whichever model the options ask for. */
#ifndef DPP_SELECT_SELECT_H
#define DPP_SELECT_SELECT_H

#include "model/model.h"

/* CDPP_MODEL_AUTO if they leave it to be chosen, among DPPs or among all. */
cdpp_model dpp_requested_model(const cdpp_options *options);

/* As a kind's `fit`. */
cdpp_status dpp_model_fit(struct fit_request request, const struct job *job, struct report *report,
                          struct model **model);

/* Its work for CDPP_MODEL_AUTO. The report also gets the candidates, and why one was chosen. */
cdpp_status dpp_choose_model(struct fit_request request, const struct job *job,
                             struct report *report, struct model **model);

/* Whether the first steps of that choice, with no map and on small tiles, find repulsion. */
cdpp_status dpp_favours_interaction(struct patterns patterns, const struct job *job, bool *answer);

#endif
