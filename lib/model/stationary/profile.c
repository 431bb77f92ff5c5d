#include "model/stationary/profile.h"

#include "geometry/overlap.h"

static cdpp_status tabulate(const cdpp_window *window, struct arena *scratch,
                            struct radial *profile)
{
    const struct overlap *overlap;
    TRY(dpp_overlap_create(window, scratch, &overlap));
    for (size_t i = 0; i < profile->size; i++)
        profile->values[i] = dpp_overlap_mean(overlap, dpp_radial_distance(profile, i));
    return CDPP_OK;
}

cdpp_status dpp_overlap_profile(const cdpp_window *window, double reach, size_t steps,
                                struct arena *arena, struct radial *profile)
{
    *profile = dpp_radial_new(arena, reach, steps, true);
    TRY(arena->status);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, tabulate(window, &scratch, profile));
}
