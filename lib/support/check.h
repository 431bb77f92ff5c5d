/* Checks of what a caller passes in. `name` is the argument's, for the message. */
#ifndef DPP_SUPPORT_CHECK_H
#define DPP_SUPPORT_CHECK_H

#include "support/error.h"

/* An array of `count` rows of `width` doubles: its size is possible, and it is there if needed. */
cdpp_status dpp_check_array(const char *name, const void *array, size_t count, size_t width);

/* As dpp_check_array, and every number is finite. */
cdpp_status dpp_check_finite(const char *name, const double *array, size_t count, size_t width);

/* Passes on the `status` of computing some values, unless one of them is NaN. */
cdpp_status dpp_check_results(cdpp_status status, const double *values, size_t count);

/* Finite and above zero. */
cdpp_status dpp_check_positive(const char *name, double value);

/* Strictly between `low` and `high`. */
cdpp_status dpp_check_between(const char *name, double value, double low, double high);

/* From 1 to DPP_MAX_DIMENSION. */
cdpp_status dpp_check_dimension(size_t dimension);

#endif
