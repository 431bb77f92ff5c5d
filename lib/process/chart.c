#include "process/chart.h"

#include "trend/overlay.h"

#include <string.h>

enum {
    TEST_POINTS = 96
};

/* A skeleton is made once it would have under this fraction of a product rule's nodes, at the cut
 * of a usual fit, and that rule has more than so many. Making it costs about three evaluations. */
static const double worthwhile_thinning = 0.75, worthwhile_order = 450, usual_cut = 0.7;

/* In local units. A raster's cells are joined as far as the width: for a fit that weakens a wave at
 * the usual cut by 2%, and for a score by 1% at twice that. Where a raster has more cells to the
 * unit of volume than the samples, it is sampled. */
static const struct {
    double width, samples;
} grains[] = {[SURVEY_GRAIN] = {0.5, 32}, [FIT_GRAIN] = {0.125, 128}, [SCORE_GRAIN] = {0.05, 0}};

/* Bounds on a tile's samples, and on the cells of its mosaic. */
static const double fewest_samples = 1 << 13, most_samples = 1 << 20, most_cells = 1 << 18;

/* For each point. A 0/1 raster of small random cells has up to 150 and 300 times as much,
 * and what a plain rule gets wrong is in proportion. */
static const double gentle_roughness = 0.02, gentle_variance = 1e-3;

struct chart dpp_chart(const struct process *process, const cdpp_window *window, double relative)
{
    double unit = local_unit(process) * pow(relative, -1 / (double)window->dimension);
    return (struct chart){
        process, (has_rasters(&process->trend) ? dpp_frame_upright : dpp_frame_snug)(window, unit)};
}

static cdpp_status thinning_at(const void *owner, struct matrix points, struct arena *scratch,
                               double *thinning)
{
    const struct chart *chart = owner;
    struct matrix places = dpp_matrix_new(scratch, points.rows, points.columns);
    TRY(scratch->status);
    dpp_frame_leave(&chart->frame, points.data, points.rows, places.data);
    return dpp_trend_thinning(&chart->process->trend, places.data, points.rows, thinning);
}

struct field dpp_chart_thinning(const struct chart *chart)
{
    return (struct field){chart->process->trend.kind == CDPP_TREND_NONE ? NULL : thinning_at,
                          chart};
}

static double carry(const struct chart *chart, double point[3], struct small *derivative)
{
    const struct frame *frame = &chart->frame;
    dpp_frame_leave(frame, point, 1, point);
    double jacobian = dpp_map_apply(&chart->process->map, point, point, derivative);
    for (size_t k = 0; k < 3; k++)
        point[k] /= frame->unit;
    struct small turn = {{{frame->cosine, -frame->sine}, {frame->sine, frame->cosine}, {0, 0, 1}}};
    if (derivative)
        *derivative = dpp_small_product(derivative, &turn);
    return jacobian;
}

double dpp_chart_carry(const void *chart, double point[3])
{
    return carry(chart, point, NULL);
}

double dpp_chart_pull_back(const struct chart *chart, const double point[3], double step[3])
{
    if (!is_mapped(&chart->process->map))
        return 1;
    struct small derivative;
    double jacobian = carry(chart, (double[]){point[0], point[1], point[2]}, &derivative);
    struct small inverse = dpp_small_inverse(&derivative);
    dpp_small_apply(&inverse, step, step);
    return jacobian;
}

/* A polygon's border and a map's bends need small cells, however wide the rasters' are. */
cdpp_status dpp_chart_mosaic(const struct chart *chart, const cdpp_window *tile, enum grain grain,
                             struct arena *arena, struct mosaic *mosaic)
{
    double volume = tile->volume / dpp_window_fill(tile), samples = grains[grain].samples * volume;
    double width = fmax(grains[grain].width, pow(volume / most_cells, 1 / (double)tile->dimension));
    struct overlay_request request = {
        &chart->process->trend.covariates, &chart->frame, tile,
        .most = samples > 0 ? clamp(samples, fewest_samples, most_samples) : 0};
    bool splits = tile->polygon || chart->process->map.bend != NO_BEND;
    for (size_t k = 0; splits && k < tile->dimension; k++)
        request.fewest[k] = (size_t)fmin(window_side(tile, k) / width, most_cells);
    struct overlay overlay;
    TRY(dpp_overlay_create(&request, arena, &overlay));
    return dpp_overlay_mosaic(&overlay, dpp_chart_thinning(chart), width, arena, mosaic);
}

/* Random points, and for a box its corners, where a gradient peaks. */
static void place_test_points(const cdpp_window *tile, struct matrix points)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < points.rows; i++) {
        dpp_window_draw(tile, &rng, row_of(points, i));
        for (size_t k = 0; !tile->polygon && i >> tile->dimension == 0 && k < tile->dimension; k++)
            row_of(points, i)[k] = i >> k & 1 ? tile->upper[k] : tile->lower[k];
    }
}

/* Means over the test points. */
struct means {
    double jacobian, stretch[3];
    double surface[3]; /* by how much an area across each axis grows: J |D^-T e_k| */
};

static struct means measure_map(const struct chart *chart, struct matrix points, struct warp *warp)
{
    struct means means = {0};
    for (size_t i = 0; i < points.rows; i++) {
        double point[3] = {0};
        struct small d;
        memcpy(point, row_of(points, i), points.columns * sizeof *point);
        double jacobian = carry(chart, point, &d);
        struct small inverse = dpp_small_inverse(&d);
        means.jacobian += jacobian / TEST_POINTS;
        for (size_t k = 0; k < points.columns; k++) {
            double stretch = sqrt(square(d.at[0][k]) + square(d.at[1][k]) + square(d.at[2][k]));
            warp->stretch[k] = greater(warp->stretch[k], stretch);
            means.stretch[k] += stretch / TEST_POINTS;
            means.surface[k] +=
                jacobian * sqrt(squared_distance(inverse.at[k], (double[3]){0}, 3)) / TEST_POINTS;
        }
    }
    return means;
}

static void follow_map(const struct chart *chart, const cdpp_window *tile, struct matrix points,
                       struct distortion *distortion)
{
    distortion->warp = (struct warp){.apply = dpp_chart_carry, .owner = chart};
    distortion->warp.detail = dpp_map_detail(&chart->process->map) * chart->frame.unit;
    struct means means = measure_map(chart, points, &distortion->warp);
    struct distortion thinned = *distortion;
    double surface = 0, image_surface = 0;
    thinned.fill = dpp_window_fill(tile) * means.jacobian;
    for (size_t k = 0; k < tile->dimension; k++) {
        distortion->sides[k] *= distortion->warp.stretch[k];
        thinned.sides[k] *= means.stretch[k];
        thinned.fill /= means.stretch[k];
        surface += 1 / window_side(tile, k);
        image_surface += means.surface[k] / window_side(tile, k);
    }
    double order = order_at(distortion, usual_cut);
    bool is_worthwhile = tile->dimension == 2 && order > worthwhile_order &&
                         order_at(&thinned, usual_cut) < worthwhile_thinning * order;
    if (!distortion->patchy && (tile->polygon || is_worthwhile)) {
        *distortion = thinned;
        distortion->warp.uneven = true;
    }
    distortion->border_scale = means.jacobian * surface / image_surface;
}

/* Test points would miss a small dense patch. A patchy polygon has the nodes of its box. */
static cdpp_status survey_rasters(const struct chart *chart, const cdpp_window *tile,
                                  struct arena *scratch, struct distortion *distortion)
{
    struct mosaic mosaic;
    TRY(dpp_chart_mosaic(chart, tile, SURVEY_GRAIN, scratch, &mosaic));
    distortion->patchy = dpp_mosaic_varies(&mosaic);
    if (distortion->patchy) {
        distortion->peak = dpp_mosaic_peak(&mosaic);
        distortion->roughness = dpp_mosaic_roughness(&mosaic);
        distortion->fill = 0;
        double points = dpp_mosaic_total(&mosaic).p;
        distortion->gentle = !tile->polygon && distortion->roughness < gentle_roughness * points &&
                             dpp_mosaic_hidden_variance(&mosaic) < gentle_variance * points;
    }
    return CDPP_OK;
}

static cdpp_status measure(const struct chart *chart, const cdpp_window *tile,
                           struct arena *scratch, struct distortion *distortion)
{
    struct matrix points = dpp_matrix_new(scratch, TEST_POINTS, tile->dimension);
    double *thinning;
    TRY(scratch->status);
    place_test_points(tile, points);
    TRY(field_at(dpp_chart_thinning(chart), points, scratch, &thinning));
    distortion->peak = largest_of(thinning, points.rows);
    if (has_rasters(&chart->process->trend))
        TRY(survey_rasters(chart, tile, scratch, distortion));
    if (is_mapped(&chart->process->map))
        follow_map(chart, tile, points, distortion);
    return CDPP_OK;
}

cdpp_status dpp_chart_distortion(const struct chart *chart, const cdpp_window *tile,
                                 struct distortion *distortion)
{
    *distortion = (struct distortion){.peak = 1,
                                      .fill = tile->polygon ? dpp_window_fill(tile) : 0,
                                      .border_scale = 1,
                                      .even = is_even(chart->process),
                                      .dimension = tile->dimension};
    for (size_t k = 0; k < tile->dimension; k++)
        distortion->sides[k] = window_side(tile, k);
    struct arena scratch = {0};
    return distortion->even
               ? CDPP_OK
               : dpp_arena_finish(&scratch, measure(chart, tile, &scratch, distortion));
}
