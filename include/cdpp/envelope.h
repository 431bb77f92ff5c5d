/* A global rank envelope test: could this model have produced these patterns? */
#ifndef CDPP_ENVELOPE_H
#define CDPP_ENVELOPE_H

#include "summary.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_envelope cdpp_envelope;

typedef enum cdpp_curve {
    CDPP_CURVE_DISTANCE = 0, /* where the other curves are taken */
    CDPP_CURVE_OBSERVED = 1, /* the data's summary */
    CDPP_CURVE_MEAN = 2,     /* the mean of the simulations' summaries */
    CDPP_CURVE_LOWER = 3,    /* the 95% global envelope, from below... */
    CDPP_CURVE_UPPER = 4     /* ...and from above */
} cdpp_curve;

/** Ranks the dataset's summary among those of datasets simulated from `fit` in the same windows.
 * The test is conservative on the data that were fitted. The caller frees `*envelope`.
 * Errors: those of cdpp_sampler_create and cdpp_dataset_summary. */
CDPP_API cdpp_status cdpp_envelope_create(const cdpp_likelihood_fit *fit,
                                          const cdpp_dataset *dataset, cdpp_summary summary,
                                          const cdpp_options *options, cdpp_envelope **envelope);

/** One test, at one level, of several parts: "l", the L function; "short-range", the counts of
 * close pairs; "direction", their directions, in 2 or 3 dimensions; and "quadrats", the counts in
 * cells of every size. A later release may add parts. The curves are those of L, and the envelope
 * is where that part accepts. Otherwise as cdpp_envelope_create. Since 1.1. */
CDPP_API cdpp_status cdpp_envelope_create_combined(const cdpp_likelihood_fit *fit,
                                                   const cdpp_dataset *dataset,
                                                   const cdpp_options *options,
                                                   cdpp_envelope **envelope);

/** Frees the envelope. */
CDPP_API void cdpp_envelope_free(cdpp_envelope *envelope);

/** The share of all datasets, the real one among them, that are at least as extreme as it is. */
CDPP_API double cdpp_envelope_p_value(const cdpp_envelope *envelope);

/** Whether the model is rejected, and why, in words; borrowed. Since 1.2. */
CDPP_API const cdpp_conclusions *cdpp_envelope_conclusions(const cdpp_envelope *envelope);

/** The number of parts in the test. That of a single summary has one, named "k", "l", "pcf" or
 * "nearest". Since 1.1. */
CDPP_API size_t cdpp_envelope_part_count(const cdpp_envelope *envelope);

/** A part's name, borrowed. Since 1.1. */
CDPP_API const char *cdpp_envelope_part_name(const cdpp_envelope *envelope, size_t index);

/** Its p-value, which allows for the other parts. The test's own is the least. Since 1.1. */
CDPP_API double cdpp_envelope_part_p_value(const cdpp_envelope *envelope, size_t index);

/** A clause, borrowed, on how the data differ from the model, which it calls "it": "close pairs
 * favour a direction that it does not". "" if the part's p-value is above 0.05. Since 1.1. */
CDPP_API const char *cdpp_envelope_part_finding(const cdpp_envelope *envelope, size_t index);

/** The number of datasets that were simulated. */
CDPP_API size_t cdpp_envelope_simulations(const cdpp_envelope *envelope);

/** 1 if a window was so large, thin or costly to simulate that the data were cut into tiles, which
 * were simulated apart and pooled; else 0. */
CDPP_API int cdpp_envelope_is_tiled(const cdpp_envelope *envelope);

/** The share of the windows' volume that was tested. It is below 1 only for very large data under
 * the default number of simulations, where tiles or patterns are chosen at random. Since 1.1. */
CDPP_API double cdpp_envelope_fraction_used(const cdpp_envelope *envelope);

/** The number of values in each curve. */
CDPP_API size_t cdpp_envelope_size(const cdpp_envelope *envelope);

/** A curve's values, borrowed. */
CDPP_API const double *cdpp_envelope_curve(const cdpp_envelope *envelope, cdpp_curve curve);

CDPP_END_DECLARATIONS

#endif
