/* Stands in for a release of GDAL that is too old to be used. */
#include <string.h>

const char *GDALVersionInfo(const char *request);

const char *GDALVersionInfo(const char *request)
{
    return strcmp(request, "VERSION_NUM") == 0 ? "3030300" : "3.3.3";
}
