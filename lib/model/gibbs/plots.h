/* The patterns of a fit, as the Gibbs model sees them through its host. */
#ifndef DPP_MODEL_GIBBS_PLOTS_H
#define DPP_MODEL_GIBBS_PLOTS_H

#include "model/gibbs/private.h"

/* Zeroed, it is blank. */
struct fieldwork {
    struct arena arena;
    double peak, jacobian; /* as in the traits */

    /* One for each pattern: the host in its window, at its own intensity if those are separate. */
    struct model **hosts;
    size_t count;

    /* What a potential is learned from: whole patterns, or some tiles of large ones. */
    struct plot *plots;
    size_t plot_count, plot_room;
    double fraction_used;
};

/* Finds all but the plots. The caller calls dpp_fieldwork_free, even on failure. */
cdpp_status dpp_fieldwork_start(const struct model *host, struct fit_request request,
                                struct fieldwork *fieldwork);
cdpp_status dpp_fieldwork_plots(struct patterns patterns, struct fieldwork *fieldwork);
void dpp_fieldwork_free(struct fieldwork *fieldwork);

#endif
