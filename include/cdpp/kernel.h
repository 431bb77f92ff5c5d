/* The reproducing kernel of the paper's model. A kernel never changes. */
#ifndef CDPP_KERNEL_H
#define CDPP_KERNEL_H

#include "status.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_kernel cdpp_kernel;

/* With t the distance between two points, each axis divided by its bandwidth sigma: */
typedef enum cdpp_kernel_type {
    CDPP_KERNEL_GAUSSIAN = 0, /* exp(-t^2 / 2) */
    CDPP_KERNEL_LAPLACE = 1,  /* exp(-t) */
    CDPP_KERNEL_MATERN32 = 2, /* (1 + u) exp(-u), u = sqrt(3) t */
    CDPP_KERNEL_MATERN52 = 3, /* (1 + u + u^2 / 3) exp(-u), u = sqrt(5) t */
    CDPP_KERNEL_CALLBACK = 4  /* the caller's own */
} cdpp_kernel_type;

/** Sets `values[i * y_count + j]` to k(x_i, y_j) for a symmetric, positive semi-definite k, and
 * returns 0; any other result fails the call in progress with CDPP_ERROR_CALLBACK. It runs only on
 * a thread that called the library. */
typedef int (*cdpp_kernel_callback)(void *user, size_t dimension, const double *x, size_t x_count,
                                    const double *y, size_t y_count, double *values);

/** A built-in kernel with `count` bandwidths above zero, in the data's units: one for all axes, or
 * one for each. The caller frees `*kernel`. */
CDPP_API cdpp_status cdpp_kernel_create(cdpp_kernel_type type, const double *bandwidths,
                                        size_t count, cdpp_kernel **kernel);

/** The caller's own kernel. `bandwidth` is the distance over which it changes, and sizes the
 * quadrature. `user` must outlive every fit made with it. The caller frees `*kernel`. */
CDPP_API cdpp_status cdpp_kernel_create_callback(cdpp_kernel_callback callback, void *user,
                                                 double bandwidth, cdpp_kernel **kernel);

/** Frees the kernel. */
CDPP_API void cdpp_kernel_free(cdpp_kernel *kernel);

/** Sets `values[i * y_count + j]` to k(x_i, y_j). CDPP_ERROR_CALLBACK: the callback failed. */
CDPP_API cdpp_status cdpp_kernel_evaluate(const cdpp_kernel *kernel, size_t dimension,
                                          const double *x, size_t x_count, const double *y,
                                          size_t y_count, double *values);

CDPP_END_DECLARATIONS

#endif
