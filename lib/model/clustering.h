/* Noticing that the points attract each other, which no DPP can describe. */
#ifndef DPP_MODEL_CLUSTERING_H
#define DPP_MODEL_CLUSTERING_H

#include "model/model.h"

/* Warns if the patterns have clearly more close pairs than independent points would have, at the
 * intensity of the model that was fitted to them. */
cdpp_status dpp_warn_of_clustering(struct patterns patterns, const struct model *model,
                                   struct report *report);

#endif
