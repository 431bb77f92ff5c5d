/* How a call says that it failed, and why. */
#ifndef CDPP_STATUS_H
#define CDPP_STATUS_H

#include "api.h"

CDPP_BEGIN_DECLARATIONS

typedef enum cdpp_status {
    CDPP_OK = 0,
    CDPP_ERROR_ARGUMENT = 1,    /* a NULL, a NaN, or a value out of range */
    CDPP_ERROR_MEMORY = 2,      /* an allocation failed */
    CDPP_ERROR_LIMIT = 3,       /* the work would pass a stated limit, and was not started */
    CDPP_ERROR_WINDOW = 4,      /* a window has no area, or crosses itself */
    CDPP_ERROR_OUTSIDE = 5,     /* a point lies outside its window */
    CDPP_ERROR_DUPLICATE = 6,   /* a pattern holds the same point twice */
    CDPP_ERROR_DATA = 7,        /* the data cannot support the model that was asked for */
    CDPP_ERROR_NUMERIC = 8,     /* a computation broke down */
    CDPP_ERROR_UNSUPPORTED = 9, /* this model does not have what was asked for */
    CDPP_ERROR_CANCELLED = 10,  /* the cancel callback asked to stop */
    CDPP_ERROR_CALLBACK = 11,   /* a kernel or covariate callback failed, or is missing */
    CDPP_ERROR_IO = 12,         /* a file could not be read or written */
    CDPP_ERROR_FORMAT = 13      /* the bytes are not a model that this release can read */
} cdpp_status;

/** A short static name for `status`, such as "duplicate"; "unknown" for any other value. */
CDPP_API const char *cdpp_status_name(cdpp_status status);

/** What was wrong in the call that has just failed on this thread, with which value, and what to
 * do. Never NULL. The text is borrowed, and holds until this thread next calls a function that
 * returns a status: handles may be freed before it is read. */
CDPP_API const char *cdpp_last_error(void);

CDPP_END_DECLARATIONS

#endif
