/* What a fit or a test comes to, in words. A list of conclusions is always borrowed from another
 * handle. Since 1.2.
 *
 * The first answers the question that was asked, and the rest add to it. Each has a code, on which
 * a program can rely; a later release may change the words, and add conclusions and codes. Tests
 * are read at the 5% level. */
#ifndef CDPP_CONCLUSIONS_H
#define CDPP_CONCLUSIONS_H

#include "api.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_conclusions cdpp_conclusions;

typedef enum cdpp_verdict {
    CDPP_VERDICT_NONE = 0, /* there is no such conclusion */

    /* Of a model. These are phrases, to be put after their topic. */
    CDPP_VERDICT_INDEPENDENT = 1,
    CDPP_VERDICT_NEGLIGIBLE = 2, /* a strength below 0.01 */
    CDPP_VERDICT_WEAK = 3,       /* below 0.25 */
    CDPP_VERDICT_MODERATE = 4,   /* below 0.6 */
    CDPP_VERDICT_STRONG = 5,
    CDPP_VERDICT_REACH = 6,    /* how far the repulsion reaches */
    CDPP_VERDICT_CENSORED = 7, /* the strength is; also a sentence of the test of repulsion */
    CDPP_VERDICT_CORE = 8,     /* how far apart a Gibbs model keeps its points */

    /* Of the test of repulsion */
    CDPP_VERDICT_REPULSION = 20,
    CDPP_VERDICT_NO_CLEAR_REPULSION = 21,
    CDPP_VERDICT_CLUSTERING = 22, /* also of a model without repulsion, fitted to such points */
    CDPP_VERDICT_REPULSION_LEFT_OUT = 23, /* the points repel, and the model's do not */

    /* Of the test of fit */
    CDPP_VERDICT_REJECTED = 40,
    CDPP_VERDICT_NOT_REJECTED = 41,
    CDPP_VERDICT_LENIENT = 42,   /* the data are those that were fitted */
    CDPP_VERDICT_TRY_GIBBS = 43, /* they have fewer close pairs than the DPP that was rejected */

    /* Of the comparison of groups */
    CDPP_VERDICT_GROUPS_DIFFER = 60,
    CDPP_VERDICT_NO_CLEAR_DIFFERENCE = 61,
    CDPP_VERDICT_MOST_REGULAR_GROUP = 62,
    CDPP_VERDICT_TOO_FEW_PATTERNS = 63,

    /* Of any test */
    CDPP_VERDICT_TOO_FEW_SIMULATIONS = 80, /* or permutations */

    /* Caveats. These are clauses, like a fit's warnings. */
    CDPP_VERDICT_SUBSAMPLED = 100,
    CDPP_VERDICT_PATTERNS_LEFT_OUT = 101,
    CDPP_VERDICT_NO_POWER = 102 /* no grouping of these patterns could show a difference */
} cdpp_verdict;

/** A short static name for `verdict`, such as "not_rejected"; "unknown" for any other value. */
CDPP_API const char *cdpp_verdict_name(cdpp_verdict verdict);

/** The number of conclusions. */
CDPP_API size_t cdpp_conclusions_count(const cdpp_conclusions *conclusions);

/** A conclusion's code. */
CDPP_API cdpp_verdict cdpp_conclusions_verdict(const cdpp_conclusions *conclusions, size_t index);

/** Its words, borrowed. */
CDPP_API const char *cdpp_conclusions_text(const cdpp_conclusions *conclusions, size_t index);

/** A static label for it, such as "Repulsion". */
CDPP_API const char *cdpp_conclusions_topic(const cdpp_conclusions *conclusions, size_t index);

/** A static title for it, with no figures and no full stop, such as "The points repel each other".
 * A conclusion that is never the first has "". */
CDPP_API const char *cdpp_conclusions_headline(const cdpp_conclusions *conclusions, size_t index);

/** 1 if it is a caveat, to be shown as a warning; else 0. */
CDPP_API int cdpp_conclusions_is_caveat(const cdpp_conclusions *conclusions, size_t index);

/** A test's sentences as one text, borrowed, without the caveats. A model's phrases give "". */
CDPP_API const char *cdpp_conclusions_paragraph(const cdpp_conclusions *conclusions);

CDPP_END_DECLARATIONS

#endif
