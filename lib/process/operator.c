#include "process/operator.h"

#include "linalg/product.h"
#include "process/plan.h"
#include "process/score.h"
#include "window/parts.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 128,            /* pairs at a time */
    MAX_TAIL_COUNT = 100000 /* of eigenvalues above the cut */
};

/* K has a block for each of a window's far parts, and each is treated by itself. */
struct far_part {
    const struct process *process;
    const cdpp_window *window;
    struct restriction restriction;
    struct arena arena;
};

typedef cdpp_status (*part_visitor)(struct far_part *part, void *context);

/* A Poisson process has no block. Without a job, the work takes one thread. */
static cdpp_status visit_parts(const struct process *process, const cdpp_window *window,
                               const struct job *job, struct arena *scratch, part_visitor visit,
                               void *context)
{
    if (is_poisson(process))
        return CDPP_OK;
    struct job alone = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct parts parts;
    cdpp_status status = dpp_parts_find(window, far_gap(process), scratch, &parts);
    for (size_t i = 0; status == CDPP_OK && i < parts.count; i++) {
        struct far_part part = {.process = process, .window = parts.items[i]};
        status =
            dpp_restrict(process, part.window, job ? job : &alone, &part.arena, &part.restriction);
        status = dpp_arena_finish(&part.arena, status == CDPP_OK ? visit(&part, context) : status);
    }
    dpp_parts_release(&parts);
    return status;
}

static cdpp_status add_log_determinant(struct far_part *part, void *sum)
{
    *(double *)sum += part->restriction.log_determinant;
    return CDPP_OK;
}

cdpp_status dpp_process_log_determinant(const struct process *process, const cdpp_window *window,
                                        const struct job *job, struct arena *scratch, double *value)
{
    *value = 0;
    return visit_parts(process, window, job, scratch, add_log_determinant, value);
}

/* One side of a block of pairs. */
struct ends {
    struct cloud points;
    struct matrix features;
    double *thinning; /* J p */
};

static struct ends new_ends(const struct nystrom *nystrom, struct arena *arena)
{
    return (struct ends){dpp_cloud_new(arena, BLOCK),
                         dpp_matrix_new(arena, BLOCK, nystrom->blocks * nystrom->nodes.count),
                         NEW(arena, double, BLOCK)};
}

static cdpp_status place_ends(const struct restriction *restriction, const double *points,
                              size_t count, struct ends *ends)
{
    const struct chart *chart = &restriction->chart;
    size_t d = chart->frame.dimension;
    if (count > 0)
        TRY(dpp_trend_thinning(&chart->process->trend, points, count, ends->thinning));
    for (size_t i = 0; i < count; i++) {
        double local[3] = {0};
        dpp_frame_enter(&chart->frame, points + i * d, 1, local);
        ends->thinning[i] *= dpp_region_place(restriction->region, chart, local);
        for (size_t k = 0; k < d; k++)
            ends->points.axes[k][i] = local[k];
    }
    dpp_region_features(restriction->region, &restriction->split, restriction->work,
                        cloud_part(ends->points, 0, count), rows_of(ends->features, 0, count));
    return CDPP_OK;
}

static double local_kernel(const struct split *split, const struct ends *x, const struct ends *y,
                           size_t i)
{
    double from[3], to[3];
    cloud_point(x->points, i, from);
    cloud_point(y->points, i, to);
    double direct = dpp_radial_at(&split->whole, sqrt(squared_distance(from, to, 3)));
    return sqrt(x->thinning[i] * y->thinning[i]) *
           (direct + dpp_dot(row_of(x->features, i), row_of(y->features, i), x->features.columns));
}

struct pair_values {
    struct pairs pairs;
    double *values;
};

/* Sets the values of the pairs that have both ends in the part. */
static cdpp_status evaluate_in_part(struct far_part *part, void *context)
{
    const struct pair_values *evaluation = context;
    const struct restriction *restriction = &part->restriction;
    struct pairs pairs = evaluation->pairs;
    struct ends x = new_ends(&restriction->region->nystrom, &part->arena),
                y = new_ends(&restriction->region->nystrom, &part->arena);
    TRY(part->arena.status);
    size_t d = part->window->dimension, indices[BLOCK] = {0};
    double from[3 * BLOCK], to[3 * BLOCK], intensity = intensity_of(part->process);
    for (size_t next = 0; next < pairs.count;) {
        size_t count = 0;
        for (; next < pairs.count && count < BLOCK; next++) {
            memcpy(from + count * d, pairs.x + next * d, d * sizeof *from);
            memcpy(to + count * d, pairs.y + next * d, d * sizeof *to);
            indices[count] = next;
            count += dpp_window_holds(part->window, from + count * d) &&
                     dpp_window_holds(part->window, to + count * d);
        }
        TRY(place_ends(restriction, from, count, &x));
        TRY(place_ends(restriction, to, count, &y));
        for (size_t i = 0; i < count; i++)
            evaluation->values[indices[i]] =
                intensity * local_kernel(&restriction->split, &x, &y, i);
    }
    return CDPP_OK;
}

/* It is 0 outside the window, where L is not defined. */
cdpp_status dpp_process_likelihood_kernel(const struct process *process, const cdpp_window *window,
                                          struct pairs pairs, struct arena *scratch, double *values)
{
    memset(values, 0, pairs.count * sizeof *values);
    return visit_parts(process, window, NULL, scratch, evaluate_in_part,
                       &(struct pair_values){pairs, values});
}

static int falling(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x < y) - (x > y);
}

/* Above the cut they follow Weyl's law: one for each 1 / |W| of the volume of frequencies, equal to
 * the mean of s there. Returns their number. */
static size_t tail_eigenvalues(const struct restriction *restriction, double *values)
{
    const struct spectrum *spectrum = &restriction->spectrum;
    struct powers integrals = restriction->region->nystrom.integrals;
    double volume = dpp_ball_kernel(spectrum->dimension, restriction->region->cut, 0);
    double step = integrals.p2 / square(integrals.p),
           above = dpp_spectrum_mass_above(spectrum, restriction->region->cut);
    size_t count = 0;
    for (; count < MAX_TAIL_COUNT && above > 1e-7 && isnormal(step); count++) {
        volume += step;
        double further =
            dpp_spectrum_mass_above(spectrum, dpp_ball_radius(spectrum->dimension, volume));
        values[count] = integrals.p * (above - further);
        above = further;
    }
    return count;
}

struct eigenvalues {
    const struct job *job;
    struct arena *arena;
    double *values;
    size_t count, capacity;
};

static cdpp_status add_eigenvalues(struct far_part *part, void *context)
{
    struct eigenvalues *list = context;
    const struct nystrom *nystrom = &part->restriction.region->nystrom;
    size_t count = nystrom->blocks * nystrom->nodes.count;
    double *low;
    TRY(dpp_nystrom_eigenvalues(nystrom, &part->restriction.split.low, list->job, &part->arena,
                                &low));
    list->values = dpp_arena_grow(list->arena, list->values, &list->capacity,
                                  list->count + count + MAX_TAIL_COUNT, sizeof *low);
    TRY(list->arena->status);
    memcpy(list->values + list->count, low, count * sizeof *low);
    list->count += count;
    list->count += tail_eigenvalues(&part->restriction, list->values + list->count);
    return CDPP_OK;
}

cdpp_status dpp_process_eigenvalues(const struct process *process, const cdpp_window *window,
                                    const struct job *job, struct arena *scratch,
                                    struct numbers *eigenvalues)
{
    struct eigenvalues list = {.job = job, .arena = scratch};
    *eigenvalues = (struct numbers){0};
    TRY(visit_parts(process, window, job, scratch, add_eigenvalues, &list));
    double *all = list.values;
    size_t count = list.count;
    if (count == 0)
        return CDPP_OK;
    for (size_t i = 0; i < count; i++)
        all[i] = clamp(all[i], 0, 1 - 1e-12);
    qsort(all, count, sizeof *all, falling);
    while (count > 0 && all[count - 1] == 0)
        count--;
    *eigenvalues = (struct numbers){all, count};
    return CDPP_OK;
}
