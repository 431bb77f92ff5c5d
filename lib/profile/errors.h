/* What a process says in a few numbers, and the standard errors that have formulas. */
#ifndef DPP_PROFILE_ERRORS_H
#define DPP_PROFILE_ERRORS_H

#include "estimate/table.h"
#include "pattern/dataset.h"
#include "process/process.h"
#include "support/job.h"

cdpp_status dpp_process_overview(const struct process *process, const cdpp_window *window,
                                 struct overview *overview);

/* Of the table's intensity and coefficients, were the patterns drawn from this process. If they
 * have `separate` intensities, none is empty. */
cdpp_status dpp_process_errors(const struct process *process, const cdpp_window *window,
                               struct patterns patterns, bool separate, const struct job *job,
                               struct arena *scratch, cdpp_estimates *estimates);

#endif
