/* What may be wrong with points that could be read. */
#ifndef CLI_READ_DOUBTS_H
#define CLI_READ_DOUBTS_H

#include "read/points.h"

/* The outlines whose centroids were taken as points. Start it as {0}, and free `areas`. */
struct outline_areas {
    double *areas;
    size_t count, capacity;
    double largest;
    size_t largest_row;
};

void outlines_add(struct outline_areas *outlines, size_t row, double area);

/* Says that centroids were taken, among `point_count` points, and fails if the file is plainly a
 * window. It sorts the areas. */
bool check_outlines(const struct table *table, struct outline_areas *outlines, size_t point_count);

/* pandas numbers the columns of an array from 0, in a header that reads as a point. */
void warn_of_numbered_header(const struct table *table, const struct points *points);

size_t count_inside(const cdpp_window *window, const struct points *points);

/* Warns if the points show that the numbers of a box were meant as two corners. */
void warn_of_corners(const char *name, const cdpp_window *window, const struct points *points);

#endif
