#include "support/check.h"

#include "support/numbers.h"

#include <math.h>

cdpp_status dpp_check_array(const char *name, const void *array, size_t count, size_t width)
{
    if (count > PTRDIFF_MAX / sizeof(double) / max_size(width, 1))
        return FAIL(CDPP_ERROR_ARGUMENT, "%s: a size of %zu by %zu overflows", name, count, width);
    if (!array && count > 0 && width > 0)
        return FAIL(CDPP_ERROR_ARGUMENT, "%s is NULL, but its count is %zu", name, count);
    return CDPP_OK;
}

cdpp_status dpp_check_finite(const char *name, const double *array, size_t count, size_t width)
{
    TRY(dpp_check_array(name, array, count, width));
    for (size_t i = 0; i < count * width; i++) {
        if (isfinite(array[i]))
            continue;
        if (width == 1)
            return FAIL(CDPP_ERROR_ARGUMENT, "%s: value %zu of %zu is %g, and must be finite", name,
                        i + 1, count, array[i]);
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "%s: coordinate %zu of point %zu is %g, and must be finite", name,
                    i % width + 1, i / width + 1, array[i]);
    }
    return CDPP_OK;
}

cdpp_status dpp_check_results(cdpp_status status, const double *values, size_t count)
{
    for (size_t i = 0; status == CDPP_OK && i < count; i++)
        if (isnan(values[i]))
            return FAIL(CDPP_ERROR_NUMERIC,
                        "result %zu overflowed: the model's numbers, or the points, are too "
                        "extreme for a double",
                        i + 1);
    return status;
}

cdpp_status dpp_check_positive(const char *name, double value)
{
    if (!(value > 0) || isinf(value))
        return FAIL(CDPP_ERROR_ARGUMENT, "%s is %g, and must be finite and above zero", name,
                    value);
    return CDPP_OK;
}

cdpp_status dpp_check_between(const char *name, double value, double low, double high)
{
    if (!(value > low && value < high))
        return FAIL(CDPP_ERROR_ARGUMENT, "%s is %g, and must be above %g and below %g", name, value,
                    low, high);
    return CDPP_OK;
}

cdpp_status dpp_check_dimension(size_t dimension)
{
    if (dimension < 1 || dimension > DPP_MAX_DIMENSION)
        return FAIL(CDPP_ERROR_ARGUMENT, "the dimension is %zu, and must be from 1 to %d",
                    dimension, DPP_MAX_DIMENSION);
    return CDPP_OK;
}
