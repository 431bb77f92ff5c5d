/* A draw costs the cube of its points, so two halves take far less than the whole. The price is the
 * pairs of points that the cut separates. */
#include "simulate/assembly.h"

/* To meet a budget, a tile is halved if it draws so many points or more, and its halves take at
 * most this fraction of its work. Data with many samplers are left as they are, for their set-ups'
 * sake. */
static const double least_halved_points = 100, worthwhile = 0.8;
static const size_t most_samplers = 100;

/* The sampler whose draws take longest, of those that may yet be halved; or NULL. */
static struct holding *costliest(const struct replicator *replicator)
{
    struct holding *found = NULL;
    for (struct holding *holding = replicator->holdings; holding; holding = holding->next) {
        const struct sampler *sampler = holding->sampler;
        if (!holding->settled && sampler->model->tiling_intensity > 0 &&
            sampler->points >= least_halved_points &&
            (!found || dpp_simulation_work(sampler) > dpp_simulation_work(found->sampler)))
            found = holding;
    }
    return found;
}

/* Takes a sampler out of use, with its patterns. It is still held, as twins may borrow from it. */
static void withdraw(struct assembly *a, struct holding *holding)
{
    struct replicator *r = a->replicator;
    size_t kept = 0;
    for (size_t i = 0; i < r->data.count; i++) {
        if (r->samplers[i] == holding->sampler) {
            r->work -= dpp_simulation_work(holding->sampler);
        } else {
            a->data[kept] = a->data[i];
            r->samplers[kept++] = r->samplers[i];
        }
    }
    r->data.count = kept;
    holding->settled = true;
}

/* The patterns that a sampler draws, as indices of the data. */
static cdpp_status group_of(struct replicator *r, const struct sampler *sampler,
                            struct group *group)
{
    *group = (struct group){sampler->window, .members = NEW(&r->arena, size_t, r->data.count)};
    TRY(r->arena.status);
    for (size_t i = 0; i < r->data.count; i++)
        if (r->samplers[i] == sampler)
            group->members[group->count++] = i;
    return CDPP_OK;
}

/* Only a sampler knows its work, so halves are set up, and withdrawn if they save too little. */
static cdpp_status try_halves(struct assembly *a, struct holding *whole)
{
    struct replicator *r = a->replicator;
    struct holding *earlier = r->holdings;
    struct group group;
    double before = r->work;
    whole->settled = true;
    a->model = whole->sampler->model;
    TRY(group_of(r, whole->sampler, &group));
    TRY(dpp_assembly_add_halves(a, r->data, &group));
    if (r->work - before <=
        worthwhile * (double)group.count * dpp_simulation_work(whole->sampler)) {
        withdraw(a, whole);
        return CDPP_OK;
    }
    for (struct holding *half = r->holdings; half != earlier; half = half->next)
        withdraw(a, half);
    return CDPP_OK;
}

cdpp_status dpp_assembly_meet_budget(struct assembly *a)
{
    struct replicator *r = a->replicator;
    struct holding *whole;
    while (r->work > r->budget && a->samplers_made < most_samplers && (whole = costliest(r)))
        TRY(try_halves(a, whole));
    return CDPP_OK;
}
