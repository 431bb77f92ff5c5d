/* The smoothed raw residuals of Baddeley, Turner, Moller and Hazelton. The integrals are sums over
 * the nodes of a rule, so points and nodes are both masses that the kernel spreads. */
#include "fit/handles.h"
#include "linalg/runtime.h"
#include "pattern/groups.h"
#include "quadrature/quadrature.h"
#include "support/check.h"

#include <cdpp/residuals.h>

#include <stdlib.h>
#include <string.h>

/* In bandwidths. The kernel is 4e-6 of its peak there. */
static const double kernel_reach = 5;

/* Cycles in a bandwidth that the rule must follow. The kernel's spectrum is 1e-3 of its peak there.
 */
static const double kernel_frequency = 0.6;

/* The rules are refined until they have this many nodes in all, for an intensity that is rougher
 * than the kernel. */
static const double least_nodes = 4000;

struct mass {
    double key; /* its coordinate along the axis by which masses are sorted */
    double at[3];
    double seen, expected, volume;
};

struct cdpp_residuals {
    struct arena arena;
    size_t dimension, axis;
    double bandwidth;
    size_t count, capacity;
    struct mass *masses;
    double *keys;
};

/* Scott's rule for a uniform cube has 0.29 in place of 0.2; he wants the best picture of a smooth
 * density, and a residual is to show what that would blur. Below about a spacing the picture would
 * be of single points. */
static double choose_bandwidth(struct patterns patterns)
{
    double d = (double)patterns.items[0].window->dimension;
    double n = fmax((double)dpp_patterns_total(patterns), 1);
    double width = pow(dpp_patterns_volume(patterns) / (double)patterns.count, 1 / d);
    return width * fmax(0.2 * pow(n, -1 / (d + 4)), 0.75 * pow(n, -1 / d));
}

/* Masses at `count` more places, with no weight yet. NULL if memory runs out. */
static struct mass *add_masses(cdpp_residuals *r, const double *places, size_t count)
{
    r->masses =
        dpp_arena_grow(&r->arena, r->masses, &r->capacity, r->count + count, sizeof *r->masses);
    if (r->arena.status != CDPP_OK)
        return NULL;
    struct mass *added = r->masses + r->count;
    for (size_t i = 0; i < count; i++, places += r->dimension) {
        added[i] = (struct mass){.key = places[r->axis]};
        memcpy(added[i].at, places, r->dimension * sizeof *places);
    }
    r->count += count;
    return added;
}

static double count_nodes(struct groups groups, double frequency)
{
    double nodes = 0, frequencies[] = {frequency, frequency, frequency};
    for (size_t g = 0; g < groups.count; g++)
        nodes += dpp_quadrature_gauss_size(groups.items[g].window, frequencies);
    return nodes;
}

static double choose_frequency(struct groups groups, double bandwidth)
{
    double frequency =
        fmax(kernel_frequency / bandwidth, 1 / dpp_window_diameter(groups.items[0].window));
    while (count_nodes(groups, frequency) < least_nodes)
        frequency *= 1.2;
    return frequency;
}

struct expectation {
    struct quadrature rule;
    struct mass *nodes;
};

/* Adds what the cohort expects at the rule's nodes. */
static cdpp_status expect(void *context, struct cohort cohort)
{
    const struct expectation *e = context;
    struct arena scratch = {0};
    double *intensities, copies = (double)cohort.patterns.count;
    cdpp_status status =
        field_at(dpp_model_intensity(cohort.model), e->rule.nodes, &scratch, &intensities);
    for (size_t i = 0; status == CDPP_OK && i < e->rule.nodes.rows; i++) {
        e->nodes[i].volume += copies * e->rule.weights[i];
        e->nodes[i].expected += copies * e->rule.weights[i] * intensities[i];
    }
    return dpp_arena_finish(&scratch, status);
}

static cdpp_status add_nodes(const struct model *model, struct patterns patterns,
                             const struct group *group, double frequency, struct arena *scratch,
                             cdpp_residuals *r)
{
    struct quadrature rule;
    TRY(dpp_quadrature_gauss(group->window, (double[]){frequency, frequency, frequency}, scratch,
                             &rule));
    struct mass *nodes = add_masses(r, rule.nodes.data, rule.nodes.rows);
    TRY(r->arena.status);
    struct pattern *members = NEW(scratch, struct pattern, group->count);
    TRY(scratch->status);
    for (size_t m = 0; m < group->count; m++)
        members[m] = patterns.items[group->members[m]];
    return dpp_model_visit(model, (struct patterns){members, group->count}, expect,
                           &(struct expectation){rule, nodes});
}

static cdpp_status add_points(const struct pattern *pattern, cdpp_residuals *r)
{
    struct mass *points = add_masses(r, pattern->points, pattern->count);
    TRY(r->arena.status);
    for (size_t i = 0; i < pattern->count; i++)
        points[i].seen = 1;
    return CDPP_OK;
}

static cdpp_status sort_masses(cdpp_residuals *r)
{
    r->keys = NEW(&r->arena, double, r->count);
    TRY(r->arena.status);
    qsort(r->masses, r->count, sizeof *r->masses, compare_numbers);
    for (size_t i = 0; i < r->count; i++)
        r->keys[i] = r->masses[i].key;
    return CDPP_OK;
}

static cdpp_status gather(const struct model *model, struct patterns patterns,
                          const struct job *job, struct arena *scratch, cdpp_residuals *r)
{
    const cdpp_window *window = patterns.items[0].window;
    r->dimension = window->dimension;
    for (size_t k = 1; k < r->dimension; k++)
        r->axis = window_side(window, k) > window_side(window, r->axis) ? k : r->axis;

    struct groups groups;
    TRY(dpp_group_by_window(patterns, scratch, &groups));
    double frequency = choose_frequency(groups, r->bandwidth);
    double masses = count_nodes(groups, frequency) + (double)dpp_patterns_total(patterns);
    TRY(dpp_job_afford(job, 3 * masses * sizeof(struct mass) / sizeof(double),
                       "smoothing the residuals", "widen the bandwidth"));
    for (size_t g = 0; g < groups.count; g++) {
        struct arena inner = {0};
        TRY(dpp_job_poll(job));
        TRY(dpp_arena_finish(&inner,
                             add_nodes(model, patterns, &groups.items[g], frequency, &inner, r)));
    }
    for (size_t i = 0; i < patterns.count; i++)
        TRY(add_points(&patterns.items[i], r));
    return sort_masses(r);
}

static cdpp_status check_request(struct patterns patterns, size_t dimension, double bandwidth)
{
    if (dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "residuals need 1 to 3 dimensions, and the points have %zu", dimension);
    if (patterns.count == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no pattern, and so no residuals");
    return bandwidth == 0 ? CDPP_OK : dpp_check_positive("bandwidth", bandwidth);
}

cdpp_status cdpp_residuals_create(const cdpp_correlation_fit *correlation,
                                  const cdpp_dataset *dataset, double bandwidth,
                                  const cdpp_options *options, cdpp_residuals **residuals)
{
    REQUIRE_OUTPUT(residuals);
    REQUIRE(correlation);
    REQUIRE(dataset);
    const struct model *model = correlation->model;
    struct patterns patterns;
    TRY(dpp_check_patterns(model, dataset, &patterns));
    TRY(check_request(patterns, model->window->dimension, bandwidth));
    cdpp_residuals *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->bandwidth = bandwidth > 0 ? bandwidth : choose_bandwidth(patterns);
    struct job job = dpp_job_start(options, model->calls_back);
    struct arena scratch = {0};
    cdpp_status status = dpp_arena_finish(&scratch, gather(model, patterns, &job, &scratch, made));
    if (status == CDPP_OK)
        *residuals = made;
    else
        cdpp_residuals_free(made);
    return status;
}

void cdpp_residuals_free(cdpp_residuals *residuals)
{
    if (residuals)
        dpp_arena_free(&residuals->arena);
}

double cdpp_residuals_bandwidth(const cdpp_residuals *residuals)
{
    return residuals ? residuals->bandwidth : NAN;
}

/* For independent points the sum of k has the variance  integral of k^2 rho. */
static double smooth(const cdpp_residuals *r, const double *point, double *error)
{
    double reach = kernel_reach * r->bandwidth, precision = 1 / square(r->bandwidth);
    double excess = 0, variance = 0, volume = 0;
    for (size_t i = count_below(r->keys, r->count, point[r->axis] - reach);
         i < r->count && r->keys[i] <= point[r->axis] + reach; i++) {
        const struct mass *mass = &r->masses[i];
        double squared = precision * squared_distance(point, mass->at, r->dimension);
        if (squared < square(kernel_reach)) {
            double k = exp(-squared / 2);
            excess += k * (mass->seen - mass->expected);
            variance += k * k * mass->expected;
            volume += k * mass->volume;
        }
    }
    *error = volume > 0 ? sqrt(variance) / volume : 0;
    return volume > 0 ? excess / volume : 0;
}

cdpp_status cdpp_residuals_evaluate(const cdpp_residuals *residuals, const double *points,
                                    size_t count, double *values, double *errors)
{
    REQUIRE(residuals);
    TRY(dpp_check_finite("points", points, count, residuals->dimension));
    TRY(dpp_check_array("values", values, count, 1));
    for (size_t i = 0; i < count; i++) {
        double unused;
        values[i] =
            smooth(residuals, points + i * residuals->dimension, errors ? errors + i : &unused);
    }
    return CDPP_OK;
}
