/* The derivative, under a shear, of a DPP's log-likelihood log det(K + ridge I), for a fixed
 * Gaussian kernel K. It needs simulations for its law, so select/directions.c has Bingham's test
 * instead. That one rests on an isotropic fit, which stretched data make too weak. Even given the
 * true kernel, it finds axes of 1.56 to 1 in 100 Bessel points 35 times in 100, and this 46 (in
 * Gaussian points 20, and this 14).
 *
 * As in Vecchia's approximation, the determinant is the product of each point's variance v given
 * its nearest neighbours on the left. With u the weights of that point (1) and of those neighbours
 * in its residual, and x_ab the step between two of them, the derivative of log v is in proportion
 * to the traceless part of
 *
 *     sum over pairs of u_a u_b K_ab x_ab x_ab^T / v. */
#include "infer/shear.h"

#include "linalg/small.h"
#include "support/numbers.h"
#include "window/neighbours.h"

enum {
    MOST_NEIGHBOURS = 8,
    ORDER = MOST_NEIGHBOURS + 1
};

/* exp(-(r / width)^2), in spacings, is about as wide as the kernel of the most repulsive DPP.
 * Power changes little for widths from 0.6 to 1 and ridges from 0.03 to 0.3. */
static const double width = 0.8, ridge = 0.1;

/* A point expects this many neighbours, on both sides, in the ball that is searched. */
static const double ball_points = 12;

struct nearest {
    size_t count, indices[MOST_NEIGHBOURS];
    double distances[MOST_NEIGHBOURS]; /* rising */
};

struct search {
    const double *points;
    size_t dimension;
    double unit; /* the kernel's width */
    struct nearest *lists;
};

static void add_pair(void *context, const struct near_pair *pair)
{
    const struct search *search = context;
    double distance = pair->distance;
    bool i_is_left = pair->x[0] < pair->y[0];
    struct nearest *list = &search->lists[i_is_left ? pair->j : pair->i];
    if (list->count == MOST_NEIGHBOURS && distance >= list->distances[MOST_NEIGHBOURS - 1])
        return;
    list->count = min_size(list->count + 1, MOST_NEIGHBOURS);
    size_t place = list->count - 1;
    for (; place > 0 && list->distances[place - 1] > distance; place--) {
        list->distances[place] = list->distances[place - 1];
        list->indices[place] = list->indices[place - 1];
    }
    list->distances[place] = distance;
    list->indices[place] = i_is_left ? pair->i : pair->j;
}

/* Sets u for the last of the points, by elimination in the upper triangle of `a`, and returns v.
 * The lower triangle is left alone. These matrices are too small to repay a call of LAPACK. */
static double regress(double a[ORDER][ORDER], size_t last, double *u)
{
    for (size_t k = 0; k < last; k++)
        for (size_t i = k + 1; i <= last; i++) {
            double multiple = a[k][i] / a[k][k];
            for (size_t j = i; j <= last; j++)
                a[i][j] -= multiple * a[k][j];
        }
    u[last] = 1;
    for (size_t i = last; i-- > 0;) {
        double sum = 0;
        for (size_t j = i + 1; j <= last; j++)
            sum += a[i][j] * u[j];
        u[i] = -sum / a[i][i];
    }
    return a[last][last];
}

static void add_point(const struct search *search, size_t point, struct small *sum)
{
    const struct nearest *list = &search->lists[point];
    size_t d = search->dimension, last = list->count;
    double x[ORDER][3] = {{0}}, kernel[ORDER][ORDER], u[ORDER];
    for (size_t a = 0; a < last; a++)
        for (size_t k = 0; k < d; k++)
            x[a][k] = (search->points[list->indices[a] * d + k] - search->points[point * d + k]) /
                      search->unit;
    for (size_t a = 0; a <= last; a++) {
        kernel[a][a] = 1 + ridge;
        for (size_t b = 0; b < a; b++)
            kernel[a][b] = kernel[b][a] = exp(-squared_distance(x[a], x[b], 3));
    }
    double variance = regress(kernel, last, u);
    for (size_t a = 0; a <= last; a++)
        for (size_t b = 0; b < a; b++) {
            double weight = u[a] * u[b] * kernel[a][b] / variance;
            for (size_t k = 0; k < d; k++)
                for (size_t l = 0; l <= k; l++)
                    sum->at[k][l] += weight * (x[a][k] - x[b][k]) * (x[a][l] - x[b][l]);
        }
}

cdpp_status dpp_shear_scores(const double *points, size_t count, size_t dimension, double spacing,
                             struct arena *scratch, double *scores)
{
    size_t d = dimension;
    struct search search = {points, d, width * spacing, NEW(scratch, struct nearest, count)};
    TRY(scratch->status);
    double radius = spacing * pow(ball_points / unit_ball_volume(d), 1 / (double)d);
    TRY(dpp_walk_pairs(points, count, d, (struct pair_walk){radius, add_pair, .context = &search}));

    struct small s = {0};
    for (size_t i = 0; i < count; i++)
        add_point(&search, i, &s);
    const double all[] = {s.at[0][0] - s.at[1][1], s.at[1][0], s.at[2][0], s.at[2][1],
                          s.at[0][0] + s.at[1][1] - 2 * s.at[2][2]};
    for (size_t k = 0; k < min_size(shear_count(d), COUNT_OF(all)); k++)
        scores[k] += all[k];
    return CDPP_OK;
}
