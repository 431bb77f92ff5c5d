/* A large eigenproblem, in steps between which the caller can cancel. */
#ifndef DPP_LINALG_PENCIL_H
#define DPP_LINALG_PENCIL_H

#include "linalg/matrix.h"
#include "support/job.h"

/* The eigenvalues of R^-1 A R^-T, in falling order, from the lower triangles of a symmetric A,
 * which is destroyed, and of R. Entries are of order 1 or less: nothing is scaled against overflow.
 */
cdpp_status dpp_pencil_eigenvalues(struct matrix a, struct matrix root, const struct job *job,
                                   struct arena *scratch, double *values);

#endif
