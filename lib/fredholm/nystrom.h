/* Nodes Z that carry every band-limited kernel on a window, with a precision matrix P such that
 *
 *     det(I - K) = det(P - K_ZZ) / det P,   K (I - K)^-1 (x,y) = K(x,y) + K_xZ (P - K_ZZ)^-1 K_Zy.
 *
 * For a quadrature rule P is the diagonal of inverse weights. A thinning p(x), which
 * makes the kernel sqrt(p(x)) K sqrt(p(y)), is part of the weights. On a polygon, or where p jumps,
 * P is the inverse of the nodes' mass matrix.
 *
 * On a box with no thinning, reflections split these matrices into 2^d independent blocks. The
 * nodes are then those of one orthant, and block b holds the functions that are odd along b's set
 * bits.
 */
#ifndef DPP_FREDHOLM_NYSTROM_H
#define DPP_FREDHOLM_NYSTROM_H

#include "kernel/radial.h"
#include "quadrature/mosaic.h"
#include "quadrature/quadrature.h"
#include "support/job.h"
#include "window/field.h"

enum {
    DPP_MAX_BLOCKS = 8
};

struct nystrom {
    size_t blocks;
    double centre[3];        /* from which the nodes are measured; zero under a warp */
    struct cloud nodes;      /* as many as a block has rows */
    double *inverse_weights; /* P, where it is diagonal... */
    struct matrix precision; /* ...and otherwise its lower triangle */
    double log_determinant;  /* of P, all blocks together */
    struct powers integrals;
    const double *gains; /* NULL, or g: entry (i,j) of P is divided by g_i g_j */
};

/* For frequencies up to `cut`, on a window in local coordinates. */
cdpp_status dpp_nystrom_create(const cdpp_window *window, struct field thinning, double cut,
                               const struct job *job, struct arena *arena, struct nystrom *nystrom);

/* A map that carries the window to where the kernel is stationary. */
struct warp {
    double (*apply)(const void *owner, double point[3]); /* moves the point, and returns J */
    const void *owner;
    double stretch[3]; /* the most that it lengthens a step along each axis */
    double detail;     /* the frequency of its own bends, which the nodes must follow too */
    bool uneven;       /* so much that a skeleton of a rule in the plane is worth its making */
};

struct nystrom_request {
    const cdpp_window *window;
    struct field thinning;
    const struct warp *warp; /* or NULL; it carries the nodes, and its J is in their weights */
    double cut;              /* zero for no node */
    bool coarse;             /* fewer nodes, for eigenvalues that are right to 1e-2 and not 1e-5 */

    /* NULL, or the thinning where it jumps. The nodes then fill a polygon's bounding box. */
    const struct mosaic *mosaic;
};

cdpp_status dpp_nystrom_create_as(const struct nystrom_request *request, const struct job *job,
                                  struct arena *arena, struct nystrom *nystrom);

/* Sets `masses` to P^-1 1: the weights with which the nodes integrate a smooth function. */
cdpp_status dpp_nystrom_masses(const struct nystrom *nystrom, struct arena *scratch,
                               double *masses);

/* A measure of the work for a window whose bounding box has those sides: the order of one matrix
 * that takes as long to factor as all the blocks. `fill` is the fraction of the box that a polygon
 * covers, and 0 for a box. */
double dpp_nystrom_order(size_t dimension, const double *sides, double fill, bool thinned,
                         double cut);

/* Sets the lower triangle of each block of K_ZZ. The blocks are stacked, one below the other. */
void dpp_nystrom_kernel(const struct nystrom *nystrom, const struct radial *kernel,
                        struct matrix stack);

/* Replaces a block of K_ZZ by P - K_ZZ. */
void dpp_nystrom_complement(const struct nystrom *nystrom, struct matrix block);

/* Sets row i of `cross` to K_xZ at point i, measured from the centre, with the blocks side by side.
 */
void dpp_nystrom_cross(const struct nystrom *nystrom, const struct radial *kernel,
                       struct cloud points, struct matrix cross);

/* The transposes of those two: they add a gradient with respect to the matrix, which they destroy,
 * to one with respect to the table. */
void dpp_nystrom_kernel_gradient(const struct nystrom *nystrom, struct matrix stack,
                                 struct radial *gradient);
void dpp_nystrom_cross_gradient(const struct nystrom *nystrom, struct cloud points,
                                struct matrix cross, struct radial *gradient);

/* The eigenvalues of K, block after block and falling within each. */
cdpp_status dpp_nystrom_eigenvalues(const struct nystrom *nystrom, const struct radial *kernel,
                                    const struct job *job, struct arena *arena,
                                    double **eigenvalues);

/* The same, and a stack whose row i gives eigenfunction i as sqrt(p(x)) K_xZ . row / eigenvalue,
 * with K_xZ that block's part of dpp_nystrom_cross. The eigenfunctions are orthonormal on the
 * window. */
cdpp_status dpp_nystrom_eigen(const struct nystrom *nystrom, const struct radial *kernel,
                              struct arena *arena, double **eigenvalues,
                              struct matrix *coefficients);

static inline struct matrix stacked_block(struct matrix stack, size_t block)
{
    return rows_of(stack, block * stack.columns, stack.columns);
}

#endif
