/* Patterns and fits to test with. */
#ifndef HARNESS_PATTERNS_H
#define HARNESS_PATTERNS_H

#include "harness.h"

/* Adds `count` uniform points, of which no two are closer than `gap`. */
void add_spaced(cdpp_dataset *dataset, const cdpp_window *window, size_t count, double gap,
                cdpp_rng *rng);

/* `patterns` such patterns. */
cdpp_dataset *spaced_patterns(const cdpp_window *window, size_t patterns, size_t count, double gap,
                              uint64_t seed);

/* An L-shaped part of the unit square, with a triangular hole. */
cdpp_window *holed_polygon(void);

/* With default options but for these two. */
cdpp_likelihood_fit *fit_as(const cdpp_dataset *dataset, cdpp_model model, cdpp_trend trend);

double mean_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset);

bool has_warning(const cdpp_likelihood_fit *fit, cdpp_warning warning);

#endif
