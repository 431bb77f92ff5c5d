#include "estimate/motion.h"

#include "linalg/product.h"

#include <string.h>

enum {
    WATCHED = 8 /* the drift is measured at every so many nodes */
};

struct anchored_node {
    double place[3]; /* in the data's coordinates */
    double jacobian, mass;
};

/* A batch under the map that the tiling was made for. Batches of one region share the arrays. */
struct anchors {
    struct anchored_node *nodes;
    struct small *inverses; /* of the map's derivative, at the nodes that are watched */
    double log_jacobians;   /* summed over the points */
    double first_mass, mass, longest, shortest; /* the last three under the present map */
};

/* One batch under the present map. */
struct moved {
    struct region region;
    struct subpattern subpatterns[DPP_MOST_IN_BATCH];
    struct cloud nodes, points;
    double *gains;
    struct forces on_nodes, on_points;
};

static void place_of(const struct subpattern *subpattern, size_t i, double place[3])
{
    memcpy(place, subpattern->locals[i].at, 3 * sizeof *place);
    dpp_frame_leave(subpattern->frame, place, 1, place);
}

static cdpp_status anchor_nodes(const struct region *region, const struct map *map,
                                struct arena *scratch, struct arena *arena, struct anchors *anchors)
{
    size_t count = region->nystrom.nodes.count;
    double *masses = NEW(scratch, double, count);
    anchors->nodes = NEW(arena, struct anchored_node, count);
    anchors->inverses = NEW(arena, struct small, count / WATCHED + 1);
    TRY(scratch->status);
    TRY(arena->status);
    TRY(dpp_nystrom_masses(&region->nystrom, scratch, masses));
    for (size_t q = 0; q < count; q++) {
        struct anchored_node *node = &anchors->nodes[q];
        struct small derivative;
        double image[3];
        for (size_t k = 0; k < 3; k++)
            image[k] = region->nystrom.nodes.axes[k][q] * region->unit;
        dpp_map_invert(map, image, node->place);
        node->jacobian = dpp_map_apply(map, node->place, image, &derivative);
        anchors->first_mass += node->mass = masses[q];
        if (q % WATCHED == 0)
            anchors->inverses[q / WATCHED] = dpp_small_inverse(&derivative);
    }
    return CDPP_OK;
}

static double sum_log_jacobians(struct batch batch, const struct map *map)
{
    double sum = 0, place[3];
    for (const struct subpattern *s = batch.subpatterns; s < batch.subpatterns + batch.count; s++) {
        for (size_t i = 0; i < s->points.count; i++) {
            place_of(s, i, place);
            sum += log(dpp_map_apply(map, place, place, NULL));
        }
    }
    return sum;
}

static void make_room(size_t nodes, size_t points, struct arena *arena, struct moved *moved)
{
    moved->nodes = dpp_cloud_new(arena, nodes);
    moved->points = dpp_cloud_new(arena, points);
    moved->gains = NEW(arena, double, nodes);
    moved->on_nodes = (struct forces){dpp_cloud_new(arena, nodes), NEW(arena, double, nodes)};
    moved->on_points = (struct forces){dpp_cloud_new(arena, points), NEW(arena, double, points)};
}

cdpp_status dpp_motion_start(const struct tiling *tiling, const struct map *map,
                             const struct job *job, struct workspace *workspaces,
                             struct arena *arena, struct map_motion *motion)
{
    size_t workers = dpp_job_workers(job, tiling->batch_count), nodes = 0, points = 0;
    *motion = (struct map_motion){
        .tiling = tiling,
        .anchors = NEW(arena, struct anchors, tiling->batch_count),
        .moved = NEW(arena, struct moved, workers),
        .mass_gradients = dpp_matrix_new(arena, tiling->batch_count, dpp_map_size(map))};
    TRY(arena->status);
    for (size_t b = 0; b < tiling->batch_count; b++) {
        struct batch batch = tiling->batches[b];
        struct arena scratch = {0};
        TRY(dpp_job_poll(job));
        if (b > 0 && batch.region == tiling->batches[b - 1].region)
            motion->anchors[b] = motion->anchors[b - 1];
        else
            TRY(dpp_arena_finish(
                &scratch, anchor_nodes(batch.region, map, &scratch, arena, &motion->anchors[b])));
        motion->anchors[b].log_jacobians = sum_log_jacobians(batch, map);
        nodes = max_size(nodes, batch.region->nystrom.nodes.count);
        points = max_size(points, batch_points(batch));
    }
    for (size_t w = 0; w < workers; w++) {
        make_room(nodes, points, arena, &motion->moved[w]);
        workspaces[w].on_nodes = motion->moved[w].on_nodes;
        workspaces[w].on_points = motion->moved[w].on_points;
    }
    return arena->status;
}

struct weighing {
    struct map_motion *motion;
    struct subsample used;
};

static void watch(const struct map *map, const struct small *derivative,
                  const struct small *inverse, struct anchors *anchors)
{
    struct small change = dpp_small_product(derivative, inverse), axes;
    double stretches[3];
    dpp_small_stretches(&change, map->dimension, stretches, &axes);
    anchors->longest = greater(anchors->longest, stretches[0]);
    anchors->shortest = lesser(anchors->shortest, stretches[map->dimension - 1]);
}

/* The integral of J p over a batch's region, its gradient, and how far its nodes have drifted. */
static cdpp_status weigh_batch(void *context, size_t step, size_t worker, const struct job *job)
{
    (void)worker, (void)job;
    const struct weighing *weighing = context;
    const struct map_motion *motion = weighing->motion;
    size_t index = batch_index(weighing->used, step);
    struct anchors *anchors = &motion->anchors[index];
    dpp_matrix_zero(rows_of(motion->mass_gradients, index, 1));
    anchors->mass = anchors->longest = 0;
    anchors->shortest = INFINITY;
    for (size_t q = 0; q < motion->tiling->batches[index].region->nystrom.nodes.count; q++) {
        const struct anchored_node *node = &anchors->nodes[q];
        struct small derivative;
        double image[3];
        double mass = node->mass * dpp_map_apply(motion->map, node->place, image, &derivative) /
                      node->jacobian;
        anchors->mass += mass;
        if (motion->map->bend != NO_BEND)
            dpp_map_gradient(motion->map, node->place, (double[3]){0}, mass,
                             row_of(motion->mass_gradients, index));
        if (q % WATCHED == 0)
            watch(motion->map, &derivative, &anchors->inverses[q / WATCHED], anchors);
    }
    return CDPP_OK;
}

cdpp_status dpp_motion_set(struct map_motion *motion, const struct map *map, struct subsample used,
                           const struct job *job)
{
    const struct tiling *tiling = motion->tiling;
    struct weighing weighing = {motion, used};
    motion->map = map;
    TRY(dpp_job_for(job, NULL, used.count, weigh_batch, &weighing));

    double first_mass = 0, longest = 0, shortest = INFINITY;
    motion->mass = 0;
    for (size_t run = 0; run < used.count; run++) {
        size_t b = batch_index(used, run);
        const struct anchors *anchors = &motion->anchors[b];
        first_mass += (double)tiling->batches[b].count * anchors->first_mass;
        motion->mass += (double)tiling->batches[b].count * anchors->mass;
        longest = greater(longest, anchors->longest);
        shortest = lesser(shortest, anchors->shortest);
    }
    motion->scale = pow(first_mass / motion->mass, 1 / (double)tiling->dimension);
    motion->stretch = motion->scale * longest;
    motion->shrinkage = 1 / (motion->scale * shortest);
    return CDPP_OK;
}

/* Puts the image of `place` in the cloud, and returns lambda^d J there. */
static double carry(const struct map_motion *motion, double unit, const double place[3],
                    struct cloud cloud, size_t index)
{
    double image[3], jacobian = dpp_map_apply(motion->map, place, image, NULL);
    for (size_t k = 0; k < 3; k++) {
        cloud.axes[k][index] = image[k] * motion->scale / unit;
        jacobian *= k < motion->tiling->dimension ? motion->scale : 1;
    }
    return jacobian;
}

static void zero_forces(struct forces forces)
{
    for (size_t k = 0; k < 3; k++)
        memset(forces.places.axes[k], 0, forces.places.count * sizeof(double));
    memset(forces.gains, 0, forces.places.count * sizeof(double));
}

static void move_nodes(const struct map_motion *motion, size_t index, struct moved *moved)
{
    const struct anchored_node *nodes = motion->anchors[index].nodes;
    struct nystrom *nystrom = &moved->region.nystrom;
    moved->region = *motion->tiling->batches[index].region;
    nystrom->nodes = cloud_part(moved->nodes, 0, nystrom->nodes.count);
    nystrom->gains = moved->gains;
    for (size_t q = 0; q < nystrom->nodes.count; q++) {
        double growth =
            carry(motion, moved->region.unit, nodes[q].place, moved->nodes, q) / nodes[q].jacobian;
        moved->gains[q] = sqrt(growth);
        nystrom->log_determinant -= log(growth);
    }
}

struct batch dpp_motion_move(const struct map_motion *motion, size_t index, size_t worker,
                             double *log_jacobians)
{
    struct batch batch = motion->tiling->batches[index];
    struct moved *moved = &motion->moved[worker];
    move_nodes(motion, index, moved);
    zero_forces(moved->on_nodes);
    zero_forces(moved->on_points);
    *log_jacobians = -motion->anchors[index].log_jacobians;
    for (size_t s = 0, first = 0; s < batch.count; first += batch.subpatterns[s++].points.count) {
        struct subpattern *subpattern = &moved->subpatterns[s];
        *subpattern = batch.subpatterns[s];
        subpattern->points = cloud_part(moved->points, first, subpattern->points.count);
        for (size_t i = 0; i < subpattern->points.count; i++) {
            double place[3];
            place_of(subpattern, i, place);
            *log_jacobians += log(carry(motion, moved->region.unit, place, subpattern->points, i));
        }
    }
    return (struct batch){&moved->region, moved->subpatterns, batch.count};
}

/* The chain rule for one image, on which `forces` act and whose log J has that weight. Returns the
 * derivative with respect to log lambda. */
static double pull_back(const struct map_motion *motion, double unit, const double place[3],
                        struct cloud images, struct forces forces, size_t index, double weight,
                        double *gradient)
{
    double force[3], by_log_scale = (double)motion->tiling->dimension * weight;
    for (size_t k = 0; k < 3; k++) {
        force[k] = forces.places.axes[k][index] * motion->scale / unit;
        by_log_scale += forces.places.axes[k][index] * images.axes[k][index];
    }
    dpp_map_gradient(motion->map, place, force, weight, gradient);
    return by_log_scale;
}

double dpp_motion_gradient(const struct map_motion *motion, size_t index, size_t worker,
                           double *gradient)
{
    const struct moved *moved = &motion->moved[worker];
    double by_log_scale = 0, unit = moved->region.unit;
    for (size_t q = 0; q < moved->region.nystrom.nodes.count; q++) /* a gain is the root of J */
        by_log_scale += pull_back(motion, unit, motion->anchors[index].nodes[q].place, moved->nodes,
                                  moved->on_nodes, q, moved->on_nodes.gains[q] / 2, gradient);
    for (size_t s = 0, next = 0; s < motion->tiling->batches[index].count; s++) {
        for (size_t i = 0; i < moved->subpatterns[s].points.count; i++) {
            double place[3];
            place_of(&moved->subpatterns[s], i, place);
            by_log_scale += pull_back(motion, unit, place, moved->points, moved->on_points, next++,
                                      1, gradient);
        }
    }
    return by_log_scale;
}

void dpp_motion_rescale_gradient(const struct map_motion *motion, struct subsample used,
                                 double by_log_scale, double *gradient)
{
    const struct tiling *tiling = motion->tiling;
    double by_mass = -by_log_scale / (double)tiling->dimension / motion->mass;
    for (size_t run = 0; run < used.count; run++) {
        size_t b = batch_index(used, run);
        dpp_add_scaled(by_mass * (double)tiling->batches[b].count,
                       row_of(motion->mass_gradients, b), gradient, motion->mass_gradients.columns);
    }
}
