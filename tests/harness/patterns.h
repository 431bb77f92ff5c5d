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

/* Those in the unit box. */
cdpp_dataset *spaced_in_box(size_t dimension, size_t patterns, size_t count, double gap);

/* The same patterns with x replaced by scale R x + shift, where R turns the plane by `angle`. A box
 * stays a box unless `as_polygon`, which a turn needs. */
struct motion {
    double scale, shift, angle;
    bool as_polygon;
};

cdpp_dataset *moved(const cdpp_dataset *dataset, struct motion motion);
void move_point(struct motion motion, size_t dimension, double *point);

/* About so many points in the unit square, of the Bessel family near its limit, whose spacing is
 * `ratio` times wider along that many degrees. */
cdpp_dataset *stretched_pattern(double points, double ratio, double degrees, uint64_t seed);

/* An L-shaped part of the unit square, with a triangular hole. */
cdpp_window *holed_polygon(void);

/* A wavy island in the unit square, whose radius also jumps by up to that share at each vertex. */
cdpp_window *coastline(size_t vertices, double roughness);

/* With default options but for these two. */
cdpp_likelihood_fit *fit_as(const cdpp_dataset *dataset, cdpp_model model, cdpp_trend trend);

double mean_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset);

bool has_warning(const cdpp_likelihood_fit *fit, cdpp_warning warning);

#endif
