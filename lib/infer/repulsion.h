/* The test of no repulsion: are there fewer close pairs than among independent points? */
#ifndef DPP_INFER_REPULSION_H
#define DPP_INFER_REPULSION_H

#include "pattern/dataset.h"
#include "support/job.h"
#include "window/field.h"

struct repulsion_test {
    double p_value;
    size_t simulations;
    double fraction_used; /* the fraction of the points that were used */
};

/* Given each pattern's count, and the shape of the intensity. */
cdpp_status dpp_test_repulsion(struct patterns patterns, struct field intensity,
                               const struct job *job, struct repulsion_test *test);

#endif
