/* Estimating the interaction, and the map with it, by penalised maximum likelihood. */
#ifndef DPP_ESTIMATE_INTERACTION_H
#define DPP_ESTIMATE_INTERACTION_H

#include "estimate/estimate.h"
#include "estimate/objective.h"

struct interaction_request {
    struct patterns patterns;
    const struct spectrum_form *form;
    const struct estimate *trend; /* a Poisson estimate, whose trend is held, and any map */
    cdpp_geometry geometry;       /* not CDPP_GEOMETRY_AUTO */
    const struct map *guess; /* NULL, or a map whose stretch or conformal bend is a good start */
    const struct estimate *near; /* NULL, or one in the same form whose spectrum is a good start */
};

/* A rough estimate. What it points to lies in `arena`, and it borrows the patterns. */
cdpp_status dpp_estimate_interaction(const struct interaction_request *request,
                                     const struct job *job, struct arena *arena,
                                     struct estimate *estimate);

/* Takes a rough estimate on, with whole patterns or large tiles. It leaves any other alone. */
cdpp_status dpp_estimate_finish(const struct job *job, struct arena *arena,
                                struct estimate *estimate);

/* Takes a finished estimate on, in a form with the same variables and wider bounds. */
cdpp_status dpp_estimate_release(const struct spectrum_form *form, struct arena *arena,
                                 struct estimate *estimate);

/* The objective that an estimate minimised, which has no tiling now. Sets `*at` to where it ended.
 */
struct interaction_objective *dpp_estimate_resume(const struct estimate *estimate,
                                                  struct iterate *at);

#endif
