/* Integrating a function of distance over space. */
#ifndef DPP_QUADRATURE_SHELL_H
#define DPP_QUADRATURE_SHELL_H

#include <stddef.h>

typedef double (*dpp_radial_function)(const void *context, double distance);

/* The integral of f(|x|) over from < |x| < to, in 1 to 3 dimensions, by one Gauss-Legendre rule of
 * eight nodes. A caller adds up shells that are thin enough for its f. */
double dpp_shell_integral(size_t dimension, dpp_radial_function f, const void *context, double from,
                          double to);

#endif
