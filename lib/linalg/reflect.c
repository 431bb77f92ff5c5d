/* To LAPACK the rows of A are columns, whose QR factorisation gives H = Q^T. */
#include "linalg/reflect.h"

#include "support/numbers.h"

#include <lapacke.h>

enum {
    BLOCK = 64
};

static lapack_int block_for(struct matrix vectors)
{
    return (lapack_int)min_size(vectors.rows, BLOCK);
}

struct reflection dpp_reflection_new(struct arena *arena, size_t size)
{
    double *room = dpp_matrix_new(arena, 2 * size, BLOCK).data;
    return (struct reflection){.triangles = room, .work = room ? room + size * BLOCK : NULL};
}

void dpp_reflection_find(struct reflection *reflection, struct matrix a)
{
    reflection->vectors = a;
    /* dgeqrt recurses into many tiny products, for each of which OpenBLAS takes a global lock. */
    if (a.rows <= BLOCK)
        LAPACKE_dgeqrt2_work(LAPACK_COL_MAJOR, (lapack_int)a.columns, (lapack_int)a.rows, a.data,
                             (lapack_int)a.stride, reflection->triangles, BLOCK);
    else
        LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, (lapack_int)a.columns, (lapack_int)a.rows,
                            block_for(a), a.data, (lapack_int)a.stride, reflection->triangles,
                            BLOCK, reflection->work);
}

void dpp_reflection_apply(const struct reflection *reflection, struct matrix b)
{
    struct matrix v = reflection->vectors;
    LAPACKE_dgemqrt_work(LAPACK_COL_MAJOR, 'R', 'N', (lapack_int)b.columns, (lapack_int)b.rows,
                         (lapack_int)v.rows, block_for(v), v.data, (lapack_int)v.stride,
                         reflection->triangles, BLOCK, b.data, (lapack_int)b.stride,
                         reflection->work);
}
