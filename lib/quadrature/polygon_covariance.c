/* A shift moves each chord along its own line, so for one direction the covariance is a sum over
 * parallel lines. Stretching changes no fraction of area, and so the table is made with the
 * polygon's smallest rectangle as the unit square: a long thin shape then needs no more directions.
 */
#include "quadrature/polygon_covariance.h"

#include "window/chords.h"

#include <math.h>

enum {
    DIRECTIONS = 64, /* in half a turn */
    LINES = 128,
    STEPS = 48 /* evenly spaced in the square root of the distance */
};

struct polygon_covariance {
    struct rectangle rectangle;
    double fractions[DIRECTIONS][STEPS + 1];
};

static struct vertex stretch(const struct rectangle *r, double x, double y)
{
    return (struct vertex){
        {(r->cosine * x + r->sine * y) / r->sides[0], (r->cosine * y - r->sine * x) / r->sides[1]}};
}

/* Turns the direction to the x axis, and scales y so that line i is at y = i. */
static void turn(struct rings rings, const struct rectangle *rectangle, double angle,
                 struct rings turned)
{
    double c = cos(angle), s = sin(angle);
    for (size_t i = 0; i < rings_size(rings); i++) {
        const double *at = rings.vertices[i].at;
        struct vertex v =
            stretch(rectangle, at[0] - rectangle->centre[0], at[1] - rectangle->centre[1]);
        turned.vertices[i] =
            (struct vertex){{c * v.at[0] + s * v.at[1], c * v.at[1] - s * v.at[0]}};
    }
    struct bounds box = dpp_rings_bounds(turned);
    for (size_t i = 0; i < rings_size(rings); i++) {
        double *y = &turned.vertices[i].at[1];
        *y = (*y - box.lower[1]) / (box.upper[1] - box.lower[1]) * LINES - 0.5;
    }
}

static cdpp_status fill_direction(struct rings turned, struct arena *scratch, double *fractions)
{
    double heights[LINES], shifts[STEPS + 1];
    for (size_t line = 0; line < LINES; line++)
        heights[line] = (double)line;
    for (size_t step = 0; step <= STEPS; step++)
        shifts[step] = M_SQRT2 * square((double)step / STEPS);
    struct chords chords;
    TRY(dpp_chords_find(turned, (struct numbers){heights, LINES}, scratch, &chords));
    for (size_t line = 0; line < LINES; line++)
        dpp_chords_add_shared(&chords, line, (struct numbers){shifts, STEPS + 1}, 1, fractions);
    for (size_t step = STEPS + 1; step-- > 0;)
        fractions[step] = fractions[0] > 0 ? fractions[step] / fractions[0] : step == 0;
    return CDPP_OK;
}

static cdpp_status fill(struct rings rings, struct arena *scratch, struct polygon_covariance *table)
{
    struct rings turned = dpp_rings_clone(scratch, rings);
    TRY(scratch->status);
    for (size_t i = 0; i < DIRECTIONS; i++) {
        struct arena inner = {0};
        turn(rings, &table->rectangle, DPP_PI * (double)i / DIRECTIONS, turned);
        TRY(dpp_arena_finish(&inner, fill_direction(turned, &inner, table->fractions[i])));
    }
    return CDPP_OK;
}

cdpp_status dpp_polygon_covariance_create(const struct polygon *polygon, struct arena *arena,
                                          const struct polygon_covariance **table)
{
    struct polygon_covariance *made = NEW(arena, struct polygon_covariance, 1);
    TRY(arena->status);
    made->rectangle = polygon->snug;
    *table = made;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, fill(polygon->rings, &scratch, made));
}

static double read_stretched(const struct polygon_covariance *table, double x, double y)
{
    double squared_steps = sqrt((x * x + y * y) / 2) * STEPS * STEPS;
    if (!(squared_steps < STEPS * STEPS))
        return 0;
    size_t step = min_size((size_t)sqrt(squared_steps), STEPS - 1);
    double out = (squared_steps - square((double)step)) / (double)(2 * step + 1);
    double angle = (atan2(y, x) / DPP_PI + 1) * DIRECTIONS;
    size_t direction = (size_t)angle;
    double beside[2] = {between(table->fractions[direction % DIRECTIONS] + step, out),
                        between(table->fractions[(direction + 1) % DIRECTIONS] + step, out)};
    return between(beside, angle - (double)direction);
}

double dpp_polygon_covariance_at(const struct polygon_covariance *table, const double *shift)
{
    struct vertex v = stretch(&table->rectangle, shift[0], shift[1]);
    return read_stretched(table, v.at[0], v.at[1]);
}

/* Only directions near the longer side leave any covariance, once the shift passes the shorter. */
double dpp_polygon_covariance_mean(const struct polygon_covariance *table, double distance)
{
    const double *sides = table->rectangle.sides;
    size_t shorter = sides[1] < sides[0];
    double widest = asin(fmin(sides[shorter] / distance, 1)), sum = 0, shift[2];
    for (size_t i = 0; i < DIRECTIONS; i++) {
        double angle = widest * ((double)(2 * i + 1) / DIRECTIONS - 1);
        shift[shorter] = distance * sin(angle) / sides[shorter];
        shift[!shorter] = distance * cos(angle) / sides[!shorter];
        sum += read_stretched(table, shift[0], shift[1]);
    }
    return sum / DIRECTIONS * widest / (DPP_PI / 2);
}
