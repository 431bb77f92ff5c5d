/* Chi-squared tests on the patterns of each window, pooled. Every default fit runs them, so they
 * take their law from theory, where infer/quadrats.c takes it from simulations. */
#include "select/misfit.h"

#include "pattern/groups.h"
#include "select/constants.h"
#include "window/quadrats.h"

enum {
    HALVINGS = 12,
    CELLS = 1 << HALVINGS,
    LEAST_EXPECTED = 5,
    LEAST_POINTS = 4 * LEAST_EXPECTED
};

/* A point expects this many others within the distance that makes a pair close. */
static const double close_neighbours = 0.7;

/* What each cell holds, and in proportion to what it should. */
struct cell_counts {
    double seen[CELLS], masses[CELLS];
};

struct pooled {
    const struct process *process;
    const cdpp_window *window;
    const struct pattern *pattern; /* in hand */
    struct cell_counts singles, pairs;
};

/* Points go as J p, and pairs within a distance of each other's images as J p^2. */
static cdpp_status weigh_cells(struct pooled *pooled)
{
    for (size_t cell = 0; cell < CELLS; cell++) {
        double centre[3] = {0}, thinning, *mass = &pooled->singles.masses[cell];
        dpp_quadrat_centre(pooled->window, HALVINGS, cell, centre);
        if (!dpp_window_holds(pooled->window, centre))
            continue;
        TRY(dpp_process_place(pooled->process, centre, 1, NULL, mass));
        thinning = *mass;
        if (is_mapped(&pooled->process->map))
            TRY(dpp_trend_thinning(&pooled->process->trend, centre, 1, &thinning));
        pooled->pairs.masses[cell] = *mass * thinning;
    }
    return CDPP_OK;
}

static void add_pair(void *context, const struct near_pair *pair)
{
    struct pooled *pooled = context;
    double middle[3] = {0};
    dpp_middle_of(pooled->pattern, pair, middle);
    pooled->pairs.seen[dpp_quadrat_of(pooled->window, HALVINGS, middle)]++;
}

static cdpp_status add_pattern(struct patterns patterns, size_t index,
                               const struct estimate *estimate, struct pooled *pooled)
{
    const struct pattern *pattern = pooled->pattern = &patterns.items[index];
    size_t d = pooled->window->dimension;
    for (size_t i = 0; i < pattern->count; i++)
        pooled->singles.seen[dpp_quadrat_of(pooled->window, HALVINGS, pattern->points + i * d)]++;
    return dpp_walk_images(
        patterns, index, estimate,
        (struct pair_walk){dpp_ball_radius(d, close_neighbours), add_pair, .context = pooled});
}

bool dpp_is_clear_misfit(struct chi_squared test, double points)
{
    return test.freedoms > 0 &&
           2 * gain_of(test) > misfit_deviations * (sqrt(2 * test.freedoms) + 1) &&
           gain_of(test) > misfit_gain * points;
}

/* The gain at the size of cell where it is most, merging neighbours in pairs; 0 if none is clear.
 * Counts vary `dispersion` times as much as Poisson ones. It destroys them. */
static double quadrat_test(struct cell_counts *quadrats, double dispersion, double points)
{
    double seen = 0, mass = 0, gain = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        seen += quadrats->seen[cell];
        mass += quadrats->masses[cell];
    }
    for (size_t cells = CELLS / 2; cells > 1 && mass > 0; cells /= 2) {
        struct chi_squared test = {0, -1};
        for (size_t cell = 0; cell < cells; cell++) {
            quadrats->seen[cell] = quadrats->seen[2 * cell] + quadrats->seen[2 * cell + 1];
            quadrats->masses[cell] = quadrats->masses[2 * cell] + quadrats->masses[2 * cell + 1];
            double expected = seen * quadrats->masses[cell] / mass;
            if (expected >= LEAST_EXPECTED) {
                test.statistic += square(quadrats->seen[cell] - expected) / expected / dispersion;
                test.freedoms++;
            }
        }
        if (dpp_is_clear_misfit(test, points))
            gain = fmax(gain, gain_of(test));
    }
    return gain;
}

enum {
    DENSITY,
    REPULSION,
    DIRECTION,
    KINDS
};

static cdpp_status examine_group(struct patterns patterns, struct group group,
                                 const struct estimate *estimate, struct arena *scratch,
                                 double *gains)
{
    double points = 0;
    for (size_t m = 0; m < group.count; m++)
        points += (double)patterns.items[group.members[m]].count;
    if (points < LEAST_POINTS)
        return CDPP_OK;
    struct pooled *pooled = NEW(scratch, struct pooled, 1);
    TRY(scratch->status);
    pooled->process = &estimate->process;
    pooled->window = group.window;
    TRY(weigh_cells(pooled));
    for (size_t m = 0; m < group.count; m++)
        TRY(add_pattern(patterns, group.members[m], estimate, pooled));
    /* Pairs share points: with n neighbours to each, their variance is 1 + 2 n times as large. */
    gains[DENSITY] += quadrat_test(&pooled->singles, 1, points);
    gains[REPULSION] += quadrat_test(&pooled->pairs, 1 + 2 * close_neighbours, points);
    return CDPP_OK;
}

static cdpp_status examine(struct patterns patterns, const struct estimate *estimate,
                           struct arena *scratch, double *gains)
{
    struct groups groups;
    struct direction_tests tests;
    double points = (double)dpp_patterns_total(patterns);
    TRY(dpp_group_by_window(patterns, scratch, &groups));
    for (size_t g = 0; g < groups.count; g++) {
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner,
                             examine_group(patterns, groups.items[g], estimate, &inner, gains)));
    }
    TRY(dpp_test_directions(patterns, estimate, &tests));
    gains[DIRECTION] = (dpp_is_clear_misfit(tests.overall, points) ? gain_of(tests.overall) : 0) +
                       (dpp_is_clear_misfit(tests.local, points) ? gain_of(tests.local) : 0);
    return CDPP_OK;
}

cdpp_status dpp_find_misfit(struct patterns patterns, const struct estimate *estimate,
                            struct misfit *misfit)
{
    static const char *const phrases[KINDS] = {
        "the density of points varies in a way that the model does not follow",
        "close pairs are more common in some parts of the window than the model allows",
        "close pairs favour directions that the model does not"};
    struct arena scratch = {0};
    double gains[KINDS] = {0};
    TRY(dpp_arena_finish(&scratch, examine(patterns, estimate, &scratch, gains)));
    *misfit = (struct misfit){0};
    for (size_t kind = 0; kind < KINDS; kind++) {
        misfit->gain += gains[kind];
        if (gains[kind] > 0 && gains[kind] == largest_of(gains, KINDS))
            misfit->what = phrases[kind];
    }
    return CDPP_OK;
}
