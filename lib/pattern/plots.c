/* Which patterns were observed in one place. */
#include "support/check.h"
#include "support/numbers.h"
#include "window/neighbours.h"

#include <cdpp/labels.h>

/* The box of n uniform points misses the middle of their window with a chance of 2^(1-n) on each
 * axis. Two patterns of 8 in one frame both miss the other's middle about once in 1,000 times. */
enum {
    TELLING_SIZE = 8
};

struct survey {
    size_t dimension;
    double *boxes;    /* of each pattern: its lower corner, then its upper */
    size_t *founders; /* the pattern that stands for each plot */
    size_t plot_count;
};

static bool holds_middle(const double *box, const double *other, size_t dimension)
{
    for (size_t k = 0; k < dimension; k++) {
        double middle = other[k] / 2 + other[dimension + k] / 2;
        if (middle < box[k] || middle > box[dimension + k])
            return false;
    }
    return true;
}

/* Founds a plot if the pattern lies in none. */
static size_t plot_of(struct survey *survey, size_t pattern)
{
    size_t d = survey->dimension;
    const double *box = survey->boxes + 2 * d * pattern;
    for (size_t plot = 0; plot < survey->plot_count; plot++) {
        const double *other = survey->boxes + 2 * d * survey->founders[plot];
        if (holds_middle(box, other, d) || holds_middle(other, box, d))
            return plot;
    }
    survey->founders[survey->plot_count] = pattern;
    return survey->plot_count++;
}

static cdpp_status find_plots(size_t d, const double *points, const size_t *sizes, size_t count,
                              struct arena *scratch, size_t *plots)
{
    struct survey survey = {d, dpp_arena_allocate(scratch, count, 2 * d * sizeof(double)),
                            NEW(scratch, size_t, count), 0};
    size_t *numbers = NEW(scratch, size_t, count), numbered = 0; /* from 1 */
    TRY(scratch->status);
    for (size_t i = 0, first = 0; i < count; first += sizes[i++]) {
        double *box = survey.boxes + 2 * d * i;
        if (sizes[i] > 0)
            dpp_bounding_box(points + first * d, sizes[i], d, box, box + d);
        plots[i] = sizes[i] >= TELLING_SIZE ? plot_of(&survey, i) : 0;
    }
    for (size_t i = 0; survey.plot_count > 1 && i < count; i++) {
        if (sizes[i] == 0)
            continue;
        size_t plot = sizes[i] >= TELLING_SIZE ? plots[i] : plot_of(&survey, i);
        if (numbers[plot] == 0)
            numbers[plot] = ++numbered;
        plots[i] = numbers[plot] - 1;
    }
    return CDPP_OK;
}

cdpp_status cdpp_plots_find(size_t dimension, const double *points, const size_t *sizes,
                            size_t pattern_count, size_t *plots)
{
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_array("sizes", sizes, pattern_count, 1));
    TRY(dpp_check_array("plots", plots, pattern_count, 1));
    size_t total = 0;
    for (size_t i = 0; i < pattern_count; i++) {
        TRY(dpp_check_array("points", points, sizes[i], dimension));
        total += sizes[i];
        TRY(dpp_check_array("points", points, total, dimension));
    }
    TRY(dpp_check_finite("points", points, total, dimension));
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            find_plots(dimension, points, sizes, pattern_count, &scratch, plots));
}
