/* The rules of quadrature.h, on a polygon. */
#ifndef DPP_QUADRATURE_CUBATURE_H
#define DPP_QUADRATURE_CUBATURE_H

#include "quadrature/quadrature.h"

cdpp_status dpp_cubature(const cdpp_window *window, const double *frequencies,
                         struct arena *scratch, struct arena *arena, struct quadrature *rule);

double dpp_cubature_size(const cdpp_window *window, const double *frequencies);

#endif
