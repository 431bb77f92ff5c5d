/* The Gaussian prior of a smooth trend, and the evidence for its size and length. */
#ifndef DPP_TREND_PRIOR_H
#define DPP_TREND_PRIOR_H

#include "trend/lattice.h"

/* One product of cosines. */
struct wave {
    double frequency; /* in cycles over the packed box's longest side; first, for compare_numbers */
    double norm;      /* its mean square */
    size_t index;     /* among a series' coefficients */
    size_t orders[3];
};

/* In order of rising frequency. */
struct waves {
    struct wave *items;
    size_t count, dimension;
};

/* The lattice's cosines, without the constant and the corners of highest frequency. */
cdpp_status dpp_waves_list(const struct lattice *lattice, struct arena *arena, struct waves *waves);

struct wave_prior {
    double log_size;   /* of the log intensity's standard deviation */
    double log_length; /* of its correlation length, over the packed box's longest side */
};

/* Of each wave's coefficient. */
void dpp_prior_variances(struct waves waves, struct wave_prior prior, double *variances);

/* A log-likelihood ratio of the form  score . b - b^T precision b / 2. */
struct linearised {
    double *score;
    struct matrix precision;
    double points;
};

/* Sets `*log_evidence` to the log of the likelihood ratio's mean under a mixture of priors, and
 * `*prior` to the mean of their sizes and lengths given the data. */
cdpp_status dpp_prior_choose(struct waves waves, struct linearised likelihood,
                             const struct job *job, struct arena *scratch, struct wave_prior *prior,
                             double *log_evidence);

#endif
