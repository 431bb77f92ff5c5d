#include "map/conformal.h"

#include <complex.h>

enum {
    TERMS = 24 /* 2^24 / 24! is below rounding */
};

static double complex complex_of(const double parts[2])
{
    return parts[0] + parts[1] * (double complex)I;
}

/* (exp(u) - 1 - u) / u^2, by its series, since the closed form cancels near 0. */
static double complex exp_remainder(double complex u)
{
    double complex sum = 1;
    for (int n = TERMS; n > 2; n--)
        sum = 1 + sum * u / n;
    return sum / 2;
}

void dpp_conformal_apply(const double c[2], double point[2], double derivative[2][2])
{
    double complex z = complex_of(point), w = cabs(z) > 1 ? 1 / conj(z) : z;
    double complex u = complex_of(c) * w, quotient = 1 + u * exp_remainder(u);
    double complex by_z = 1 + u * quotient, image = w * quotient + (z - w) * by_z;
    double complex by_conjugate = (w - z) * by_z * u * w;
    point[0] = creal(image);
    point[1] = cimag(image);
    derivative[0][0] = creal(by_z + by_conjugate);
    derivative[1][0] = cimag(by_z + by_conjugate);
    derivative[0][1] = -cimag(by_z - by_conjugate);
    derivative[1][1] = creal(by_z - by_conjugate);
}

/* With u = c z, df/dc = z^2 (u exp(u) - exp(u) + 1) / u^2. */
void dpp_conformal_gradient(const double c[2], const double point[2], const double force[2],
                            double weight, double gradient[2])
{
    double complex z = complex_of(point), u = complex_of(c) * z;
    double complex by_c = z * z * (1 + (u - 1) * exp_remainder(u));
    double complex sum = conj(complex_of(force)) * by_c + 2 * weight * z;
    gradient[0] += creal(sum);
    gradient[1] -= cimag(sum);
}
