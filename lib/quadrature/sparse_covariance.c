/* The covariance is the chance that a uniform point stays inside when it is shifted. Probes, spread
 * evenly over the area, stand for that point.
 *
 * Shifts within a part are read from a table. Its lines pass through quantiles of the probes, so
 * none is spent on a gap; its distances grow geometrically from the window's thickness; and its
 * directions are halved until they can be interpolated. Longer shifts move the probes themselves.
 */
#include "quadrature/sparse_covariance.h"

#include "window/chords.h"
#include "window/extent.h"

#include <stdlib.h>

enum {
    PROBES = 2048,
    PAIRED_STRIDE = 5, /* of the probes whose pairs give the mean over long shifts */
    LEAST_LINES = 128,
    MOST_LINES = 512,
    FIRST_DIRECTIONS = 32, /* in half a turn */
    MOST_DIRECTIONS = 2048,
    STEPS_PER_E_FOLD = 24
};

/* An angle is halved while interpolation across it errs by more than this. The error that is left
 * is a quarter of that, or a half at a kink. */
static const double angular_tolerance = 0.01;

struct direction {
    double *fractions; /* at each step */
    bool settled;      /* up to the next direction */
};

struct sparse_covariance {
    const struct polygon *polygon;
    struct vertex probes[PROBES];
    double thickness;
    size_t near_steps, steps; /* within a part, and across the whole window */
    double *distances, *means;
    size_t count; /* of directions, of which the last repeats the first */
    double angles[MOST_DIRECTIONS];
    struct direction directions[MOST_DIRECTIONS];
};

static double position_of(const struct sparse_covariance *table, double distance)
{
    return STEPS_PER_E_FOLD * log1p(distance / table->thickness);
}

/* A Fibonacci lattice, laid over the trapezoids one after another. */
static void spread_probes(const struct polygon *polygon, struct vertex *probes)
{
    const double *running = polygon->running_areas, golden = (sqrt(5) - 1) / 2;
    size_t last = polygon->trapezoids.count - 1;
    for (size_t i = 0; i < PROBES; i++) {
        double area = ((double)i + 0.5) / PROBES * running[last];
        size_t index = count_below(running, last, area);
        const struct trapezoid *piece = &polygon->trapezoids.items[index];
        double fraction = clamp(1 - (running[index] - area) / area_of(piece), 1e-9, 1);
        double foot = width_of(piece, 0) / width_of(piece, 0.5), head = 2 - foot;
        double up =
            2 * fraction / (foot + sqrt((1 - fraction) * square(foot) + fraction * square(head)));
        double across = fmod(((double)i + 0.5) * golden, 1);
        probes[i] = (struct vertex){
            {between(piece->left, up) + across * width_of(piece, up), between(piece->y, up)}};
    }
}

static struct vertex turned_about(struct vertex centre, double cosine, double sine, struct vertex v)
{
    double x = v.at[0] - centre.at[0], y = v.at[1] - centre.at[1];
    return (struct vertex){{cosine * x + sine * y, cosine * y - sine * x}};
}

/* Each line stands for the same area, and so counts by the fraction of it that stays inside. */
static cdpp_status fill_direction(const struct sparse_covariance *table, double angle,
                                  struct arena *scratch, double *fractions)
{
    struct rings turned = dpp_rings_clone(scratch, table->polygon->rings);
    double *heights = NEW(scratch, double, PROBES), cosine = cos(angle), sine = sin(angle);
    TRY(scratch->status);
    for (size_t i = 0; i < rings_size(turned); i++)
        turned.vertices[i] = turned_about(*table->probes, cosine, sine, turned.vertices[i]);
    for (size_t i = 0; i < PROBES; i++)
        heights[i] = turned_about(*table->probes, cosine, sine, table->probes[i]).at[1];
    qsort(heights, PROBES, sizeof *heights, compare_numbers);
    size_t lines = min_size(LEAST_LINES * turned.count, MOST_LINES);
    for (size_t line = 0; line < lines; line++)
        heights[line] = heights[(2 * line + 1) * PROBES / (2 * lines)];

    struct chords chords;
    struct numbers shifts = {table->distances, table->near_steps + 1};
    TRY(dpp_chords_find(turned, (struct numbers){heights, lines}, scratch, &chords));
    for (size_t line = 0; line < lines; line++) {
        double length = dpp_chords_length(&chords, line);
        dpp_chords_add_shared(&chords, line, shifts, length > 0 ? 1 / length : 0, fractions);
    }
    for (size_t step = shifts.count; step-- > 0;)
        fractions[step] = fractions[0] > 0 ? fractions[step] / fractions[0] : step == 0;
    return CDPP_OK;
}

static cdpp_status insert_direction(struct sparse_covariance *table, size_t index, double angle,
                                    struct arena *arena)
{
    struct arena scratch = {0};
    double *fractions = NEW(arena, double, table->near_steps + 1);
    TRY(arena->status);
    for (size_t i = table->count++; i > index; i--) {
        table->angles[i] = table->angles[i - 1];
        table->directions[i] = table->directions[i - 1];
    }
    table->angles[index] = angle;
    table->directions[index] = (struct direction){fractions, false};
    return dpp_arena_finish(&scratch, fill_direction(table, angle, &scratch, fractions));
}

static bool is_interpolated(const struct direction three[3], size_t steps)
{
    for (size_t step = 0; step <= steps; step++)
        if (fabs(three[0].fractions[step] / 2 + three[2].fractions[step] / 2 -
                 three[1].fractions[step]) > angular_tolerance)
            return false;
    return true;
}

/* A pass halves every angle that is unsettled, so that the limit on directions falls evenly. */
static cdpp_status fill_directions(struct sparse_covariance *table, struct arena *arena)
{
    for (size_t i = 0; i <= FIRST_DIRECTIONS; i++)
        TRY(insert_direction(table, i, DPP_PI * (double)i / FIRST_DIRECTIONS, arena));
    for (size_t before = 0; before < table->count;) {
        before = table->count;
        for (size_t i = 0; i + 1 < table->count && table->count < MOST_DIRECTIONS; i++) {
            struct direction *from = &table->directions[i];
            if (from->settled)
                continue;
            TRY(insert_direction(table, i + 1, between(table->angles + i, 0.5), arena));
            from[0].settled = from[1].settled = is_interpolated(from, table->near_steps);
            i++;
        }
    }
    return CDPP_OK;
}

static void fill_near_means(struct sparse_covariance *table)
{
    for (size_t i = 0; i + 1 < table->count; i++) {
        const struct direction *from = &table->directions[i];
        double weight = (table->angles[i + 1] - table->angles[i]) / (2 * DPP_PI);
        for (size_t step = 0; step <= table->near_steps; step++)
            table->means[step] += weight * (from[0].fractions[step] + from[1].fractions[step]);
    }
}

/* The distance between two uniform points has the density 2 pi r mean(r) / |W|. */
static void fill_far_means(struct sparse_covariance *table, double area)
{
    size_t pairs = 0;
    for (size_t i = 0; i < PROBES; i += PAIRED_STRIDE) {
        for (size_t j = 0; j < i; j += PAIRED_STRIDE, pairs++) {
            double distance = sqrt(squared_distance(table->probes[i].at, table->probes[j].at, 2));
            size_t step = (size_t)(position_of(table, distance) + 0.5);
            if (step > table->near_steps && step < table->steps)
                table->means[step]++;
        }
    }
    for (size_t step = table->near_steps + 1; step < table->steps; step++) {
        const double *r = table->distances + step;
        table->means[step] *= area / (DPP_PI * r[0] * (r[1] - r[-1])) / (double)pairs;
    }
}

cdpp_status dpp_sparse_covariance_create(const cdpp_window *window, struct arena *arena,
                                         const struct sparse_covariance **table)
{
    struct sparse_covariance *made = NEW(arena, struct sparse_covariance, 1);
    TRY(arena->status);
    *table = made;
    made->polygon = window->polygon;
    made->thickness = window->volume / dpp_rings_perimeter(window->polygon->rings);
    double near = fmax(dpp_window_part_diameter(window), dpp_window_gathered_diameter(window));
    made->near_steps = (size_t)position_of(made, near) + 1;
    made->steps = (size_t)position_of(made, dpp_window_diameter(window)) + 2;
    made->distances = NEW(arena, double, made->steps + 1);
    made->means = NEW(arena, double, made->steps + 1);
    TRY(arena->status);
    for (size_t step = 0; step <= made->steps; step++)
        made->distances[step] = made->thickness * expm1((double)step / STEPS_PER_E_FOLD);
    spread_probes(window->polygon, made->probes);
    TRY(fill_directions(made, arena));
    fill_near_means(made);
    fill_far_means(made, window->volume);
    return CDPP_OK;
}

/* Interpolates values at the steps up to `last`, for a distance below that step's. */
static double read_steps(const struct sparse_covariance *table, const double *values, size_t last,
                         double distance)
{
    size_t step = min_size((size_t)position_of(table, distance), last - 1);
    const double *r = table->distances + step;
    return between(values + step, (distance - r[0]) / (r[1] - r[0]));
}

static double shift_probes(const struct sparse_covariance *table, const double *shift)
{
    double kept = 0;
    for (const struct vertex *probe = table->probes; probe < table->probes + PROBES; probe++)
        kept += dpp_polygon_holds(table->polygon,
                                  (double[]){probe->at[0] + shift[0], probe->at[1] + shift[1]});
    return kept / PROBES;
}

double dpp_sparse_covariance_at(const struct sparse_covariance *table, const double *shift)
{
    double distance = sqrt(square(shift[0]) + square(shift[1])), beside[2];
    if (!(distance < table->distances[table->near_steps]))
        return distance < table->distances[table->steps] ? shift_probes(table, shift) : 0;
    double angle = fmod(atan2(shift[1], shift[0]) + DPP_PI, DPP_PI);
    size_t i = count_below(table->angles + 1, table->count - 2, angle);
    for (size_t side = 0; side < 2; side++)
        beside[side] =
            read_steps(table, table->directions[i + side].fractions, table->near_steps, distance);
    double width = table->angles[i + 1] - table->angles[i];
    return between(beside, width > 0 ? (angle - table->angles[i]) / width : 0);
}

double dpp_sparse_covariance_mean(const struct sparse_covariance *table, double distance)
{
    return distance < table->distances[table->steps]
               ? read_steps(table, table->means, table->steps, distance)
               : 0;
}
