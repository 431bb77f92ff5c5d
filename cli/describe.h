/* What a model is, for a program and for a reader. Both need the session's correlation fit. */
#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "session.h"

#define FAMILY_NAMES "gauss|matern|cauchy|bessel|powerexp" /* in the order of cdpp_family */

/* --json and --verbose. */
extern const struct flag description_flags[];

/* Prints the model as those flags ask. `seconds` is how long it took to fit, or NaN. */
bool print_model(const struct session *session, double seconds);

/* Prints a few lines from the object that --json would print. */
void print_digest(const json_t *model, bool verbose);

/* An array of objects with a name, value, se, lower and upper. */
json_t *describe_estimates(const cdpp_estimates *estimates);

/* Passes the caveats on as warnings. */
void warn_of_caveats(const cdpp_conclusions *conclusions);

/* Puts "verdict", "conclusions" and, for a test, "conclusion". */
void put_conclusions(json_t *object, const cdpp_conclusions *conclusions);

#endif
