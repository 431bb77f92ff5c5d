/* The integrals are taken at uniform places. Those would miss a small dense patch, so a patchy f is
 * also taken at the patterns' own points, which are a sample from it. With m places and n points,
 * each then stands for the volume 1 / (m / |W| + n f), as in multiple importance sampling. */
#include "pattern/unevenness.h"

#include <string.h>

enum {
    UNIFORM_PLACES = 1024,
    MOST_POINTS = 4096,
    PAIRS = 4096, /* for each scale */
    ROUNDS = 100  /* of the search for f's constant */
};

struct sample {
    struct matrix places; /* the uniform ones first */
    double *values;       /* the intensity */
    double *shares;       /* of the window's volume */
};

/* Every so many of the group's points, or none. */
static cdpp_status place_sample(struct patterns patterns, struct group group, bool with_points,
                                struct arena *scratch, struct matrix *places)
{
    size_t d = group.window->dimension, total = 0, passed = 0;
    for (size_t m = 0; with_points && m < group.count; m++)
        total += patterns.items[group.members[m]].count;
    *places = dpp_matrix_new(scratch, UNIFORM_PLACES + min_size(total, MOST_POINTS), d);
    TRY(scratch->status);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (places->rows = 0; places->rows < UNIFORM_PLACES; places->rows++)
        dpp_window_draw(group.window, &rng, row_of(*places, places->rows));
    for (size_t m = 0; with_points && m < group.count; m++) {
        const struct pattern *pattern = &patterns.items[group.members[m]];
        for (size_t i = 0; i < pattern->count; i++)
            if (passed++ % (total / MOST_POINTS + 1) == 0)
                memcpy(row_of(*places, places->rows++), pattern->points + i * d,
                       d * sizeof(double));
    }
    return CDPP_OK;
}

/* The intensity's mean, which turns it into f |W|, depends on the shares and they on it. Returns
 * that mean. */
static double find_shares(struct sample sample)
{
    size_t count = sample.places.rows;
    double points = (double)(count - UNIFORM_PLACES), mean = INFINITY;
    for (size_t round = 0; round < (points > 0 ? ROUNDS : 1) && mean > 0; round++) {
        double sum = 0, before = mean;
        for (size_t q = 0; q < count; q++) {
            sample.shares[q] = 1 / (UNIFORM_PLACES + points * sample.values[q] / mean);
            sum += sample.shares[q] * sample.values[q];
        }
        mean = sum;
        if (fabs(mean - before) < 1e-4 * mean)
            break;
    }
    return mean;
}

/* From pairs whose first ends are drawn from f, and whose second lie in the window too. */
static cdpp_status measure_kept(struct sample sample, double mean, const cdpp_window *window,
                                struct field intensity, double radius, struct arena *scratch,
                                double *kept)
{
    size_t d = window->dimension, count = 0;
    struct matrix ends = dpp_matrix_new(scratch, PAIRS, d);
    TRY(scratch->status);
    cdpp_rng rng = dpp_rng_seeded(2);
    double passed = 0, at_starts = 0, at_ends = 0, *values;
    for (size_t q = 0, i = 0; q < sample.places.rows; q++) {
        passed += PAIRS * sample.shares[q] * sample.values[q] / mean;
        for (; i < PAIRS && (double)i + 0.5 < passed; i++) {
            double *end = row_of(ends, count);
            double length = radius * pow(cdpp_rng_uniform(&rng), 1 / (double)d);
            dpp_rng_direction(&rng, d, end);
            for (size_t k = 0; k < d; k++)
                end[k] = row_of(sample.places, q)[k] + length * end[k];
            bool inside = dpp_window_holds(window, end);
            at_starts += inside ? sample.values[q] : 0;
            count += inside;
        }
    }
    if (count == 0)
        return CDPP_OK;
    TRY(field_at(intensity, rows_of(ends, 0, count), scratch, &values));
    for (size_t i = 0; i < count; i++)
        at_ends += values[i];
    *kept = at_ends / at_starts;
    return CDPP_OK;
}

cdpp_status dpp_measure_unevenness(struct patterns patterns, struct group group,
                                   struct pair_intensity intensity,
                                   const struct pair_count counts[DPP_SCALES],
                                   struct arena *scratch, struct unevenness *result)
{
    *result = (struct unevenness){1, 1, {1, 1, 1, 1}};
    if (!intensity.field.evaluate)
        return CDPP_OK;
    struct sample sample;
    TRY(place_sample(patterns, group, intensity.patchy, scratch, &sample.places));
    sample.shares = NEW(scratch, double, sample.places.rows);
    TRY(field_at(intensity.field, sample.places, scratch, &sample.values));
    double mean = find_shares(sample);
    if (!(mean > 0))
        return CDPP_OK;
    result->second = result->third = 0;
    for (size_t q = 0; q < sample.places.rows; q++) {
        double relative = sample.values[q] / mean;
        result->second += sample.shares[q] * square(relative);
        result->third += sample.shares[q] * relative * square(relative);
    }
    for (size_t s = 0; intensity.patchy && s < DPP_SCALES; s++)
        TRY(measure_kept(sample, mean, group.window, intensity.field, counts[s].radius, scratch,
                         &result->kept[s]));
    return CDPP_OK;
}
