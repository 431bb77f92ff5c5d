#include <cdpp/library.h>

#define TEXT(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *cdpp_version(void)
{
    return VERSION_TEXT(CDPP_VERSION_MAJOR, CDPP_VERSION_MINOR, CDPP_VERSION_PATCH);
}
