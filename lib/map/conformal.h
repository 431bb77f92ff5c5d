/* The map f(z) = (exp(c z) - 1) / c of the unit disc. It has no shear, and log J = 2 Re(c z).
 *
 * Outside the disc it is continued by Becker's extension,
 *
 *     F(z) = f(w) + (z - w) f'(w),    w = 1 / conj(z),
 *
 * which joins it with the same derivative, and tends to a shift far away. F is one-to-one in the
 * whole plane while |c| r (1 - r^2) < 1 for all r < 1, which is for |c| < 2.59. */
#ifndef DPP_MAP_CONFORMAL_H
#define DPP_MAP_CONFORMAL_H

/* The largest |c|. The extension then distorts by a ratio of at most 8. */
#define DPP_STEEPEST_CONFORMAL 2.0

/* `c` holds the real part and the imaginary. Moves the point, and gives the derivative there. */
void dpp_conformal_apply(const double c[2], double point[2], double derivative[2][2]);

/* Adds the gradient, with respect to c, of force . f(point) + weight log J(point), in the disc. */
void dpp_conformal_gradient(const double c[2], const double point[2], const double force[2],
                            double weight, double gradient[2]);

#endif
