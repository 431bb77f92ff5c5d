#include "window/chords.h"

#include <stdlib.h>

/* Without `ends` it only counts. */
static void cross_lines(struct rings rings, struct numbers heights, size_t *next, double *ends)
{
    for (size_t ring = 0; ring < rings.count; ring++) {
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
            struct vertex a = rings.vertices[i], b = vertex_after(rings, ring, i);
            double top = greater(a.at[1], b.at[1]);
            for (size_t line = count_below(heights.values, heights.count, lesser(a.at[1], b.at[1]));
                 line < heights.count && heights.values[line] < top; next[line++]++)
                if (ends)
                    ends[next[line]] = crossing_of(a, b, 1, heights.values[line]);
        }
    }
}

cdpp_status dpp_chords_find(struct rings rings, struct numbers heights, struct arena *arena,
                            struct chords *chords)
{
    size_t *starts = chords->starts = NEW(arena, size_t, heights.count + 2);
    TRY(arena->status);
    cross_lines(rings, heights, starts + 2, NULL);
    for (size_t line = 0; line <= heights.count; line++)
        starts[line + 1] += starts[line];
    chords->ends = NEW(arena, double, starts[heights.count + 1]);
    TRY(arena->status);
    cross_lines(rings, heights, starts + 1, chords->ends);
    for (size_t line = 0; line < heights.count; line++)
        qsort(chords->ends + starts[line], starts[line + 1] - starts[line], sizeof(double),
              compare_numbers);
    return CDPP_OK;
}

/* The length that some sorted intervals share with themselves, shifted. */
static double common_length(const double *ends, size_t count, double shift)
{
    double sum = 0;
    for (size_t i = 0, j = 0; i + 1 < count && j + 1 < count;) {
        sum += greater(lesser(ends[i + 1], ends[j + 1] + shift) - greater(ends[i], ends[j] + shift),
                       0);
        if (ends[i + 1] < ends[j + 1] + shift)
            i += 2;
        else
            j += 2;
    }
    return sum;
}

void dpp_chords_add_shared(const struct chords *chords, size_t line, struct numbers shifts,
                           double weight, double *sums)
{
    size_t first = chords->starts[line], count = chords->starts[line + 1] - first;
    for (size_t i = 0; i < shifts.count; i++)
        sums[i] += weight * common_length(chords->ends + first, count, shifts.values[i]);
}

double dpp_chords_length(const struct chords *chords, size_t line)
{
    double length = 0;
    for (size_t i = chords->starts[line]; i + 1 < chords->starts[line + 1]; i += 2)
        length += chords->ends[i + 1] - chords->ends[i];
    return length;
}
