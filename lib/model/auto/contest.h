/* Models entered against each other on the same patterns: fitting them, and scoring them alike. */
#ifndef DPP_MODEL_AUTO_CONTEST_H
#define DPP_MODEL_AUTO_CONTEST_H

#include "model/stationary/estimate.h"

/* Scores are sums over the patterns. */
struct entrant {
    cdpp_model kind;
    cdpp_trend trend;
    struct candidate *record; /* in the report */
    double score;             /* held-out or penalised; NaN until it is scored */
    double margin;            /* what it must beat a plain Poisson process by */
    struct estimate estimate; /* unless it is the paper's model */
};

struct contest {
    struct patterns patterns;
    struct job job;
    struct arena arena;
    struct report *report;
    bool held_out; /* there are replicates to hold out */

    struct entrant *entrants;
    size_t count;
    struct model *rkhs;
    struct report *rkhs_report;
};

/* The caller calls dpp_contest_end, even on failure. */
cdpp_status dpp_contest_begin(struct patterns patterns, const struct job *job,
                              struct report *report, struct contest *contest);
void dpp_contest_end(struct contest *contest);

/* Adds an entrant, to be judged or skipped. */
struct entrant *dpp_contest_enter(struct contest *contest, cdpp_model kind, cdpp_trend trend);

/* Fits the entrant to all the patterns, and scores it. */
cdpp_status dpp_contest_judge(struct contest *contest, struct entrant *entrant);

void dpp_contest_skip(struct entrant *entrant, const char *reason);

/* The higher the better; NaN if it was skipped. */
static inline double standing_of(const struct entrant *entrant)
{
    return entrant->score - entrant->margin;
}

#endif
