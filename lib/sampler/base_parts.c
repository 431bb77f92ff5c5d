#include "sampler/base_parts.h"

#include "support/progress.h"
#include "window/parts.h"

#include <string.h>

/* |K| / intensity across a gap. It is what the padding of a torus aims at. */
static const double faint = 3e-3;

/* In mean spacings. A step in the spectrum, which decays slowest, is faint by 20 in the plane. */
static const double widest_gap = 32, gap_step = 0.125;

/* A map may shrink a gap, though seldom by this much. */
static const double mapped_gap = 4;

static double least_gap(const struct process *process)
{
    double unit = local_unit(process), level = faint * intensity_of(process), gap = widest_gap;
    while (gap > gap_step && fabs(kernel_of(process, (gap - gap_step) * unit)) <= level)
        gap -= gap_step;
    return gap * unit * (is_mapped(&process->map) ? mapped_gap : 1);
}

static cdpp_status adopt(struct base_sampler *base, struct parts parts, const struct job *job)
{
    base->method = IN_PARTS;
    base->parts = NEW(&base->arena, struct base_sampler *, parts.count);
    TRY(base->arena.status);
    for (size_t i = 0; i < parts.count; i++) {
        TRY(dpp_job_poll(job));
        TRY(dpp_base_sampler_derive(&base->process, base->highest_gain, parts.items[i], job,
                                    &base->parts[base->part_count++]));
        base->rank += base->parts[i]->rank;
        base->work += base->parts[i]->work;
        base->tiled |= base->parts[i]->tiled;
    }
    if (is_mapped(&base->process.map)) /* each part draws its own */
        base->process.background = 0;
    return CDPP_OK;
}

cdpp_status dpp_base_parts_prepare(struct base_sampler *base, const struct job *job)
{
    if (cdpp_window_ring_count(base->window) < 2)
        return CDPP_OK;
    struct arena scratch = {0};
    struct parts parts;
    cdpp_status status = dpp_parts_find(base->window, least_gap(&base->process), &scratch, &parts);
    if (status == CDPP_OK && parts.count > 1)
        status = adopt(base, parts, job);
    dpp_parts_release(&parts);
    return dpp_arena_finish(&scratch, status);
}

/* A part's points in its own window, with any that its method leaves to Poisson. */
static cdpp_status finish_part(const struct base_sampler *part, double left_out, double gain,
                               struct drawn raw, cdpp_rng *rng, struct arena *arena,
                               struct drawn *drawn)
{
    const cdpp_window *window = part->window;
    size_t extra = dpp_rng_poisson(rng, gain * left_out * window->volume), count = 0;
    *drawn = (struct drawn){dpp_matrix_new(arena, raw.points.rows + extra, window->dimension),
                            NEW(arena, double, raw.points.rows + extra)};
    TRY(arena->status);
    for (size_t i = 0; i < raw.points.rows; i++) {
        dpp_matrix_copy(rows_of(raw.points, i, 1), rows_of(drawn->points, count, 1));
        drawn->gains[count] = raw.gains ? raw.gains[i] : gain;
        count += dpp_window_holds(window, row_of(raw.points, i));
    }
    for (size_t i = 0; i < extra; i++, count++) {
        dpp_window_draw(window, rng, row_of(drawn->points, count));
        drawn->gains[count] = gain;
    }
    drawn->points.rows = count;
    return CDPP_OK;
}

static cdpp_status join(const struct drawn *each, size_t parts, struct arena *arena,
                        struct drawn *drawn)
{
    size_t count = 0;
    for (size_t i = 0; i < parts; i++)
        count += each[i].points.rows;
    *drawn = (struct drawn){dpp_matrix_new(arena, count, each->points.columns),
                            NEW(arena, double, count)};
    TRY(arena->status);
    for (size_t i = 0, first = 0; i < parts; first += each[i++].points.rows) {
        dpp_matrix_copy(each[i].points, rows_of(drawn->points, first, each[i].points.rows));
        memcpy(drawn->gains + first, each[i].gains, each[i].points.rows * sizeof(double));
    }
    return CDPP_OK;
}

cdpp_status dpp_base_parts_draw(const struct base_sampler *base, double gain, struct field thinning,
                                cdpp_rng *rng, const struct job *job, struct arena *scratch,
                                struct drawn *drawn)
{
    struct drawn *each = NEW(scratch, struct drawn, base->part_count), raw;
    struct portion portion = {0};
    struct job inner = job_for_portion(job, &portion);
    TRY(scratch->status);
    for (size_t i = 0; i < base->part_count; i++) {
        const struct base_sampler *part = base->parts[i];
        struct arena own = {0};
        portion.from = portion.to;
        portion.to += part->rank / base->rank;
        cdpp_status status = dpp_base_sampler_draw(part, gain, thinning, rng, &inner, &own, &raw);
        if (status == CDPP_OK)
            status = finish_part(part, part->process.background - base->process.background, gain,
                                 raw, rng, scratch, &each[i]);
        TRY(dpp_arena_finish(&own, status));
    }
    return join(each, base->part_count, scratch, drawn);
}
