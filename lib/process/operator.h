/* What depends on K as an operator on a window. Each is as in model/model.h. */
#ifndef DPP_PROCESS_OPERATOR_H
#define DPP_PROCESS_OPERATOR_H

#include "process/process.h"
#include "support/job.h"
#include "window/window.h"

cdpp_status dpp_process_likelihood_kernel(const struct process *process, const cdpp_window *window,
                                          struct pairs pairs, struct arena *scratch,
                                          double *values);
cdpp_status dpp_process_log_determinant(const struct process *process, const cdpp_window *window,
                                        const struct job *job, struct arena *scratch,
                                        double *value);
cdpp_status dpp_process_eigenvalues(const struct process *process, const cdpp_window *window,
                                    const struct job *job, struct arena *scratch,
                                    struct numbers *eigenvalues);
cdpp_status dpp_process_count_variance(const struct process *process, const cdpp_window *window,
                                       struct arena *scratch, double *value);

#endif
