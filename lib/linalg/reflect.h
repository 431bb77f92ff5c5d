/* Blocked Householder reflections, for removing directions from an orthonormal basis. */
#ifndef DPP_LINALG_REFLECT_H
#define DPP_LINALG_REFLECT_H

#include "linalg/matrix.h"

/* An orthogonal matrix H, with the workspace to make and apply it. */
struct reflection {
    struct matrix vectors;
    double *triangles, *work;
};

/* Room for up to `size` rows, and to be applied to up to `size` columns. */
struct reflection dpp_reflection_new(struct arena *arena, size_t size);

/* Finds an H whose first k rows span the k rows of A, where 1 <= k <= A's columns. H lies in A. */
void dpp_reflection_find(struct reflection *reflection, struct matrix a);

/* B = H B */
void dpp_reflection_apply(const struct reflection *reflection, struct matrix b);

#endif
