#include "expectations.h"

#include <math.h>
#include <string.h>

int faults;

void expect_near(const struct specimen *s, const char *what, double found, double expected,
                 double tolerance)
{
    EXPECT(s, fabs(found - expected) <= tolerance, "%s: %.10g, and not %.10g +- %.3g", what, found,
           expected, tolerance);
}

void expect_known(const struct specimen *s, const char *what, double found, double expected,
                  double promised, double ceiling)
{
    if (fabs(found - expected) > promised)
        printf("KNOWN %s: %s is %.3g off, and not within %g\n", s->name, what, found - expected,
               promised);
    fflush(stdout);
    expect_near(s, what, found, expected, ceiling);
}

bool answers(const struct specimen *s, unsigned feature, cdpp_status status, const char *call)
{
    bool offered = (s->design->features & feature) == feature;
    EXPECT(s,
           offered ? status == CDPP_OK
                   : status == CDPP_ERROR_UNSUPPORTED && strlen(cdpp_last_error()) > 20,
           "%s gave %s: %s", call, cdpp_status_name(status), status ? cdpp_last_error() : "");
    return status == CDPP_OK;
}
