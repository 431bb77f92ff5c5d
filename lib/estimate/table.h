/* A table of named estimates, as cdpp/estimates.h lends it out. */
#ifndef DPP_ESTIMATE_TABLE_H
#define DPP_ESTIMATE_TABLE_H

#include "linalg/matrix.h"
#include "support/codec.h"

#include <cdpp/estimates.h>

#define DPP_DEVIATE 1.959963984540054 /* the normal deviate of 95% */

/* Student's counterpart of it. */
double dpp_student_deviate(double freedom);

/* NaN stands for what is unknown. */
struct named_estimate {
    const char *name; /* static, or in the same arena as the table */
    double value, standard_error, lower, upper;
};

/* A zeroed table is empty. */
struct cdpp_estimates {
    struct named_estimate *rows;
    size_t count, capacity;
    bool censored; /* the strength and the radius are at the model's limit */

    /* Of the last rows, which are a trend's coefficients; NaN until it is set. Only the part below
     * the diagonal is reported, since a standard error may be widened later. */
    struct matrix covariance;
};

/* Adds a row with no standard error and no interval, and copies its name. */
cdpp_status dpp_estimates_add(cdpp_estimates *estimates, const char *name, double value,
                              struct arena *arena);

/* What every model has, as means over its points. */
struct overview {
    double intensity;        /* but this one is the mean over the window */
    double strength, volume; /* how many neighbours a point displaces, and the room they take */
};

/* Where dpp_estimates_begin puts them. */
enum {
    DPP_INTENSITY_ROW,
    DPP_STRENGTH_ROW,
    DPP_RADIUS_ROW
};

/* Adds the first rows to an empty table. */
cdpp_status dpp_estimates_begin(cdpp_estimates *estimates, struct overview overview,
                                size_t dimension, struct arena *arena);

/* Marks the strength and the radius as censored, unless they are 0, and carries any intervals up to
 * a strength of 1.
 */
void dpp_estimates_censor(cdpp_estimates *estimates, size_t dimension);

/* Makes the last `count` rows the coefficients, with room for their covariance. */
cdpp_status dpp_estimates_mark_coefficients(cdpp_estimates *estimates, size_t count,
                                            struct arena *arena);

/* Sets the coefficients' covariance, and from it their standard errors and Wald's intervals. */
void dpp_estimates_set_covariance(cdpp_estimates *estimates, struct matrix covariance);

/* Sets the standard error, and an interval of so many of them on each side. */
void dpp_estimate_set_margin(struct named_estimate *estimate, double standard_error,
                             double deviate);

/* Sets the standard error, and Wald's interval. */
void dpp_estimate_set_error(struct named_estimate *estimate, double standard_error);

/* The same from the standard error of the value's logarithm, so that the interval stays above 0. */
void dpp_estimate_set_relative_error(struct named_estimate *estimate, double relative_error);

void dpp_estimates_write(const cdpp_estimates *estimates, struct writer *writer);
cdpp_status dpp_estimates_read(struct reader *reader, struct arena *arena,
                               cdpp_estimates *estimates);

#endif
