/* libcdpp: learn continuous determinantal point processes from point patterns.
 *
 * Rules that hold for every function:
 *
 * - Points are row-major arrays of doubles, one point to a row, in the data's own units.
 * - Inputs are copied and the caller provides output arrays. An empty array may be NULL.
 * - A function that can fail returns a cdpp_status and leaves its reason in cdpp_last_error().
 *   Any of them may return CDPP_ERROR_ARGUMENT (a NULL, a NaN that has no stated meaning, a size
 * that overflows) or CDPP_ERROR_MEMORY; a header names the other errors. On failure an output
 * handle is NULL.
 * - A function that cannot fail returns 0, NaN or NULL for a NULL handle or an index out of range.
 * - A handle from a _create, _load or _draw call belongs to the caller, who frees it. Handles may
 *   be freed in any order, and freeing NULL does nothing. A const pointer that a function returns
 *   is borrowed, and lives as long as the handle that it came from.
 * - Any number of threads may use a handle at once through const pointers.
 * - `options` may always be NULL, which means the defaults.
 * - A later release may add values to an enum. Everything here dates from 1.0 unless it says
 *   otherwise.
 */
#ifndef CDPP_H
#define CDPP_H

#include "bootstrap.h"
#include "comparison.h"
#include "conclusions.h"
#include "conditional.h"
#include "correlation_fit.h"
#include "dataset.h"
#include "envelope.h"
#include "estimates.h"
#include "inference.h"
#include "kernel.h"
#include "labels.h"
#include "library.h"
#include "likelihood_fit.h"
#include "options.h"
#include "raster.h"
#include "residuals.h"
#include "rng.h"
#include "sampler.h"
#include "status.h"
#include "summary.h"
#include "window.h"

#endif
