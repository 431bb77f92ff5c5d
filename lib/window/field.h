/* A function of place, for code that need not know where it comes from. */
#ifndef DPP_WINDOW_FIELD_H
#define DPP_WINDOW_FIELD_H

#include "linalg/matrix.h"

/* A zeroed field is 1 everywhere. */
struct field {
    /* Sets a value for each row of `points`, which has no gap between its rows. */
    cdpp_status (*evaluate)(const void *owner, struct matrix points, struct arena *scratch,
                            double *values);
    const void *owner;
};

/* The values lie in `scratch`. */
static inline cdpp_status field_at(struct field field, struct matrix points, struct arena *scratch,
                                   double **values)
{
    *values = NEW(scratch, double, points.rows);
    TRY(scratch->status);
    if (field.evaluate)
        return field.evaluate(field.owner, points, scratch, *values);
    for (size_t i = 0; i < points.rows; i++)
        (*values)[i] = 1;
    return CDPP_OK;
}

#endif
