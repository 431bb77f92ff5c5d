/* Bounds on how many of a number of independent trials may fail. */
#ifndef HARNESS_BINOMIAL_H
#define HARNESS_BINOMIAL_H

#include "harness/harness.h"

#include <math.h>

/* The chance that a sound rate passes either bound. */
static const double false_alarm = 0.001;

/* P(X <= count), for X ~ Binomial(trials, rate) */
static inline double binomial_cdf(size_t count, size_t trials, double rate)
{
    double n = (double)trials, sum = 0;
    for (size_t i = 0; i <= count; i++) {
        double k = (double)i;
        sum += exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k * log(rate) +
                   (n - k) * log1p(-rate));
    }
    return sum;
}

/* The least count at which that reaches the probability. */
static inline size_t binomial_quantile(double probability, size_t trials, double rate)
{
    size_t count = 0;
    while (count < trials && binomial_cdf(count, trials, rate) < probability)
        count++;
    return count;
}

/* The share of the trials is no more, or no less, than the rate explains. */
#define ck_rate_at_most(share, trials, rate)                                                       \
    ck_assert_int_le(lround((share) * (double)(trials)),                                           \
                     binomial_quantile(1 - false_alarm, trials, rate))
#define ck_rate_at_least(share, trials, rate)                                                      \
    ck_assert_int_ge(lround((share) * (double)(trials)),                                           \
                     binomial_quantile(false_alarm, trials, rate))

#endif
