/* Noticing that the points are more regular than a DPP can be. */
#ifndef DPP_SELECT_REGULARITY_H
#define DPP_SELECT_REGULARITY_H

#include "model/model.h"

/* For a model whose repulsion is stationary, before its trend and its map; others get no warning.
 */
cdpp_status dpp_warn_of_regularity(struct patterns patterns, const struct model *model,
                                   struct report *report);

#endif
