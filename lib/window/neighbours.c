#include "window/neighbours.h"

#include "support/numbers.h"
#include "support/random.h"

#include <math.h>

enum {
    LEAF = 8 /* a range of so many points is searched one by one */
};

void dpp_bounding_box(const double *points, size_t count, size_t dimension, double *lower,
                      double *upper)
{
    for (size_t k = 0; k < dimension; k++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            low = lesser(low, points[i * dimension + k]);
            high = greater(high, points[i * dimension + k]);
        }
        lower[k] = low;
        upper[k] = high;
    }
}

static double *point_at(const struct neighbours *tree, size_t place)
{
    return tree->points + place * tree->dimension;
}

static void swap_points(const struct neighbours *tree, size_t i, size_t j)
{
    double *x = point_at(tree, i), *y = point_at(tree, j);
    for (size_t k = 0; k < tree->dimension; k++) {
        double held = x[k];
        x[k] = y[k];
        y[k] = held;
    }
    size_t held = tree->indices[i];
    tree->indices[i] = tree->indices[j];
    tree->indices[j] = held;
}

/* Hoare's selection. Random pivots keep it linear on sorted and gridded points. */
static void put_median(const struct neighbours *tree, size_t low, size_t high, size_t axis,
                       cdpp_rng *rng)
{
    size_t middle = (low + high) / 2;
    while (high - low > 1) {
        swap_points(tree, low, low + dpp_rng_index(rng, high - low));
        double pivot = point_at(tree, low)[axis];
        size_t i = low, j = high;
        for (;;) {
            while (++i < high && point_at(tree, i)[axis] < pivot) {
            }
            while (point_at(tree, --j)[axis] > pivot) {
            }
            if (i >= j)
                break;
            swap_points(tree, i, j);
        }
        swap_points(tree, low, j);
        if (j == middle)
            return;
        if (j < middle)
            low = j + 1;
        else
            high = j;
    }
}

static size_t widest_axis(const struct neighbours *tree, size_t low, size_t high)
{
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    dpp_bounding_box(point_at(tree, low), high - low, tree->dimension, lower, upper);
    size_t widest = 0;
    for (size_t k = 1; k < tree->dimension; k++)
        if (upper[k] - lower[k] > upper[widest] - lower[widest])
            widest = k;
    return widest;
}

static void arrange(const struct neighbours *tree, size_t low, size_t high, cdpp_rng *rng)
{
    if (high - low <= LEAF)
        return;
    size_t middle = (low + high) / 2, axis = widest_axis(tree, low, high);
    put_median(tree, low, high, axis, rng);
    tree->axes[middle] = (unsigned char)axis;
    arrange(tree, low, middle, rng);
    arrange(tree, middle + 1, high, rng);
}

cdpp_status dpp_neighbours_create(const double *points, size_t count, size_t dimension,
                                  struct arena *arena, struct neighbours *tree)
{
    *tree = (struct neighbours){.count = count, .dimension = dimension};
    tree->points = COPY(arena, double, points, (count * dimension));
    tree->indices = NEW(arena, size_t, count);
    tree->axes = NEW(arena, unsigned char, count);
    TRY(arena->status);
    for (size_t i = 0; i < count; i++)
        tree->indices[i] = i;
    cdpp_rng rng = dpp_rng_seeded(1);
    arrange(tree, 0, count, &rng);
    return CDPP_OK;
}

/* Round one point of the tree. Without a walk, the radius shrinks to the nearest other point. */
struct search {
    const struct neighbours *tree;
    size_t centre;
    size_t first; /* earlier places are passed over */
    double radius;
    const struct pair_walk *walk;
    size_t visited;
};

static void consider(struct search *search, size_t place)
{
    const struct neighbours *tree = search->tree;
    if (place < search->first || place == search->centre)
        return;
    const double *x = point_at(tree, search->centre), *y = point_at(tree, place);
    double distance = sqrt(squared_distance(x, y, tree->dimension));
    if (distance > search->radius)
        return;
    search->visited++;
    if (search->walk)
        search->walk->visit(search->walk->context,
                            &(struct near_pair){tree->indices[search->centre], tree->indices[place],
                                                x, y, distance});
    else
        search->radius = distance;
}

static void descend(struct search *search, size_t low, size_t high)
{
    const struct neighbours *tree = search->tree;
    if (high <= search->first)
        return;
    if (high - low <= LEAF) {
        for (size_t place = low; place < high; place++)
            consider(search, place);
        return;
    }
    size_t middle = (low + high) / 2, axis = tree->axes[middle];
    double offset = point_at(tree, search->centre)[axis] - point_at(tree, middle)[axis];
    size_t starts[2] = {low, middle + 1}, ends[2] = {middle, high}, near = offset > 0;
    descend(search, starts[near], ends[near]);
    if (fabs(offset) <= search->radius) {
        consider(search, middle);
        descend(search, starts[!near], ends[!near]);
    }
}

cdpp_status dpp_walk_pairs(const double *points, size_t count, size_t dimension,
                           struct pair_walk walk)
{
    struct arena scratch = {0};
    struct neighbours tree;
    cdpp_status status = dpp_neighbours_create(points, count, dimension, &scratch, &tree);
    struct search search = {&tree, .radius = walk.radius, .walk = &walk};
    for (size_t place = 0; status == CDPP_OK && place < count; place++) {
        search.centre = place;
        search.first = place + 1;
        descend(&search, 0, count);
        if (walk.enough > 0 && search.visited >= walk.enough)
            break;
    }
    return dpp_arena_finish(&scratch, status);
}

static void count_pair(void *context, const struct near_pair *pair)
{
    const struct pair_histogram *histogram = context;
    for (size_t s = 0; s < histogram->size; s++)
        histogram->counts[s] += pair->distance <= histogram->radii[s];
}

cdpp_status dpp_count_pairs(const double *points, size_t count, size_t dimension, size_t enough,
                            struct pair_histogram histogram)
{
    return dpp_walk_pairs(
        points, count, dimension,
        (struct pair_walk){histogram.radii[histogram.size - 1], count_pair, &histogram, enough});
}

void dpp_neighbours_nearest(const struct neighbours *tree, double *distances)
{
    for (size_t place = 0; place < tree->count; place++) {
        struct search search = {.tree = tree, .centre = place, .radius = INFINITY};
        descend(&search, 0, tree->count);
        distances[tree->indices[place]] = search.radius;
    }
}

struct box_search {
    const struct neighbours *tree;
    const double *lower, *upper;
    size_t *places, count;
};

static void take_if_inside(struct box_search *search, size_t place)
{
    const double *point = point_at(search->tree, place);
    for (size_t k = 0; k < search->tree->dimension; k++)
        if (point[k] < search->lower[k] || point[k] > search->upper[k])
            return;
    if (search->places)
        search->places[search->count] = place;
    search->count++;
}

static void search_box(struct box_search *search, size_t low, size_t high)
{
    if (high - low <= LEAF) {
        for (size_t place = low; place < high; place++)
            take_if_inside(search, place);
        return;
    }
    size_t middle = (low + high) / 2, axis = search->tree->axes[middle];
    double level = point_at(search->tree, middle)[axis];
    if (search->lower[axis] <= level)
        search_box(search, low, middle);
    take_if_inside(search, middle);
    if (search->upper[axis] >= level)
        search_box(search, middle + 1, high);
}

size_t dpp_neighbours_in_box(const struct neighbours *tree, const double *lower,
                             const double *upper, size_t *places)
{
    struct box_search search = {tree, lower, upper, .count = 0};
    search.places = places;
    search_box(&search, 0, tree->count);
    return search.count;
}
