#include "read/gis/system.h"

#include "base/memory.h"
#include "read/gis/gdal.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define KEYWORDS "Projection"

/* In metres. Far below any survey's error, and above the 0.1 mm by which the ellipsoids of WGS 84
 * and GRS 80 differ. */
static const double same_place = 1e-3;
static const double metres_per_degree = 111320;

/* "IAU_2015:49910", "IGNF:RGF93LAMB93.IGN69", "EPSG:32632+5773". No path or URL passes. */
bool is_system_code(const char *text)
{
    const char *at = text;
    while (isalnum((unsigned char)*at) || *at == '_')
        at++;
    if (!isalpha((unsigned char)*text) || *at++ != ':' || !isalnum((unsigned char)*at))
        return false;
    while (isalnum((unsigned char)*at) || (*at && strchr("_.+", *at)))
        at++;
    return !*at;
}

/* ArcInfo's "Projection UTM", "Zone 32" and so on, which many ASCII grids still come with. */
static bool import_keywords(void *handle, const char *definition)
{
    char **lines = allocated(gdal.CSLTokenizeString2(definition, "\n", 0));
    bool imported = gdal.OSRImportFromESRI(handle, lines) == 0;
    gdal.CSLDestroy(lines);
    if (imported) /* it has no name to show in a message */
        gdal.OSRAutoIdentifyEPSG(handle);
    return imported;
}

/* GDAL would take other input for a file or a URL. */
static bool import(void *handle, const char *definition)
{
    char *wkt = (char *)definition + strspn(definition, " \t\n");
    if (strncasecmp(wkt, KEYWORDS, strlen(KEYWORDS)) == 0)
        return import_keywords(handle, wkt);
    return (is_system_code(definition) ? gdal.OSRSetFromUserInput(handle, definition)
                                       : gdal.OSRImportFromWkt(handle, &wkt)) == 0;
}

/* A GeoPackage has two stand-ins for no system, and they live on in files that are made from it. */
static bool is_defined(void *handle)
{
    const char *name = gdal.OSRGetName(handle);
    return (gdal.OSRIsGeographic(handle) || gdal.OSRIsProjected(handle)) && name &&
           !strstr(name, "Undefined");
}

static void describe(struct system *system)
{
    const char *authority = gdal.OSRGetAuthorityName(system->handle, NULL);
    const char *code = gdal.OSRGetAuthorityCode(system->handle, NULL);
    if (authority && code)
        snprintf(system->code, sizeof system->code, "%s:%s", authority, code);
    snprintf(system->name, sizeof system->name, *system->code ? "%.150s (%s)" : "\"%.150s\"%s",
             gdal.OSRGetName(system->handle), system->code);
    system->geographic = gdal.OSRIsGeographic(system->handle);
}

bool system_create(const char *definition, struct system *system)
{
    *system = (struct system){.handle = allocated(gdal.OSRNewSpatialReference(NULL))};
    bool understood = import(system->handle, definition);
    if (understood && is_defined(system->handle)) {
        describe(system);
        gdal.OSRDemoteTo2D(system->handle, NULL);
        gdal.OSRSetAxisMappingStrategy(system->handle, OAMS_TRADITIONAL_GIS_ORDER);
    } else {
        system_free(system);
    }
    forget_gdal_error();
    return understood;
}

bool system_from_srid(long srid, struct system *system)
{
    char epsg[32], esri[32];
    snprintf(epsg, sizeof epsg, "EPSG:%ld", srid);
    snprintf(esri, sizeof esri, "ESRI:%ld", srid);
    return system_create(epsg, system) || system_create(esri, system);
}

char *system_wkt(void *handle)
{
    char *text = NULL;
    if (handle)
        gdal.OSRExportToWktEx(handle, &text, (const char *[]){"FORMAT=WKT2_2018", NULL});
    char *wkt = text && *text ? copy_text(text, strlen(text)) : NULL;
    gdal.VSIFree(text);
    return wkt;
}

void system_free(struct system *system)
{
    if (system->handle)
        gdal.OSRRelease(system->handle);
    *system = (struct system){0};
}

bool same_system(const struct system *from, const struct system *to, struct extent extent)
{
    if (gdal.OSRIsSame(from->handle, to->handle))
        return true;
    double before[4][2], after[4][2];
    for (size_t i = 0; i < COUNT_OF(before); i++)
        for (size_t k = 0; k < 2; k++)
            before[i][k] = after[i][k] = (i >> k) % 2 ? extent.upper[k] : extent.lower[k];
    if (convert_points(from, to, *after, 2, COUNT_OF(after)) < COUNT_OF(after))
        return false;
    double metres = to->geographic ? metres_per_degree : gdal.OSRGetLinearUnits(to->handle, NULL);
    for (size_t i = 0; i < COUNT_OF(before); i++)
        if (metres * hypot(after[i][0] - before[i][0], after[i][1] - before[i][1]) > same_place)
            return false;
    return true;
}

size_t convert_points(const struct system *from, const struct system *to, double *points,
                      size_t stride, size_t count)
{
    void *conversion = gdal.OCTNewCoordinateTransformation(from->handle, to->handle);
    size_t done = 0;
    for (double *at = points; conversion && done < count; done++, at += stride)
        if ((from->geographic && is_off_globe(at)) ||
            !gdal.OCTTransform(conversion, 1, &at[0], &at[1], NULL) || !isfinite(at[0] + at[1]))
            break;
    if (conversion)
        gdal.OCTDestroyCoordinateTransformation(conversion);
    forget_gdal_error();
    return done;
}
