#include "read/gis/gdal.h"

#include "base/loading.h"
#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

/* Each minor release has a soname of its own: 30 is 3.4, and 37 is 3.11. The later ones allow for
 * years of releases, and the bare name for any other. */
enum {
    OLDEST_SONAME = 30,
    NEWEST_SONAME = 60
};

/* 3.4.0, as GDAL numbers it. An earlier release fetches a URL that a side file gives as its
 * coordinate system. */
static const long oldest_release = 3040000;

#ifdef __APPLE__
#define NUMBERED "libgdal.%d.dylib"
static const char *const bare_names[] = {
    "libgdal.dylib", "/opt/homebrew/lib/libgdal.dylib", "/usr/local/lib/libgdal.dylib",
    "/opt/local/lib/libgdal.dylib", "/Library/Frameworks/GDAL.framework/GDAL"};
#else
#define NUMBERED "libgdal.so.%d"
static const char *const bare_names[] = {"libgdal.so"};
#endif

/* GDALAllRegister() is never called, so there is no other driver, and no plugin is loaded. */
static const char *const registrars[] = {"RegisterOGRShape", "RegisterOGRGeoPackage",
                                         "RegisterOGRXLSX", "GDALRegister_GTiff",
                                         "GDALRegister_PNG"};

/* These outrank the environment and GDAL's own files of settings. */
static const char *const settings[][2] = {
    /* SpatiaLite has virtual tables, through which a GeoPackage could read any file. */
    {"SPATIALITE_LOAD", "NO"},
    {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
    {"ALLOW_OGR_SQL_FUNCTIONS_FROM_TRIGGER_AND_VIEW", "NO"},
    {"OGR_SQLITE_ALLOW_EXTERNAL_ACCESS", "NO"},
    /* Should a file lead to a URL after all, that is not the one allowed. */
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    /* No sidecar that places an image or marks its missing cells is passed over. */
    {"GDAL_DISABLE_READDIR_ON_OPEN", "NO"},
    {"GDAL_PAM_ENABLED", "YES"},
    /* A shapefile's holes are found by where they lie, since its rings may wind either way. */
    {"OGR_ORGANIZE_POLYGONS", "DEFAULT"},
    /* A sheet comes as it is written, with every digit, and its header is found as in any table. */
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_XLSX_FIELD_TYPES", "STRING"}};

struct gdal gdal;
static char first_error[MESSAGE_SIZE / 4];

static void hear_error(int severity, int number, const char *message)
{
    (void)number;
    if (severity >= CE_Failure && !*first_error)
        snprintf(first_error, sizeof first_error, "%s", *message ? message : "no reason is given");
}

const char *gdal_error(void)
{
    return *first_error ? first_error : NULL;
}

void forget_gdal_error(void)
{
    *first_error = '\0';
}

static void *open_library(void)
{
    const char *chosen = getenv("CDPP_GDAL");
    if (chosen && *chosen)
        return dlopen(chosen, RTLD_LAZY);
    void *library = NULL;
    for (int soname = NEWEST_SONAME; !library && soname >= OLDEST_SONAME; soname--) {
        char name[32];
        snprintf(name, sizeof name, NUMBERED, soname);
        library = dlopen(name, RTLD_LAZY);
    }
    for (size_t i = 0; !library && i < COUNT_OF(bare_names); i++)
        library = dlopen(bare_names[i], RTLD_LAZY);
    return library;
}

static void configure(void *library)
{
    gdal.CPLSetErrorHandler(hear_error);
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        gdal.CPLSetConfigOption(settings[i][0], settings[i][1]);
    void (*register_driver)(void);
    for (size_t i = 0; i < COUNT_OF(registrars); i++)
        if (find_function(library, registrars[i], &register_driver))
            register_driver();
}

static bool find_calls(void *library)
{
    const char *(*version)(const char *);
    bool found = library && find_function(library, "GDALVersionInfo", &version);
    if (found && strtol(version("VERSION_NUM"), NULL, 10) < oldest_release)
        return fail("this is %.40s", version("RELEASE_NAME"));
#define FIND(result, name, parameters) found = found && find_function(library, #name, &gdal.name);
    GDAL_CALLS(FIND)
    return found || fail("%s", dlerror());
}

bool load_gdal(void)
{
    static bool loaded;
    if (loaded)
        return true;
    setenv("PROJ_NETWORK", "OFF", 1); /* or PROJ may fetch grids of datum shifts */
    void *library = open_library();
    loaded = find_calls(library);
    if (!loaded)
        return fail("needs GDAL 3.4 or later (%s). Install it, with \"apt install gdal-bin\", "
                    "\"dnf install gdal\" or \"brew install gdal\", or set CDPP_GDAL to the path "
                    "of its library",
                    failure());
    configure(library);
    return true;
}
