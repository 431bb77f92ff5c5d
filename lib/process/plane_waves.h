/* An isotropic kernel as a sum of plane waves, by a quadrature of its spectrum:
 *
 *     K(x - y) = sum_j a_j^2 cos(2 pi w_j . (x - y)) = f(x) . f(y),
 *
 * where f(x) holds a_j cos(2 pi w_j . x) and a_j sin(2 pi w_j . x). */
#ifndef DPP_PROCESS_PLANE_WAVES_H
#define DPP_PROCESS_PLANE_WAVES_H

#include "fredholm/split.h"
#include "linalg/matrix.h"

struct plane_wave {
    double frequency[3], amplitude;
};

/* Those of a split's `whole` table. The first `low_count` alone are those of its `low` table. */
struct plane_waves {
    struct plane_wave *items;
    size_t count, low_count, capacity;
};

/* They are right to rounding at distances up to the band's range. If that takes more than `most`,
 * there are none. */
cdpp_status dpp_plane_waves_create(const struct spectrum *spectrum, struct band band, size_t most,
                                   struct arena *arena, struct plane_waves *waves);

/* Sets row i to f at point i, mirrored along the set bits of `axes`. It takes a wave for every two
 * columns. */
void dpp_plane_waves_evaluate(const struct plane_wave *waves, struct cloud points, size_t axes,
                              struct matrix values);

#endif
