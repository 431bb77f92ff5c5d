/* A process in a window, as a model: Poisson, stationary, or a family. */
#ifndef DPP_MODEL_STATIONARY_MODEL_H
#define DPP_MODEL_STATIONARY_MODEL_H

#include "model/model.h"
#include "model/stationary/process.h"

struct stationary {
    struct model base;
    struct process process;

    /* Parameters that are lent out in another form than the process holds them in. */
    double intensity, family;
    double trend[1 + DPP_MAX_COVARIATES];
};

extern const struct model_operations dpp_stationary_operations;

cdpp_status dpp_stationary_create(const struct process *process, const cdpp_window *window,
                                  struct model **model);

static inline const struct process *process_of(const struct model *model)
{
    return &((const struct stationary *)model)->process;
}

/* The operations that other files provide. */
void dpp_stationary_write(const struct model *model, struct writer *writer);
cdpp_status dpp_stationary_read(struct reader *reader, const cdpp_window *window,
                                const cdpp_options *options, struct model **model);
cdpp_status dpp_stationary_likelihood_kernel(const struct model *model, struct pairs pairs,
                                             struct arena *scratch, double *values);
cdpp_status dpp_stationary_log_determinant(const struct model *model, const struct job *job,
                                           struct arena *scratch, double *value);
cdpp_status dpp_stationary_eigenvalues(const struct model *model, struct arena *scratch,
                                       struct numbers *eigenvalues);
cdpp_status dpp_stationary_count_variance(const struct model *model, struct arena *scratch,
                                          double *value);

#endif
