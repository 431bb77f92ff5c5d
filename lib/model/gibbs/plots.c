#include "model/gibbs/plots.h"

#include "pattern/separation.h"
#include "pattern/tiler.h"

#include <string.h>

/* A window with more points than the first is cut into tiles of about the second. Each is a true
 * marginal likelihood, and its rim adds a quarter to the work. */
static const double whole_points = 2000, tile_points = 1000;

/* So many points fix the core to 1%, and take about ten seconds. A plot's rim counts as the second.
 */
static const double most_points = 16000, rim_points = 100;

static cdpp_status find_typical(const struct model *host, struct patterns patterns,
                                struct fieldwork *fieldwork)
{
    struct habitat habitat = dpp_gibbs_habitat(host, 1);
    double total = (double)dpp_patterns_total(patterns), density = 0, log_jacobian = 0;
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++)
        for (size_t i = 0; i < p->count; i++) {
            double here, jacobian;
            TRY(dpp_habitat_density(&habitat, p->points + i * habitat.dimension, &here, &jacobian));
            density += here;
            log_jacobian += log(jacobian);
        }
    fieldwork->peak = clamp(total / density, 1, DPP_HIGHEST_PEAK);
    fieldwork->jacobian = exp(log_jacobian / total);
    return CDPP_OK;
}

static cdpp_status host_for(const struct model *host, const struct pattern *pattern, bool separate,
                            struct arena *scratch, struct model **own)
{
    if (!separate) {
        *own = dpp_model_retain(host);
        return CDPP_OK;
    }
    struct model *moved = NULL;
    double expected = 0;
    cdpp_status status = host->operations->stationary->denser(host, 1, pattern->window, &moved);
    if (status == CDPP_OK)
        status = moved->operations->expected_count(moved, scratch, &expected);
    dpp_model_free(moved);
    TRY(status);
    return host->operations->stationary->denser(host, (double)pattern->count / expected,
                                                pattern->window, own);
}

cdpp_status dpp_fieldwork_start(const struct model *host, struct fit_request request,
                                struct fieldwork *fieldwork)
{
    TRY(find_typical(host, request.patterns, fieldwork));
    fieldwork->hosts = NEW(&fieldwork->arena, struct model *, request.patterns.count);
    TRY(fieldwork->arena.status);
    for (const struct pattern *p = request.patterns.items;
         fieldwork->count < request.patterns.count; p++)
        TRY(host_for(host, p, request.separate, &fieldwork->arena,
                     &fieldwork->hosts[fieldwork->count++]));
    return CDPP_OK;
}

/* Points come `stride` bytes apart. */
static cdpp_status add_plot(struct fieldwork *fieldwork, const struct habitat *habitat,
                            struct pattern pattern, size_t stride)
{
    size_t d = habitat->dimension;
    double *points = NEW(&fieldwork->arena, double, pattern.count *d);
    struct plot *plots = dpp_arena_grow(&fieldwork->arena, fieldwork->plots, &fieldwork->plot_room,
                                        fieldwork->plot_count + 1, sizeof *plots);
    TRY(fieldwork->arena.status);
    for (size_t i = 0; i < pattern.count; i++)
        memcpy(points + i * d, (const char *)pattern.points + i * stride, d * sizeof *points);
    fieldwork->plots = plots;
    plots[fieldwork->plot_count++] =
        (struct plot){{dpp_window_retain(pattern.window), points, pattern.count}, *habitat};
    return CDPP_OK;
}

static cdpp_status add_part(struct fieldwork *fieldwork, const struct habitat *habitat,
                            const struct pattern *part, struct arena *scratch)
{
    if ((double)part->count <= whole_points)
        return add_plot(fieldwork, habitat, *part, habitat->dimension * sizeof(double));
    const cdpp_window *window = part->window;
    struct tile_request request = {
        {part, 1},
        {window, 1, &(size_t){0}},
        NULL,
        window,
        dpp_grid_of_volume(window, window->volume * tile_points / (double)part->count),
        .most_points = whole_points};
    struct tiles tiles = {0};
    cdpp_status status = dpp_tiles_cut(&request, scratch, &tiles);
    for (const struct tile *t = tiles.items; status == CDPP_OK && t < tiles.items + tiles.count;
         t++)
        if (t->window)
            status = add_plot(
                fieldwork, habitat,
                (struct pattern){t->window, t->point_count ? t->points->at : NULL, t->point_count},
                sizeof *t->points);
    dpp_tiles_release(&tiles);
    return status;
}

static cdpp_status add_pattern(struct fieldwork *fieldwork, const struct model *host,
                               const struct pattern *pattern)
{
    struct arena scratch = {0};
    struct separation parts = {0};
    struct habitat habitat = dpp_gibbs_habitat(host, fieldwork->peak);
    cdpp_status status = dpp_separate((struct patterns){pattern, 1}, dpp_torus_gap(&habitat), false,
                                      &scratch, &parts);
    for (size_t i = 0; status == CDPP_OK && i < parts.patterns.count; i++)
        status = add_part(fieldwork, &habitat, &parts.patterns.items[i], &scratch);
    dpp_separation_release(&parts);
    return dpp_arena_finish(&scratch, status);
}

/* Keeps plots at random, but always alike, until they hold enough points. */
static void subsample(struct fieldwork *fieldwork, double total)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    size_t kept = 0;
    double points = 0;
    for (; kept < fieldwork->plot_count &&
           (points == 0 || points + rim_points * (double)kept < most_points);
         kept++) {
        struct plot *chosen =
                        &fieldwork->plots[kept + dpp_rng_index(&rng, fieldwork->plot_count - kept)],
                    swap = *chosen;
        *chosen = fieldwork->plots[kept];
        fieldwork->plots[kept] = swap;
        points += (double)swap.pattern.count;
    }
    fieldwork->fraction_used = kept < fieldwork->plot_count ? points / total : 1;
    while (fieldwork->plot_count > kept)
        cdpp_window_free(fieldwork->plots[--fieldwork->plot_count].pattern.window);
}

cdpp_status dpp_fieldwork_plots(struct patterns patterns, struct fieldwork *fieldwork)
{
    for (size_t i = 0; i < patterns.count; i++)
        TRY(add_pattern(fieldwork, fieldwork->hosts[i], &patterns.items[i]));
    subsample(fieldwork, (double)dpp_patterns_total(patterns));
    return CDPP_OK;
}

void dpp_fieldwork_free(struct fieldwork *fieldwork)
{
    for (size_t i = 0; i < fieldwork->count; i++)
        dpp_model_free(fieldwork->hosts[i]);
    for (size_t i = 0; i < fieldwork->plot_count; i++)
        cdpp_window_free(fieldwork->plots[i].pattern.window);
    dpp_arena_free(&fieldwork->arena);
}
