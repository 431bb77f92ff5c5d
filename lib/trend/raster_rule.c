/* The cells of a small block are sorted into classes by their values, as in a k-d tree. One cell of
 * each class, drawn by its volume, stands for all of them. That is exact where a block has no more
 * different values than classes, as with factors, and is otherwise an unbiased sample, stratified
 * by both place and value. */
#include "trend/raster_rule.h"

#include "trend/layers.h"
#include "trend/overlay.h"

#include <string.h>

enum {
    CLASSES = 32 /* which leaves each cell of the sandwich's lattice a few blocks */
};

/* By dimension, along each axis, so that the sandwich finds a node in each cell of its lattice. */
static const size_t fewest_cells[] = {256, 64, 24};

/* A run of the block's members, and the best way to halve it. */
struct cell_class {
    size_t *members, count;
    size_t term;
    double level, urgency; /* the latter is 0 if all are alike */
};

struct block {
    struct matrix terms;
    double ranges[DPP_MAX_COVARIATES]; /* of each term, over the block */
};

struct extremes {
    double least, most;
    bool alone; /* no value lies between them */
};

static struct extremes find_extremes(struct matrix terms, struct cell_class class, size_t term)
{
    double first = row_of(terms, class.members[0])[term];
    struct extremes found = {first, first, true};
    for (size_t i = 1; i < class.count; i++) {
        double value = row_of(terms, class.members[i])[term];
        found.alone &= value == found.least || value == found.most || found.least == found.most;
        found.least = lesser(found.least, value);
        found.most = greater(found.most, value);
    }
    return found;
}

/* The term with the most of its range left goes first, and before it any that has two values, since
 * one halving settles it. */
static void choose_halving(struct block *block, struct cell_class *class)
{
    class->urgency = 0;
    for (size_t j = 0; j < block->terms.columns; j++) {
        struct extremes found = find_extremes(block->terms, *class, j);
        double range = found.most / 2 - found.least / 2, middle = found.least + range;
        block->ranges[j] = greater(block->ranges[j], range);
        double urgency = range > 0 ? range / block->ranges[j] + found.alone : 0;
        if (urgency > class->urgency) {
            class->urgency = urgency;
            class->term = j;
            class->level = middle < found.most ? middle : found.least;
        }
    }
}

static void halve(struct block *block, struct cell_class *class, struct cell_class *upper)
{
    size_t *members = class->members, below = 0;
    for (size_t i = 0; i < class->count; i++) {
        size_t member = members[i];
        members[i] = members[below];
        members[below] = member;
        below += row_of(block->terms, member)[class->term] <= class->level;
    }
    *upper = (struct cell_class){members + below, .count = class->count - below};
    class->count = below;
    choose_halving(block, class);
    choose_halving(block, upper);
}

/* The first class starts with all the members. Returns how many classes there are. */
static size_t classify(struct block *block, struct cell_class classes[CLASSES])
{
    size_t count = 1;
    choose_halving(block, classes);
    for (; count < CLASSES; count++) {
        struct cell_class *next = classes;
        for (size_t i = 1; i < count; i++)
            next = classes[i].urgency > next->urgency ? &classes[i] : next;
        if (next->urgency == 0)
            break;
        halve(block, next, &classes[count]);
    }
    return count;
}

struct weighted_place {
    double at[3], weight;
};

struct gathering {
    const struct covariates *covariates;
    bool merges;
    cdpp_rng rng;
    struct arena *arena;
    struct weighted_place *nodes;
    size_t count, capacity;
};

static void add_class(struct gathering *gathering, struct quadrature rule, struct cell_class class)
{
    struct weighted_place *node = &gathering->nodes[gathering->count++];
    node->weight = 0;
    for (size_t i = 0; i < class.count; i++)
        node->weight += rule.weights[class.members[i]];
    const size_t *drawn = class.members, *last = drawn + class.count - 1;
    double rest = node->weight * cdpp_rng_uniform(&gathering->rng);
    for (; drawn < last && rest >= rule.weights[*drawn]; drawn++)
        rest -= rule.weights[*drawn];
    memcpy(node->at, row_of(rule.nodes, *drawn), rule.nodes.columns * sizeof *node->at);
}

static cdpp_status gather_block(void *context, struct quadrature rule, struct arena *scratch)
{
    struct gathering *gathering = context;
    size_t count = rule.nodes.rows;
    gathering->nodes = dpp_arena_grow(gathering->arena, gathering->nodes, &gathering->capacity,
                                      gathering->count + count, sizeof *gathering->nodes);
    TRY(gathering->arena->status);
    for (size_t q = 0; !gathering->merges && q < count; q++)
        add_class(gathering, rule, (struct cell_class){&q, .count = 1});
    if (!gathering->merges)
        return CDPP_OK;

    struct block block = {.terms = dpp_matrix_new(scratch, count, gathering->covariates->count)};
    struct cell_class classes[CLASSES] = {{NEW(scratch, size_t, count), .count = count}};
    TRY(scratch->status);
    TRY(dpp_layers_at(gathering->covariates, rule.nodes.data, block.terms));
    for (size_t q = 0; q < count; q++)
        classes->members[q] = q;
    for (size_t i = 0, found = classify(&block, classes); i < found; i++)
        add_class(gathering, rule, classes[i]);
    return CDPP_OK;
}

static cdpp_status make_rule(const struct covariates *covariates, const cdpp_window *window,
                             struct arena *scratch, struct arena *arena, struct quadrature *rule)
{
    size_t d = window->dimension, fewest = fewest_cells[d - 1];
    struct overlay_request request = {covariates, NULL, window, .fewest = {fewest, fewest, fewest}};
    struct overlay overlay;
    TRY(dpp_overlay_create(&request, scratch, &overlay));
    size_t cells = cell_count(&overlay.cells);
    struct gathering gathering = {covariates, cells > DPP_MOST_RASTER_NODES, dpp_rng_seeded(1),
                                  .arena = scratch};
    /* Halving leaves a block between half full and full. */
    size_t block = gathering.merges ? cells / (DPP_MOST_RASTER_NODES / CLASSES / 2) : cells;
    TRY(dpp_overlay_visit(&overlay, block, gather_block, &gathering));

    *rule = (struct quadrature){dpp_matrix_new(arena, gathering.count, d),
                                NEW(arena, double, gathering.count)};
    TRY(arena->status);
    for (size_t q = 0; q < gathering.count; q++) {
        memcpy(row_of(rule->nodes, q), gathering.nodes[q].at, d * sizeof(double));
        rule->weights[q] = gathering.nodes[q].weight;
    }
    return CDPP_OK;
}

cdpp_status dpp_raster_rule(const struct covariates *covariates, const cdpp_window *window,
                            struct arena *arena, struct quadrature *rule)
{
    struct arena scratch = {0};
    TRY(dpp_layers_cover(covariates, window));
    return dpp_arena_finish(&scratch, make_rule(covariates, window, &scratch, arena, rule));
}
