/* Candidate models for the same patterns, and their scores. A score is a log evidence, over all the
 * patterns, less its cost. */
#ifndef DPP_SELECT_SELECTION_H
#define DPP_SELECT_SELECTION_H

#include "estimate/estimator.h"
#include "model/model.h"

struct candidate {
    struct candidate_record *record; /* in the report */
    double score;                    /* NaN until it is scored */
    double cost;
    struct estimate estimate; /* of a process... */
    struct model *model;      /* ...or else the model itself, with its own report */
    struct report *report;
    bool broke_down; /* its fit failed for rounding, and it was skipped */
};

struct selection {
    struct arena arena;
    struct process_estimator estimator;
    struct report *report;
    struct candidate *candidates;
    size_t count;
};

/* The caller calls dpp_selection_end, even on failure. */
cdpp_status dpp_selection_begin(struct fit_request request, const struct job *job,
                                struct report *report, struct selection *selection);
void dpp_selection_end(struct selection *selection);

/* Adds a candidate, to be scored or skipped. */
struct candidate *dpp_selection_add(struct selection *selection, cdpp_model kind, cdpp_trend trend,
                                    cdpp_geometry geometry, double cost);

void dpp_candidate_skip(struct candidate *candidate, const char *reason);

/* Takes the `status` of making the candidate's estimate, and scores that. What the data cannot
 * support is skipped, unless the candidate is `essential`. */
cdpp_status dpp_candidate_settle(const struct selection *selection, struct candidate *candidate,
                                 cdpp_status status, bool essential);

/* Fits a model that scores itself on held-out patterns, as dpp_rkhs_fit does. */
typedef cdpp_status (*dpp_validated_fit)(struct patterns patterns, const struct job *job,
                                         struct report *report, double *held_out,
                                         struct model **model);
cdpp_status dpp_candidate_validate(struct selection *selection, struct candidate *candidate,
                                   dpp_validated_fit fit);

/* The best of those that pass the test, which may be NULL for all; NULL if none has a score. */
struct candidate *dpp_selection_best(const struct selection *selection,
                                     bool (*passes)(const struct candidate *candidate),
                                     const struct candidate *left_out);

/* Makes the model of the best, and says why it won. */
cdpp_status dpp_selection_conclude(const struct selection *selection, struct model **model);

/* A failure that rules out one candidate, and not the fit. */
static inline bool is_beyond_reach(cdpp_status status)
{
    return status == CDPP_ERROR_DATA || status == CDPP_ERROR_NUMERIC ||
           status == CDPP_ERROR_UNSUPPORTED || status == CDPP_ERROR_LIMIT;
}

static inline bool is_finished(const struct candidate *candidate)
{
    return !candidate->estimate.rough;
}

static inline bool interacts(const struct candidate *candidate)
{
    return candidate->estimate.search != NULL;
}

#endif
