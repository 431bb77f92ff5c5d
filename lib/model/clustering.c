/* Given their number n, independent points of density f have about
 *
 *     n (n - 1) / 2 * (the integral of f^2) * (the volume of a ball that stays in the window)
 *
 * pairs within that ball's radius. */
#include "model/clustering.h"

#include "geometry/neighbours.h"
#include "geometry/overlap.h"
#include "geometry/quadrature.h"
#include "model/stationary/groups.h"

#include <math.h>

enum {
    SCALES = 3,
    PROBES = 1024,
    LEAST_RKHS_PATTERNS = 5 /* on fewer, its intensity follows the clusters themselves */
};

/* The radii, as the number of neighbours that a point expects within them. The first is as
 * fine as any repulsion that a fit could show, and too fine to count as evidence of clusters. */
static const double neighbours_at[SCALES] = {0.03, 0.5, 2};

/* The excess must be this many standard deviations, and this share of what is expected. */
static const double least_deviations = 3, least_excess = 0.05;

struct tally {
    double radius, seen, expected, variance;
};

/* The means of (f |W|)^2 and (f |W|)^3 over the window: both are 1 where f is flat. */
struct unevenness {
    double second, third;
};

static cdpp_status measure_unevenness(const struct model *model, const cdpp_window *window,
                                      struct arena *scratch, struct unevenness *result)
{
    struct quadrature rule;
    cdpp_rng rng = dpp_rng_seeded(1);
    double *values = NEW(scratch, double, PROBES), mean = 0;
    TRY(dpp_quadrature_uniform(window, PROBES, &rng, scratch, &rule));
    TRY(model->operations->intensity(model, rule.nodes.data, PROBES, scratch, values));
    for (size_t q = 0; q < PROBES; q++)
        mean += values[q] / PROBES;
    *result = (struct unevenness){0};
    for (size_t q = 0; q < PROBES; q++) {
        double relative = mean > 0 ? values[q] / mean : 1;
        result->second += square(relative) / PROBES;
        result->third += relative * square(relative) / PROBES;
    }
    return CDPP_OK;
}

/* The chance that two uniform points are within `radius`. */
static double chance_of_pair(const cdpp_window *window, const struct overlap *overlap,
                             double radius)
{
    enum {
        NODES = 16
    };
    double nodes[NODES], weights[NODES], d = (double)window->dimension, sum = 0;
    dpp_gauss_legendre(NODES, nodes, weights);
    for (size_t q = 0; q < NODES; q++) {
        double t = (1 + nodes[q]) / 2;
        sum += weights[q] / 2 * d * pow(t, d - 1) * dpp_overlap_mean(overlap, t * radius);
    }
    return sum * unit_ball_volume(window->dimension) * pow(radius, d) / window->volume;
}

static void count_pair(void *context, size_t i, size_t j, double distance)
{
    (void)i, (void)j;
    for (struct tally *tally = context; tally < (struct tally *)context + SCALES; tally++)
        tally->seen += distance <= tally->radius;
}

static cdpp_status count_pairs(const struct pattern *pattern, struct arena *scratch,
                               struct tally *tallies)
{
    struct neighbours tree;
    TRY(dpp_neighbours_create(pattern->points, pattern->count, pattern->window->dimension, scratch,
                              &tree));
    double most = 100 * (double)pattern->count + tallies[1].seen; /* by then the answer is plain */
    for (size_t i = 0; i < tree.count && tallies[1].seen < most; i++)
        dpp_neighbours_pairs(&tree, tallies[SCALES - 1].radius, i, 1, count_pair, tallies);
    return CDPP_OK;
}

/* `model` is NULL for a flat intensity. Pairs that share a point add to the variance. */
static cdpp_status tally_group(struct patterns patterns, struct group group,
                               const struct model *model, struct arena *scratch,
                               struct tally *tallies)
{
    struct unevenness uneven = {1, 1};
    const struct overlap *overlap;
    TRY(dpp_overlap_create(group.window, scratch, &overlap));
    if (model)
        TRY(measure_unevenness(model, group.window, scratch, &uneven));
    const double border = 0.03; /* a point near it expects fewer neighbours */
    double dispersion = uneven.third / square(uneven.second) - 1 + border, chances[SCALES];
    for (size_t s = 0; s < SCALES; s++)
        chances[s] = uneven.second * chance_of_pair(group.window, overlap, tallies[s].radius);

    for (size_t m = 0; m < group.count; m++) {
        const struct pattern *pattern = &patterns.items[group.members[m]];
        double n = (double)pattern->count;
        for (size_t s = 0; s < SCALES && n > 1; s++) {
            double expected = n * (n - 1) / 2 * chances[s];
            tallies[s].expected += expected;
            tallies[s].variance += expected + 4 * dispersion * square(expected) / n;
        }
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner, count_pairs(pattern, &inner, tallies)));
    }
    return CDPP_OK;
}

static cdpp_status tally_all(struct patterns patterns, const struct model *model,
                             struct arena *scratch, struct tally *tallies)
{
    size_t d = patterns.items[0].window->dimension;
    double room = dpp_patterns_volume(patterns) / (double)dpp_patterns_total(patterns);
    for (size_t s = 0; s < SCALES; s++)
        tallies[s] = (struct tally){
            .radius = pow(neighbours_at[s] * room / unit_ball_volume(d), 1 / (double)d)};
    struct groups groups;
    TRY(dpp_group_by_window(patterns, scratch, &groups));
    for (size_t g = 0; g < groups.count; g++) {
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner,
                             tally_group(patterns, groups.items[g], model, &inner, tallies)));
    }
    return CDPP_OK;
}

static bool varies(const struct model *model, struct patterns patterns)
{
    return model->kind == CDPP_MODEL_RKHS ? patterns.count >= LEAST_RKHS_PATTERNS
                                          : model->trend != CDPP_TREND_NONE;
}

static bool is_excessive(const struct tally *tally)
{
    double excess = tally->seen - tally->expected - 1; /* the one is for small counts' skew */
    return excess > least_deviations * sqrt(tally->variance) &&
           excess > least_excess * tally->expected;
}

/* All tallies stay zero above three dimensions. */
static cdpp_status survey(struct patterns patterns, const struct model *model,
                          struct tally *tallies)
{
    struct arena scratch = {0};
    if (patterns.items[0].window->dimension > 3)
        return CDPP_OK;
    return dpp_arena_finish(
        &scratch,
        tally_all(patterns, model && varies(model, patterns) ? model : NULL, &scratch, tallies));
}

cdpp_status dpp_warn_of_clustering(struct patterns patterns, const struct model *model,
                                   struct report *report)
{
    struct tally tallies[SCALES] = {{0}};
    TRY(survey(patterns, model, tallies));
    for (const struct tally *tally = tallies + 1; tally < tallies + SCALES; tally++)
        if (is_excessive(tally))
            dpp_report_warn(report, CDPP_WARNING_NO_REPULSION,
                            "no repulsion found: the points cluster, with at least %.0f pairs "
                            "within %.3g where independent points would have about %.0f; "
                            "no DPP describes that, so try a cluster or Cox process",
                            tally->seen, tally->radius, tally->expected);
    return CDPP_OK;
}

cdpp_status dpp_clusters_at_every_scale(struct patterns patterns, const struct model *model,
                                        bool *clusters)
{
    struct tally tallies[SCALES] = {{0}};
    TRY(survey(patterns, model, tallies));
    *clusters = tallies[0].seen > tallies[0].expected && is_excessive(&tallies[1]);
    return CDPP_OK;
}

cdpp_status dpp_close_pair_ratio(struct patterns patterns, double *ratio)
{
    const double prior = 2; /* pairs on each side, which keep a tiny pattern's ratio near 1 */
    struct tally tallies[SCALES] = {{0}};
    TRY(survey(patterns, NULL, tallies));
    *ratio = (tallies[1].seen + prior) / (tallies[1].expected + prior);
    return CDPP_OK;
}
