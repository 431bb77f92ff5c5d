/* The groups that `cdpp compare` sets side by side, each with its own data and fit. */
#ifndef CLI_COHORTS_H
#define CLI_COHORTS_H

#include "session.h"

#include "draw/contrast.h"

struct cohorts {
    struct cohort *items; /* in order of first appearance */
    size_t count;
    size_t *of_pattern; /* the group of each pattern of the session's dataset */
};

/* Splits the session's dataset by --group-column. Free `*cohorts` even after a failure. */
bool cohorts_gather(const struct session *session, struct cohorts *cohorts);

/* Names each group to the comparison, fits it, and hands it the close pairs of its patterns. */
bool cohorts_fit(const struct session *session, cdpp_comparison *comparison,
                 struct cohorts *cohorts);

void cohorts_free(struct cohorts *cohorts);

#endif
