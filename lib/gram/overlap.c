#include "gram/overlap.h"

#include "linalg/product.h"

#include <float.h>

/* In sides of the box. A wider kernel is constant to rounding, and its ratios could underflow. */
static const double widest = 1e9;

struct overlapping {
    const struct kernel *kernel;
    struct point_list centres;
    const cdpp_window *box;
    struct matrix overlaps;
};

/* Along an axis from l to u, for centres a and b with the midpoint m, the mean is
 *
 *     exp(-((a - b) / (2 sigma))^2) (erf((u - m) / sigma) - erf((l - m) / sigma))
 *         sigma sqrt(pi) / (2 (u - l)). */
static double overlap(const struct kernel *kernel, const cdpp_window *box, const double *a,
                      const double *b)
{
    double exponent = 0, product = 1;
    for (size_t k = 0; k < box->dimension; k++) {
        double side = window_side(box, k), half_gap = (b[k] - a[k]) / 2,
               sigma = lesser(bandwidth_along(kernel, k), widest * side);
        exponent += square(half_gap / sigma);
        product *= (erf((box->upper[k] - a[k] - half_gap) / sigma) -
                    erf((box->lower[k] - a[k] - half_gap) / sigma)) *
                   (sigma / side / M_2_SQRTPI);
    }
    return exp(-exponent) * product;
}

static cdpp_status fill_row(void *context, size_t i, size_t worker, const struct job *job)
{
    (void)worker, (void)job;
    const struct overlapping *work = context;
    for (size_t j = 0; j <= i; j++)
        row_of(work->overlaps, i)[j] = overlap(work->kernel, work->box, point_at(work->centres, i),
                                               point_at(work->centres, j));
    return CDPP_OK;
}

cdpp_status dpp_overlaps(const struct kernel *kernel, struct point_list centres,
                         const cdpp_window *box, const struct job *job, struct matrix overlaps)
{
    struct overlapping work = {kernel, centres, box, overlaps};
    TRY(dpp_job_for(job, NULL, centres.count, fill_row, &work));
    dpp_matrix_mirror(overlaps);
    return CDPP_OK;
}

/* Each entry is off by a few units in its last place, with either sign. The norm of such a matrix
 * is about twice that of its longest row. */
double dpp_overlaps_rounding(struct matrix overlaps)
{
    double squares = 0;
    for (size_t i = 0; i < overlaps.rows; i++)
        squares =
            greater(squares, dpp_dot(row_of(overlaps, i), row_of(overlaps, i), overlaps.rows));
    return 4 * DBL_EPSILON * sqrt(squares);
}
