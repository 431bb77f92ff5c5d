/* Whether the counts of replicates differ more than one DPP allows. */
#ifndef DPP_SELECT_DISPERSION_H
#define DPP_SELECT_DISPERSION_H

#include "pattern/dataset.h"
#include "support/job.h"

struct dispersion {
    double ratio; /* of the counts' variance to that of Poisson counts, which no DPP's passes */
    bool excessive;
};

/* For two patterns or more, under the trends that the job's options allow. */
cdpp_status dpp_test_dispersion(struct patterns patterns, const struct job *job,
                                struct dispersion *dispersion);

#endif
