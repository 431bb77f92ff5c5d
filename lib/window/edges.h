/* The edges of some rings, in a tree of bounding boxes. */
#ifndef DPP_WINDOW_EDGES_H
#define DPP_WINDOW_EDGES_H

#include "window/rings.h"

struct edge {
    struct vertex from, to;
    size_t ring;
};

/* Box 1 bounds all the edges. Boxes 2i and 2i + 1 bound the halves of those of box i. */
struct edges {
    struct edge *items;
    size_t count;
    struct bounds *boxes;
};

cdpp_status dpp_edges_create(struct rings rings, struct arena *arena, struct edges *edges);

/* Whether an odd number of rings surround the point. On an edge it may go either way. */
bool dpp_edges_enclose(const struct edges *edges, struct vertex point);

/* The distance to the nearest edge, or `reach` if that is less. */
double dpp_edges_distance(const struct edges *edges, struct vertex point, double reach);

/* The ring of an edge that has the same two ends as this one, and is of another ring; or SIZE_MAX.
 */
size_t dpp_edges_twin(const struct edges *edges, struct edge edge);

/* CDPP_ERROR_WINDOW, naming the rings and the place, if two edges cross by more than `slack`. They
 * may touch. CDPP_ERROR_LIMIT if finding out would take too long. */
cdpp_status dpp_edges_refuse_crossing(const struct edges *edges, double slack);

#endif
