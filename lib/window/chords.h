/* Where horizontal lines meet a polygon. A shift along the lines moves each chord along its own, so
 * the set covariance in that direction is a sum over the lines. */
#ifndef DPP_WINDOW_CHORDS_H
#define DPP_WINDOW_CHORDS_H

#include "support/error.h"
#include "support/numbers.h"
#include "window/rings.h"

/* The ends on line i rise from starts[i] up to starts[i + 1]. */
struct chords {
    size_t *starts;
    double *ends;
};

/* For the lines at some rising heights. */
cdpp_status dpp_chords_find(struct rings rings, struct numbers heights, struct arena *arena,
                            struct chords *chords);

/* Adds to each sum the length that a line's chords share with themselves under that shift, times
 * `weight`. */
void dpp_chords_add_shared(const struct chords *chords, size_t line, struct numbers shifts,
                           double weight, double *sums);

double dpp_chords_length(const struct chords *chords, size_t line);

#endif
