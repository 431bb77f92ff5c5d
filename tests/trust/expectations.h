/* Expectations of a specimen. A case goes on after one fails, so that one fault hides no other. */
#ifndef TRUST_EXPECTATIONS_H
#define TRUST_EXPECTATIONS_H

#include "specimens.h"

#include <stdio.h>

/* The expectations that have failed. */
extern int faults;

#define EXPECT(s, holds, ...)                                                                      \
    ((holds) ? (void)0                                                                             \
             : (void)(faults++, fprintf(stderr, "%s: ", (s)->name), fprintf(stderr, __VA_ARGS__),  \
                      fputc('\n', stderr)))

void expect_near(const struct specimen *s, const char *what, double found, double expected,
                 double tolerance);

/* For a promise that the library is known to miss. A miss is printed, and fails past the ceiling.
 */
void expect_known(const struct specimen *s, const char *what, double found, double expected,
                  double promised, double ceiling);

/* Whether the call succeeded. It must if the model has the feature, and else must be refused. */
bool answers(const struct specimen *s, unsigned feature, cdpp_status status, const char *call);

#define OFFERS(s, feature, call) answers(s, feature, call, #call)
#define DOES(s, call) answers(s, 0, call, #call)

#endif
