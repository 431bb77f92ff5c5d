#include "sampler/base_mapped.h"

#include "map/image.h"

#include <string.h>

cdpp_status dpp_base_mapped_prepare(struct base_sampler *base, const struct job *job)
{
    struct process plain = {
        .spectrum = base->process.spectrum,
        .background = base->process.background,
        .trend = {.kind = CDPP_TREND_NONE, .dimension = base->window->dimension}};
    base->method = THROUGH_MAP;
    base->parts = NEW(&base->arena, struct base_sampler *, 1);
    TRY(base->arena.status);
    TRY(dpp_cover_image(&base->process.map, base->window, &base->domain));
    TRY(dpp_base_sampler_derive(&plain, base->highest_gain, base->domain, job,
                                &base->parts[base->part_count++]));

    const struct base_sampler *image = base->parts[0];
    base->process.background = 0;
    base->rank = image->rank + image->process.background * base->domain->volume;
    base->work = image->work;
    base->tiled = image->tiled;
    return CDPP_OK;
}

cdpp_status dpp_base_mapped_draw(const struct base_sampler *base, double gain, cdpp_rng *rng,
                                 const struct job *job, struct arena *scratch, struct drawn *drawn)
{
    const struct base_sampler *image = base->parts[0];
    size_t d = base->window->dimension, count = 0;
    struct drawn raw;
    TRY(dpp_base_sampler_draw(image, gain, (struct field){0}, rng, job, scratch, &raw));
    size_t background =
        dpp_rng_poisson(rng, gain * image->process.background * base->domain->volume);
    *drawn = (struct drawn){.points = dpp_matrix_new(scratch, raw.points.rows + background, d)};
    TRY(scratch->status);
    for (size_t i = 0; i < drawn->points.rows; i++) {
        double point[3] = {0};
        if (i < raw.points.rows)
            memcpy(point, row_of(raw.points, i), d * sizeof *point);
        else
            dpp_window_draw(base->domain, rng, point);
        if (!dpp_window_holds(base->domain, point))
            continue;
        dpp_map_invert(&base->process.map, point, point);
        memcpy(row_of(drawn->points, count++), point, d * sizeof *point);
    }
    drawn->points.rows = count;
    return CDPP_OK;
}
