/* Given their number n, independent points of density f have about
 *
 *     n (n - 1) / 2 * (the integral of f^2) * (the volume of a ball that stays in the window)
 *
 * pairs within that ball's radius, and fewer if f changes within it. */
#include "pattern/close_pairs.h"

#include "pattern/unevenness.h"
#include "quadrature/set_covariance.h"
#include "quadrature/shell.h"
#include "window/neighbours.h"

#include <math.h>

enum {
    PLAIN_PAIRS_PER_POINT = 400 /* where one is expected, so that counting further adds nothing */
};

/* The radii, as the number of neighbours that a point expects within them. Full repulsion displaces
 * one neighbour, so these lie well inside, within, and beyond its range. */
static const double neighbours_at[DPP_SCALES] = {0.03, 0.15, 0.5, 2};

/* What the border adds to the variance of the number of neighbours that a point expects, over the
 * squared mean: about that of a square with 100 points. */
static const double border_dispersion = 0.03;

/* Two uniform points of a window, weighted by a pair correlation unless that is NULL. */
struct pair_law {
    const cdpp_window *window;
    const struct set_covariance *covariance;
    dpp_pair_correlation g;
    double spacing;
};

static double pair_weight(const void *context, double distance)
{
    const struct pair_law *law = context;
    return dpp_set_covariance_mean(law->covariance, distance) *
           (law->g ? law->g(law->window->dimension, distance / law->spacing) : 1);
}

/* The chance that they are within `radius`. */
static double chance_of_pair(const struct pair_law *law, double radius)
{
    size_t d = law->window->dimension;
    return (dpp_shell_integral(d, pair_weight, law, 0, radius / 2) +
            dpp_shell_integral(d, pair_weight, law, radius / 2, radius)) /
           law->window->volume;
}

/* `spacing` is the pattern's, over the mean. */
static cdpp_status count_pairs(const struct pattern *pattern, double spacing,
                               struct pair_count *counts)
{
    double radii[DPP_SCALES], seen[DPP_SCALES] = {0};
    for (size_t s = 0; s < DPP_SCALES; s++)
        radii[s] = spacing * counts[s].radius;
    TRY(dpp_count_pairs(pattern->points, pattern->count, pattern->window->dimension,
                        PLAIN_PAIRS_PER_POINT * pattern->count,
                        (struct pair_histogram){DPP_SCALES, radii, seen}));
    for (size_t s = 0; s < DPP_SCALES; s++)
        counts[s].seen += seen[s];
    return CDPP_OK;
}

/* Pairs that share a point add to the variance. */
static cdpp_status count_in_group(struct patterns patterns, const double *relative,
                                  struct group group, struct pair_intensity intensity,
                                  struct arena *scratch, struct pair_count *counts)
{
    struct unevenness uneven;
    struct pair_law law = {.window = group.window};
    TRY(dpp_set_covariance_estimate(group.window, scratch, &law.covariance));
    TRY(dpp_measure_unevenness(patterns, group, intensity, counts, scratch, &uneven));
    double dispersion = uneven.third / square(uneven.second) - 1 + border_dispersion,
           chances[DPP_SCALES];

    for (size_t m = 0; m < group.count; m++) {
        const struct pattern *pattern = &patterns.items[group.members[m]];
        double n = (double)pattern->count;
        double spacing =
            relative ? spacing_at(relative[group.members[m]], group.window->dimension) : 1;
        for (size_t s = 0; s < DPP_SCALES && (relative || m == 0); s++)
            chances[s] =
                uneven.second * uneven.kept[s] * chance_of_pair(&law, spacing * counts[s].radius);
        for (size_t s = 0; s < DPP_SCALES && n > 1; s++) {
            double expected = n * (n - 1) / 2 * chances[s];
            counts[s].expected += expected;
            counts[s].variance += expected + 4 * dispersion * square(expected) / n;
        }
        TRY(count_pairs(pattern, spacing, counts));
    }
    return CDPP_OK;
}

cdpp_status dpp_count_close_pairs(struct patterns patterns, const double *relative,
                                  struct pair_intensity intensity,
                                  struct pair_count counts[DPP_SCALES])
{
    size_t d = patterns.items[0].window->dimension;
    double room = dpp_patterns_volume(patterns) / (double)dpp_patterns_total(patterns);
    for (size_t s = 0; s < DPP_SCALES; s++)
        counts[s] = (struct pair_count){
            .radius = pow(neighbours_at[s] * room / unit_ball_volume(d), 1 / (double)d)};
    if (d > 3)
        return CDPP_OK;
    struct arena scratch = {0};
    struct groups groups;
    cdpp_status status = dpp_group_by_window(patterns, &scratch, &groups);
    for (size_t g = 0; status == CDPP_OK && g < groups.count; g++) {
        struct arena inner = {0};
        status = dpp_arena_finish(
            &inner, count_in_group(patterns, relative, groups.items[g], intensity, &inner, counts));
    }
    return dpp_arena_finish(&scratch, status);
}

static cdpp_status count_group_against(struct patterns patterns, struct group group,
                                       double neighbours, dpp_pair_correlation g,
                                       struct arena *scratch, struct pair_count *count)
{
    size_t d = group.window->dimension;
    struct pair_law law = {group.window, .g = g};
    TRY(dpp_set_covariance_estimate(group.window, scratch, &law.covariance));
    for (size_t m = 0; m < group.count; m++) {
        const struct pattern *pattern = &patterns.items[group.members[m]];
        if (pattern->count < 2)
            continue;
        double n = (double)pattern->count;
        law.spacing = pow(group.window->volume / n, 1 / (double)d);
        double radius = law.spacing * pow(neighbours / unit_ball_volume(d), 1 / (double)d);
        count->expected += n * (n - 1) / 2 * chance_of_pair(&law, radius);
        TRY(dpp_count_pairs(pattern->points, pattern->count, d,
                            PLAIN_PAIRS_PER_POINT * pattern->count,
                            (struct pair_histogram){1, &radius, &count->seen}));
    }
    count->variance = count->expected;
    return CDPP_OK;
}

cdpp_status dpp_count_pairs_against(struct patterns patterns, double neighbours,
                                    dpp_pair_correlation g, struct pair_count *count)
{
    struct arena scratch = {0};
    struct groups groups;
    *count = (struct pair_count){0};
    cdpp_status status = dpp_group_by_window(patterns, &scratch, &groups);
    for (size_t i = 0; status == CDPP_OK && i < groups.count; i++) {
        struct arena inner = {0};
        status = dpp_arena_finish(
            &inner, count_group_against(patterns, groups.items[i], neighbours, g, &inner, count));
    }
    return dpp_arena_finish(&scratch, status);
}

double dpp_gain_from_lack(const struct pair_count *count)
{
    if (count->seen >= count->expected)
        return 0;
    return count->expected - count->seen +
           (count->seen > 0 ? count->seen * log(count->seen / count->expected) : 0);
}
