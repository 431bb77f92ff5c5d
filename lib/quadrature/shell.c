#include "quadrature/shell.h"

#include "support/numbers.h"

/* The positive half of the rule on [-1, 1]. */
static const double nodes[] = {0.18343464249564980, 0.52553240991632899, 0.79666647741362674,
                               0.96028985649753623};
static const double weights[] = {0.36268378337836198, 0.31370664587788729, 0.22238103445337447,
                                 0.10122853629037626};

double dpp_shell_integral(size_t dimension, dpp_radial_function f, const void *context, double from,
                          double to)
{
    double half = (to - from) / 2, sum = 0;
    for (size_t q = 0; q < 2 * COUNT_OF(nodes); q++) {
        double r = from + half * (q % 2 ? 1 + nodes[q / 2] : 1 - nodes[q / 2]);
        sum += weights[q / 2] * sphere_area(dimension, r) * f(context, r);
    }
    return half * sum;
}
