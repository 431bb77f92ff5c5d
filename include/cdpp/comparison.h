/* A permutation test: do groups of replicates differ in their repulsion? Since 1.1.
 *
 * Each pattern is measured in units of its own spacing, so densities, trends and windows may
 * differ. No model is fitted: for a group's estimates, fit a dataset of its patterns. */
#ifndef CDPP_COMPARISON_H
#define CDPP_COMPARISON_H

#include "conclusions.h"
#include "dataset.h"
#include "options.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_comparison cdpp_comparison;

/** `groups` holds a number for each pattern, which is the same within a group. Whole patterns are
 * permuted among the groups: in every way, if there are no more ways than the options' simulations
 * (by default 19,999), and otherwise that many times at random, from the options' seed. The caller
 * frees `*comparison`.
 * CDPP_ERROR_DATA: there is no pattern. CDPP_ERROR_UNSUPPORTED: there are over 3 dimensions.
 * Also CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_comparison_create(const cdpp_dataset *dataset, const size_t *groups,
                                            const cdpp_options *options,
                                            cdpp_comparison **comparison);

/** Frees the comparison. */
CDPP_API void cdpp_comparison_free(cdpp_comparison *comparison);

/** The share of groupings, the given one among them, whose groups differ at least as much as its
 * do. NaN if there is nothing to permute: one group, or one pattern in each. */
CDPP_API double cdpp_comparison_p_value(const cdpp_comparison *comparison);

/** The least p-value that so many patterns and permutations could give; 1 if there is nothing to
 * permute. Above 0.05, they are too few for a test at the 5% level. */
CDPP_API double cdpp_comparison_least_p_value(const cdpp_comparison *comparison);

/** The number of groupings that were tried, the given one among them. */
CDPP_API size_t cdpp_comparison_permutations(const cdpp_comparison *comparison);

/** 1 if those were all that there are; else 0. */
CDPP_API int cdpp_comparison_is_exact(const cdpp_comparison *comparison);

/** A pattern's close pairs, over those of independent points: near 1 without repulsion, and lower
 * with it. NaN for a pattern that has too few points to show its spacing, and was left out. */
CDPP_API double cdpp_comparison_close_pairs(const cdpp_comparison *comparison, size_t pattern);

/** The mean of those in the group with that number, weighing each pattern by its points; NaN if all
 * were left out. Since 1.2. */
CDPP_API double cdpp_comparison_group_close_pairs(const cdpp_comparison *comparison, size_t group);

/** Whether the groups differ, in words; borrowed. Since 1.2. */
CDPP_API const cdpp_conclusions *cdpp_comparison_conclusions(const cdpp_comparison *comparison);

/** What the conclusions call a group, in place of its number. They use up to 200 bytes of the name.
 * Read them after the last name is set. Since 1.2. */
CDPP_API cdpp_status cdpp_comparison_set_group_name(cdpp_comparison *comparison, size_t group,
                                                    const char *name);

CDPP_END_DECLARATIONS

#endif
