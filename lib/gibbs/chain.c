/* A step picks a cell of volume v that holds n free points. With E a point's energy, it accepts
 *
 *     a birth with the chance    z v exp(-E) / (n + 1),
 *     a death                    n exp(E) / (z v),
 *     a shift to a cell of m     (z' / z) exp(E - E') n / (m + 1).
 *
 * The random threshold is drawn first. Energies are never negative, so most proposals are refused
 * after a few neighbours, and before the window or the trend is looked at. */
#include "gibbs/chain.h"

#include <float.h>

enum {
    POLL_STEPS = 1 << 18, /* some hundredths of a second */
    FILLING_SWEEPS = 12   /* after which a Poisson process is short of exp(-6) of its points */
};

/* Births and deaths each take this fraction of the steps, and shifts the rest. */
static const double birth_share = 0.45;

/* Along each axis, in spacings. Among dense points about a third of such shifts are accepted. */
static const double longest_shift = 0.25;

/* A chain has mixed when this fraction of its first points is left: three lifetimes. The count,
 * which settles last, does so in a lifetime or less. */
static const double survivors = 0.05;

/* The minimum is taken of integers, for which it compiles to no branch. About half of the points in
 * neighbouring cells are out of reach, so no branch could be predicted. */
static size_t ring_between(const struct chain *chain, struct spot a, struct spot b)
{
    return min_size((size_t)(int64_t)rings_between(chain, a, b), DPP_RINGS);
}

static const uint32_t *neighbours_of(const struct chain *chain, size_t cell)
{
    return chain->torus->neighbours + cell * chain->torus->touching;
}

/* It stops adding once the sum has passed the limit. */
static double energy_below(const struct chain *chain, size_t cell, struct spot place, double limit)
{
    const double *energies = chain->law->potential.energies;
    const uint32_t *cells = neighbours_of(chain, cell);
    double sum = 0;
    for (size_t n = 0; n < chain->torus->touching && sum <= limit; n++) {
        const struct body *body = bodies_in(chain, cells[n]), *end = body + chain->counts[cells[n]];
        for (; body < end; body++)
            sum += energies[ring_between(chain, place, body->place)];
    }
    return sum;
}

double dpp_chain_energy(const struct chain *chain, struct spot place)
{
    return energy_below(chain, cell_of(chain->torus, place), place, INFINITY);
}

/* Tells the neighbours that a point has come, with a sign of 1, or gone. */
static void announce(struct chain *chain, size_t cell, struct spot place, double sign)
{
    const double *energies = chain->law->potential.energies;
    const uint32_t *cells = neighbours_of(chain, cell);
    for (size_t n = 0; n < chain->torus->touching; n++) {
        struct body *body = bodies_in(chain, cells[n]), *end = body + chain->counts[cells[n]];
        for (; body < end; body++)
            body->energy += sign * energies[ring_between(chain, place, body->place)];
    }
}

static void insert(struct chain *chain, size_t cell, struct body body)
{
    announce(chain, cell, body.place, 1);
    bodies_in(chain, cell)[chain->counts[cell]++] = body;
}

static void take_out(struct chain *chain, size_t cell, struct body *body)
{
    struct spot place = body->place;
    *body = bodies_in(chain, cell)[--chain->counts[cell]];
    announce(chain, cell, place, -1);
}

static size_t free_in(const struct chain *chain, size_t cell)
{
    return chain->counts[cell] - chain->fixed[cell];
}

static struct body *pick_body(struct chain *chain, size_t cell)
{
    return bodies_in(chain, cell) + chain->fixed[cell] +
           dpp_rng_index(&chain->rng, free_in(chain, cell));
}

static double log_activity(const struct chain *chain, const struct body *body)
{
    return body->log_density + excess_at(chain->law, body->density);
}

/* log(ratio / u), for a uniform u */
static double threshold(struct chain *chain, double ratio)
{
    return log(ratio / (1 - cdpp_rng_uniform(&chain->rng)));
}

/* Whether a point may lie there and has E - log z below the limit. */
static cdpp_status admit(const struct chain *chain, size_t cell, double limit, struct body *body,
                         bool *admitted)
{
    enum zone zone;
    double density;
    *admitted = false;
    if (!(body->energy < limit + chain->top) || chain->counts[cell] == chain->capacity)
        return CDPP_OK;
    TRY(dpp_torus_survey(chain->torus, cell, body->place, &zone, &density));
    if (zone != ZONE_RIM && (zone != ZONE_TARGET || chain->clamped))
        return CDPP_OK;
    body->in_target = zone == ZONE_TARGET;
    body->density = (float)density;
    body->log_density = density == 1 ? 0 : (float)log(density);
    *admitted = body->energy < limit + log_activity(chain, body);
    return CDPP_OK;
}

static cdpp_status try_birth(struct chain *chain, size_t cell)
{
    const struct gibbs_torus *torus = chain->torus;
    double limit =
        chain->offset + threshold(chain, torus->cell_volume / (double)(free_in(chain, cell) + 1));
    struct body body = {0};
    bool admitted;
    for (size_t k = 0; k < torus->habitat.dimension; k++)
        body.place.at[k] =
            (uint32_t)(int64_t)((torus->cells[cell].index[k] + cdpp_rng_uniform(&chain->rng)) *
                                (0x1p32 / (double)torus->counts[k]));
    if (cell_of(torus, body.place) != cell) /* by rounding */
        return CDPP_OK;
    body.energy = energy_below(chain, cell, body.place, limit + chain->top);
    TRY(admit(chain, cell, limit, &body, &admitted));
    if (admitted)
        insert(chain, cell, body);
    chain->count += admitted;
    return CDPP_OK;
}

static void try_death(struct chain *chain, size_t cell)
{
    struct body *body = pick_body(chain, cell);
    double limit = threshold(chain, (double)free_in(chain, cell) / chain->torus->cell_volume);
    if (log_activity(chain, body) + chain->offset - body->energy >= limit)
        return;
    chain->count--;
    chain->deaths++;
    chain->old_count -= body->old;
    take_out(chain, cell, body);
}

/* The sums over neighbours hold the point itself, at its old place, unless that is out of reach. */
static cdpp_status try_shift(struct chain *chain, size_t cell)
{
    const struct gibbs_torus *torus = chain->torus;
    struct body *body = pick_body(chain, cell), moved = *body;
    bool admitted;
    for (size_t k = 0; k < torus->habitat.dimension; k++)
        moved.place.at[k] += (uint32_t)(int64_t)((2 * cdpp_rng_uniform(&chain->rng) - 1) *
                                                 longest_shift * 0x1p32 / torus->sides[k]);
    size_t to = cell_of(torus, moved.place);
    double ratio = to == cell ? 1 : (double)free_in(chain, cell) / (double)(free_in(chain, to) + 1);
    double limit = threshold(chain, ratio) + body->energy - log_activity(chain, body);
    double own = chain->law->potential.energies[ring_between(chain, body->place, moved.place)];
    moved.energy = energy_below(chain, to, moved.place, limit + chain->top + own) - own;
    TRY(admit(chain, to, limit, &moved, &admitted));
    if (admitted) {
        take_out(chain, cell, body);
        insert(chain, to, moved);
    }
    return CDPP_OK;
}

cdpp_status dpp_chain_run(struct chain *chain, size_t sweeps, const struct job *job)
{
    for (size_t steps = sweeps * chain->sweep_size; steps > 0; steps--) {
        if (++chain->unpolled % POLL_STEPS == 0)
            TRY(dpp_job_poll(job));
        size_t cell = chain->open[dpp_rng_index(&chain->rng, chain->open_count)];
        double move = cdpp_rng_uniform(&chain->rng);
        if (move < birth_share)
            TRY(try_birth(chain, cell));
        else if (free_in(chain, cell) > 0 && move < 2 * birth_share)
            try_death(chain, cell);
        else if (free_in(chain, cell) > 0)
            TRY(try_shift(chain, cell));
    }
    return CDPP_OK;
}

void dpp_chain_age(struct chain *chain)
{
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        for (size_t i = chain->fixed[c]; i < chain->counts[c]; i++)
            bodies_in(chain, c)[i].old = true;
    chain->old_count = chain->count;
}

cdpp_status dpp_chain_mix(struct chain *chain, const struct job *job, bool *mixed)
{
    TRY(dpp_chain_run(chain, FILLING_SWEEPS, job));
    dpp_chain_age(chain);
    size_t enough = (size_t)(survivors * (double)chain->count), sweeps = 0;
    for (; chain->old_count > enough && sweeps < DPP_MOST_SWEEPS; sweeps++)
        TRY(dpp_chain_run(chain, 1, job));
    *mixed = chain->old_count <= enough;
    /* To stop at a death would leave the count a little low. */
    return dpp_chain_run(chain, FILLING_SWEEPS + sweeps / 8, job);
}

void dpp_chain_pairs(const struct chain *chain, dpp_ring_visitor visit, void *context)
{
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        for (size_t n = 0; n < chain->torus->touching; n++) {
            size_t other = neighbours_of(chain, c)[n];
            for (size_t i = 0; other <= c && i < chain->counts[c]; i++)
                for (size_t j = 0; j < (other == c ? i : chain->counts[other]); j++) {
                    size_t ring = ring_between(chain, bodies_in(chain, c)[i].place,
                                               bodies_in(chain, other)[j].place);
                    if (ring < DPP_RINGS)
                        visit(context, ring);
                }
        }
}

/* log q rises, and the excess is a parabola, so the bound adds their highest values. */
void dpp_chain_obey(struct chain *chain, const struct gibbs_law *law)
{
    const struct habitat *habitat = &chain->torus->habitat;
    double peak = habitat->peak * (1 + FLT_EPSILON);
    double vertex = law->virials[1] < 0 ? -law->virials[0] / (2 * law->virials[1]) : 0;
    chain->law = law;
    chain->top =
        habitat->intensity.evaluate
            ? log(peak) + fmax(excess_at(law, peak), excess_at(law, clamp(vertex, 0, peak)))
            : excess_at(law, 1);
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        for (struct body *body = bodies_in(chain, c); body < bodies_in(chain, c) + chain->counts[c];
             body++)
            body->energy =
                energy_below(chain, c, body->place, INFINITY) - law->potential.energies[0];
}

/* It only counts them, until there is room to store them. */
static void fix_points(struct chain *chain, struct patterns patterns)
{
    const struct gibbs_torus *torus = chain->torus;
    uint32_t *counts = chain->bodies ? chain->counts : chain->fixed;
    for (size_t p = 0; p < patterns.count; p++)
        for (size_t i = 0; i < patterns.items[p].count; i++) {
            struct spot place;
            if (!dpp_torus_enter(torus, patterns.items[p].points + i * torus->habitat.dimension,
                                 &place))
                continue;
            size_t cell = cell_of(torus, place);
            if (chain->bodies)
                bodies_in(chain, cell)[counts[cell]] = (struct body){.place = place};
            counts[cell]++;
        }
}

/* Independent points at the peak would overfill a cell less than once in a billion times. */
static size_t find_capacity(const struct chain *chain)
{
    double mean = chain->torus->cell_volume * chain->torus->habitat.peak;
    size_t most_fixed = 0;
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        most_fixed = max_size(most_fixed, chain->fixed[c]);
    return most_fixed + (size_t)(mean + 6 * sqrt(mean) + 6);
}

cdpp_status dpp_chain_start(const struct gibbs_torus *torus, const struct gibbs_law *law,
                            struct patterns fixed, bool clamped, cdpp_rng rng, struct arena *arena,
                            struct chain *chain)
{
    size_t cells = torus->cell_count;
    *chain = (struct chain){torus,
                            law,
                            rng,
                            clamped,
                            .counts = NEW(arena, uint32_t, cells),
                            .fixed = NEW(arena, uint32_t, cells),
                            .open = NEW(arena, uint32_t, cells)};
    TRY(arena->status);
    for (size_t k = 0; k < 3; k++)
        chain->scales[k] = (float)(torus->sides[k] * 0x1p-32 * DPP_RINGS /
                                   dpp_potential_reach(torus->habitat.dimension));
    fix_points(chain, fixed);
    chain->capacity = find_capacity(chain);
    chain->bodies = dpp_arena_allocate(arena, cells, chain->capacity * sizeof *chain->bodies);
    TRY(arena->status);
    fix_points(chain, fixed);
    for (size_t c = 0; c < cells; c++) {
        enum zone zone = torus->cells[c].zone;
        if (zone == ZONE_RIM || zone == ZONE_BORDER || (zone == ZONE_TARGET && !clamped))
            chain->open[chain->open_count++] = (uint32_t)c;
    }
    chain->sweep_size = (size_t)ceil((double)chain->open_count * torus->cell_volume *
                                     torus->habitat.peak / birth_share);
    dpp_chain_obey(chain, law);
    return CDPP_OK;
}
