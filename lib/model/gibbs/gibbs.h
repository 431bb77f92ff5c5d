/* A Gibbs process with a learned pair potential, for points more regular than any DPP.
 *
 * It takes its intensity and its map from a host: a stationary model, or a Poisson one, that was
 * fitted to the same patterns. Those are consistent whatever the interaction. docs/methods/gibbs.md
 * has the rest. */
#ifndef DPP_MODEL_GIBBS_GIBBS_H
#define DPP_MODEL_GIBBS_GIBBS_H

#include "model/model.h"

extern const struct model_kind dpp_gibbs_kind;

/* About how many nats a core would gain over the host, from its close pairs alone. It is cheap. */
cdpp_status dpp_gibbs_prospect(const struct model *host, struct fit_request request, double *gain);

/* Fits on that host. The report gets the solver, the log-likelihood, and the degrees of freedom of
 * the potential alone. `*error` becomes the log-likelihood's Monte Carlo error. */
cdpp_status dpp_gibbs_fit_on(const struct model *host, struct fit_request request,
                             const struct job *job, struct report *report, double *error,
                             struct model **model);

/* The host's log-likelihood, taken as that one is. */
cdpp_status dpp_gibbs_score_host(const struct model *host, struct fit_request request,
                                 const struct job *job, double *log_likelihood);

/* Makes the host's report that of the Gibbs model, given what dpp_gibbs_fit_on reported. */
cdpp_status dpp_gibbs_take_over(const struct model *host, const struct report *own,
                                struct report *report);

#endif
