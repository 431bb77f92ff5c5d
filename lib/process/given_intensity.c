/* The intensity given what was seen is K'(x,x) + nu. A small seen region is taken whole. Otherwise
 * the places are halved into groups, and each is given the seen region within a halo of it. */
#include "process/given.h"

#include "linalg/product.h"

/* By dimension, in spacings: a group's longest side, and its halo. A place needs a wider halo than
 * a tile's score, which is a mean over places that are mostly far from its edge. */
static const double group_sides[] = {100, 10, 3}, halo_widths[] = {100, 7, 2.5};

enum {
    BLOCK = 128 /* places at a time */
};

struct place {
    double at[3]; /* in local coordinates */
    double *value;
};

struct places {
    struct place *items;
    size_t count;
};

struct tiled_evaluation {
    struct layout layout;
    struct discretisation discretisation;
    const struct job *job;
    size_t done, total;
};

static cdpp_status evaluate_block(const struct layout *layout, const struct given *given,
                                  const struct radial *kernel, struct cloud points,
                                  const struct place *places, struct arena *scratch)
{
    struct matrix v = dpp_matrix_new(scratch, points.count, given->features.columns),
                  c = dpp_matrix_new(scratch, points.count, given->points.count);
    TRY(scratch->status);
    dpp_given_project(given, kernel, points, v, c);
    for (size_t i = 0; i < points.count; i++) {
        double change = dpp_dot(row_of(v, i), row_of(v, i), v.columns) -
                        dpp_dot(row_of(c, i), row_of(c, i), c.columns);
        *places[i].value *= fmax(1 + change, layout->background);
    }
    return CDPP_OK;
}

/* The furthest that any of the points lies from any of the patch. */
static double range_of(const struct patch *patch, const struct region *region, struct cloud points)
{
    double anchor[3] = {0}, far[3], furthest = 0;
    dpp_pieces_bound(patch->pieces, anchor, far);
    dpp_region_place(region, patch->chart, anchor);
    for (size_t i = 0; i < points.count; i++) {
        cloud_point(points, i, far);
        furthest = fmax(furthest, squared_distance(anchor, far, 3));
    }
    return region->diameter + sqrt(furthest);
}

static cdpp_status evaluate(const struct tiled_evaluation *evaluation, const struct patch *patch,
                            struct cloud seen, struct places places, struct arena *scratch)
{
    const struct layout *layout = &evaluation->layout;
    const struct discretisation *limits = &evaluation->discretisation;
    const struct job *job = evaluation->job;
    struct given given = {.points = seen};
    struct cloud points = dpp_cloud_new(scratch, places.count);
    TRY(dpp_patch_region(patch, dpp_patch_cut(patch, limits, limits->spare_order), job, scratch,
                         &given.region));
    for (points.count = 0; points.count < places.count;)
        cloud_append(&points, places.items[points.count].at, 3);
    dpp_region_place_all(&given.region, &layout->chart, points, NULL);
    dpp_region_place_all(&given.region, &layout->chart, seen, NULL);
    TRY(dpp_given_factor(layout, range_of(patch, &given.region, points), job, scratch, &given));

    struct radial kernel = dpp_radial_like(scratch, &given.split.whole);
    TRY(scratch->status);
    for (size_t i = 0; i < kernel.size; i++)
        kernel.values[i] = dpp_spectrum_kernel(&layout->spectrum, dpp_radial_distance(&kernel, i));
    for (size_t first = 0; first < places.count; first += BLOCK) {
        struct cloud block = cloud_part(points, first, min_size(BLOCK, places.count - first));
        struct arena room = {0};
        TRY(dpp_job_progress(job, "conditioning",
                             (double)(evaluation->done + first) / (double)evaluation->total));
        TRY(dpp_arena_finish(
            &room, evaluate_block(layout, &given, &kernel, block, places.items + first, &room)));
    }
    return CDPP_OK;
}

/* Moves to the front the places that lie in a box, and returns them. */
static struct places take_inside(struct places places, const double *lower, const double *upper)
{
    struct places inside = {places.items, 0};
    for (size_t i = 0; i < places.count; i++) {
        struct place place = places.items[i];
        bool holds = true;
        for (size_t k = 0; k < 3; k++)
            holds &= place.at[k] >= lower[k] && place.at[k] <= upper[k];
        if (holds) {
            places.items[i] = inside.items[inside.count];
            inside.items[inside.count++] = place;
        }
    }
    return inside;
}

struct box {
    double lower[3], upper[3];
};

static struct box box_around(struct places places)
{
    struct box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < places.count; i++) {
        for (size_t k = 0; k < 3; k++) {
            box.lower[k] = lesser(box.lower[k], places.items[i].at[k]);
            box.upper[k] = greater(box.upper[k], places.items[i].at[k]);
        }
    }
    return box;
}

static struct box widened(struct box box, const struct patch *patch, double width)
{
    double spacings[3];
    dpp_patch_spacings(patch, spacings);
    for (size_t k = 0; k < 3; k++) {
        box.lower[k] -= width * spacings[k];
        box.upper[k] += width * spacings[k];
    }
    return box;
}

static cdpp_status clip_patch(const struct patch *patch, struct box box, struct arena *arena,
                              struct patch *part)
{
    struct pieces pieces = {0};
    TRY(dpp_pieces_clip(patch->pieces, box.lower, box.upper, arena, &pieces));
    return dpp_patch_create(patch->chart, pieces, arena, part);
}

static cdpp_status evaluate_groups(struct tiled_evaluation *evaluation, const struct patch *region,
                                   struct places places, struct arena *scratch)
{
    size_t d = max_size(1, min_size(region->chart->frame.dimension, 3)), axis = 0;
    struct box box = box_around(places), halo = widened(box, region, halo_widths[d - 1]);
    double longest = group_sides[d - 1];
    struct patch part;
    TRY(clip_patch(region, halo, scratch, &part));
    double spacings[3], sides[3] = {0};
    dpp_patch_spacings(&part, spacings);
    for (size_t k = 0; k < d; k++) {
        sides[k] = (box.upper[k] - box.lower[k]) / spacings[k];
        axis = sides[k] > sides[axis] ? k : axis;
    }
    if (part.pieces.count == 0 || sides[axis] <= longest) {
        struct cloud seen;
        TRY(dpp_layout_seen_in(&evaluation->layout, halo.lower, halo.upper, 0, scratch, &seen));
        if (part.pieces.count > 0)
            TRY(evaluate(evaluation, &part, seen, places, scratch));
        evaluation->done += places.count;
        return CDPP_OK;
    }
    box.upper[axis] = (box.lower[axis] + box.upper[axis]) / 2;
    struct places first = take_inside(places, box.lower, box.upper);
    struct places halves[] = {first, {places.items + first.count, places.count - first.count}};
    for (size_t side = 0; side < 2; side++) {
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner, evaluate_groups(evaluation, region, halves[side], &inner)));
    }
    return CDPP_OK;
}

cdpp_status dpp_condition_intensity(const struct process *process, const struct pattern *seen,
                                    const double *points, size_t count, const struct job *job,
                                    struct arena *scratch, double *values)
{
    struct tiled_evaluation evaluation = {.job = job};
    struct layout *layout = &evaluation.layout;
    struct places places = {NEW(scratch, struct place, count), 0};
    struct patch patch;
    size_t d = seen->window->dimension;
    TRY(dpp_layout_start(process, &(struct observation){*seen, seen->window, {0}}, scratch,
                         layout));
    TRY(dpp_patch_create(&layout->chart, layout->seen, scratch, &patch));
    for (size_t i = 0; i < count; i++) {
        places.items[places.count].value = values + i;
        dpp_frame_enter(&layout->chart.frame, points + i * d, 1, places.items[places.count].at);
        places.count += !dpp_window_holds(seen->window, points + i * d);
    }
    struct box reach = {{0}, {0}};
    dpp_pieces_bound(layout->seen, reach.lower, reach.upper);
    reach = widened(reach, &patch, dpp_full_halo(d));
    places = take_inside(places, reach.lower, reach.upper);
    evaluation.total = places.count;
    if (places.count == 0)
        return CDPP_OK;

    const struct discretisation *limits = &evaluation.discretisation;
    evaluation.discretisation = dpp_discretisation_to_score(&layout->spectrum);
    if ((double)seen->count > limits->whole_points ||
        dpp_patch_order(&patch, dpp_least_cut(limits, patch.peak)) > limits->most_order / 2 ||
        dpp_patch_diameter(&patch) > 10 * dpp_full_halo(d))
        return evaluate_groups(&evaluation, &patch, places, scratch);
    struct cloud all;
    TRY(dpp_layout_seen_in(layout, reach.lower, reach.upper, 0, scratch, &all));
    return evaluate(&evaluation, &patch, all, places, scratch);
}
