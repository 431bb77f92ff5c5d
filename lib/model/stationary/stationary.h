/* A process in a window, as a model: Poisson, stationary, or a family. */
#ifndef DPP_MODEL_STATIONARY_STATIONARY_H
#define DPP_MODEL_STATIONARY_STATIONARY_H

#include "estimate/estimate.h"
#include "model/model.h"

extern const struct model_kind dpp_poisson_kind, dpp_stationary_kind, dpp_family_kind;

cdpp_status dpp_stationary_create(const struct process *process, const cdpp_window *window,
                                  struct model **model);

/* The process of a model that this folder made. It is borrowed. */
const struct process *dpp_stationary_process(const struct model *model);

/* Makes the model of an estimate, and reports how it came about. */
cdpp_status dpp_stationary_conclude(const struct estimate *estimate, struct patterns patterns,
                                    struct report *report, struct model **model);

#endif
