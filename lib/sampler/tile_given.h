/* Drawing a process on one tile, given the points of its halo, with any trend and map. Places are
 * in the layout's local coordinates.
 *
 * conditional.h does the same for equal tiles of an even process, which share one set-up. That
 * makes a draw of 5,000 points 25 times quicker than this does, so both are kept. */
#ifndef DPP_SAMPLER_TILE_GIVEN_H
#define DPP_SAMPLER_TILE_GIVEN_H

#include "process/given.h"
#include "sampler/waves.h"

/* It borrows the layout, and never changes. */
struct tile_given {
    const struct layout *layout;
    struct pieces pieces;
    const cdpp_window *cover;
    double peak, jacobian; /* bounds on p and J, which a draw checks */
    double image_volume;
    struct tail tail;

    struct given given;
    struct cloud nodes; /* the tile's, in the coordinates of the halo's region */

    /* A row for each eigenfunction of K' below the cut: its weights on the kernel at the tile's
     * nodes, at the halo's, and at the halo's points; and its squares at the tile's nodes. */
    double *eigenvalues;
    struct matrix coefficients, squares;
};

/* How finely a draw treats a tile. `spare_order` is for the tile, and not its halo. */
struct discretisation dpp_discretisation_to_draw(const struct spectrum *spectrum, bool whole);

/* The tile has some volume. It takes over `points`, which are all those of the halo. */
cdpp_status dpp_tile_given_prepare(const struct layout *layout, const struct surroundings *around,
                                   struct cloud points, const struct discretisation *discretisation,
                                   const struct job *job, struct arena *arena,
                                   struct tile_given *tile);

/* The points lie in `arena`. */
cdpp_status dpp_tile_given_draw(const struct tile_given *tile, cdpp_rng *rng, const struct job *job,
                                struct arena *arena, struct matrix *points);

#endif
