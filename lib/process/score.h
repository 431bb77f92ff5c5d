/* The log-likelihood of patterns under a process. */
#ifndef DPP_PROCESS_SCORE_H
#define DPP_PROCESS_SCORE_H

#include "pattern/observation.h"
#include "process/likelihood.h"

/* If `rough`, as in a fit: more coarsely, and with independent tiles. Clears `*exact` if any
 * pattern is tiled. */
cdpp_status dpp_process_score(const struct process *process, struct patterns patterns, bool rough,
                              const struct job *job, double *scores, bool *exact);

/* As in model/model.h. */
cdpp_status dpp_process_score_given(const struct process *process,
                                    const struct observation *observation, struct patterns patterns,
                                    const struct job *job, double *scores, bool *exact);

/* A process that is not Poisson, on a window with no far parts, with P - K_ZZ factored. */
struct restriction {
    struct chart chart;
    struct spectrum spectrum; /* in local units */
    const struct region *region;
    struct split split;
    struct workspace *work;
    double log_determinant; /* of I + L */
};

/* CDPP_ERROR_LIMIT if the window is too large to treat whole. */
cdpp_status dpp_restrict(const struct process *process, const cdpp_window *window,
                         const struct job *job, struct arena *arena,
                         struct restriction *restriction);

#endif
