/* A table of named estimates, which is always borrowed from another handle. Since 1.1.
 *
 * Values are in the data's units, and NaN stands for what is unknown. A later release may add rows,
 * so look them up by name. */
#ifndef CDPP_ESTIMATES_H
#define CDPP_ESTIMATES_H

#include "api.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_estimates cdpp_estimates;

/** The number of rows. */
CDPP_API size_t cdpp_estimates_count(const cdpp_estimates *estimates);

/** The index of the first row with that name; the number of rows if there is none. */
CDPP_API size_t cdpp_estimates_find(const cdpp_estimates *estimates, const char *name);

/** A row's name, borrowed. */
CDPP_API const char *cdpp_estimates_name(const cdpp_estimates *estimates, size_t index);

/** A static label for a reader, such as "Strength"; "Coefficient" for each of a trend's. Since 1.2.
 */
CDPP_API const char *cdpp_estimates_label(const cdpp_estimates *estimates, size_t index);

/** A static phrase on what it means. Since 1.2. */
CDPP_API const char *cdpp_estimates_meaning(const cdpp_estimates *estimates, size_t index);

/** Its estimate. */
CDPP_API double cdpp_estimates_value(const cdpp_estimates *estimates, size_t index);

/** 1 if the estimate is censored, else 0. The strength and the radius are so where a fit sits at
 * the limit of its model (CDPP_WARNING_MOST_REPULSION). Points that are more regular would give
 * much the same value, so it cannot rank them, and its interval reaches a strength of 1. Since 1.2.
 */
CDPP_API int cdpp_estimates_is_censored(const cdpp_estimates *estimates, size_t index);

/** Its standard error. */
CDPP_API double cdpp_estimates_standard_error(const cdpp_estimates *estimates, size_t index);

/** The covariance of two rows' estimates. It is known for a row with itself, where it is the square
 * of the standard error, and between a trend's coefficients. Since 1.1. */
CDPP_API double cdpp_estimates_covariance(const cdpp_estimates *estimates, size_t row,
                                          size_t column);

/** The lower end of its 95% interval. */
CDPP_API double cdpp_estimates_lower(const cdpp_estimates *estimates, size_t index);

/** The upper end of its 95% interval. */
CDPP_API double cdpp_estimates_upper(const cdpp_estimates *estimates, size_t index);

CDPP_END_DECLARATIONS

#endif
