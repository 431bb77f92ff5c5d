/* GDAL, which is loaded at the first file that needs it: it brings a hundred libraries, and takes
 * several times as long to start as the whole program. Its C interface is declared here, so that
 * building needs nothing of it. Every handle is a void pointer, as in its own headers. */
#ifndef CLI_READ_GIS_GDAL_H
#define CLI_READ_GIS_GDAL_H

#include "base/message.h"

struct colour_entry {
    short red, green, blue, alpha;
};

/* All of these are in GDAL 3.4. */
#define GDAL_CALLS(X)                                                                              \
    X(void, CPLSetConfigOption, (const char *, const char *))                                      \
    X(void *, CPLSetErrorHandler, (void (*)(int, int, const char *)))                              \
    X(void, CSLDestroy, (char **))                                                                 \
    X(char **, CSLTokenizeString2, (const char *, const char *, int))                              \
    X(void, GDALClose, (void *))                                                                   \
    X(void *, GDALDatasetGetLayer, (void *, int))                                                  \
    X(int, GDALDatasetGetLayerCount, (void *))                                                     \
    X(const struct colour_entry *, GDALGetColorEntry, (void *, int))                               \
    X(int, GDALGetColorEntryCount, (void *))                                                       \
    X(int, GDALDataTypeIsComplex, (int))                                                           \
    X(const char *, GDALGetDescription, (void *))                                                  \
    X(void *, GDALGetDriverByName, (const char *))                                                 \
    X(int, GDALGetGCPCount, (void *))                                                              \
    X(int, GDALGetGeoTransform, (void *, double *))                                                \
    X(void *, GDALGetMaskBand, (void *))                                                           \
    X(const char *, GDALGetMetadataItem, (void *, const char *, const char *))                     \
    X(void *, GDALGetRasterBand, (void *, int))                                                    \
    X(int, GDALGetRasterColorInterpretation, (void *))                                             \
    X(void *, GDALGetRasterColorTable, (void *))                                                   \
    X(int, GDALGetRasterCount, (void *))                                                           \
    X(int, GDALGetRasterDataType, (void *))                                                        \
    X(double, GDALGetRasterNoDataValue, (void *, int *))                                           \
    X(double, GDALGetRasterOffset, (void *, int *))                                                \
    X(double, GDALGetRasterScale, (void *, int *))                                                 \
    X(int, GDALGetRasterXSize, (void *))                                                           \
    X(int, GDALGetRasterYSize, (void *))                                                           \
    X(void *, GDALGetSpatialRef, (void *))                                                         \
    X(void *, GDALOpenEx,                                                                          \
      (const char *, unsigned, const char *const *, const char *const *, const char *const *))     \
    X(int, GDALRasterIO, (void *, int, int, int, int, int, void *, int, int, int, int, int))       \
    X(void, OCTDestroyCoordinateTransformation, (void *))                                          \
    X(void *, OCTNewCoordinateTransformation, (void *, void *))                                    \
    X(int, OCTTransform, (void *, int, double *, double *, double *))                              \
    X(int, OGR_FD_GetFieldCount, (void *))                                                         \
    X(void *, OGR_FD_GetFieldDefn, (void *, int))                                                  \
    X(void, OGR_F_Destroy, (void *))                                                               \
    X(long long, OGR_F_GetFID, (void *))                                                           \
    X(double, OGR_F_GetFieldAsDouble, (void *, int))                                               \
    X(const char *, OGR_F_GetFieldAsString, (void *, int))                                         \
    X(void *, OGR_F_GetGeometryRef, (void *))                                                      \
    X(int, OGR_F_IsFieldSetAndNotNull, (void *, int))                                              \
    X(const char *, OGR_Fld_GetNameRef, (void *))                                                  \
    X(int, OGR_Fld_GetSubType, (void *))                                                           \
    X(int, OGR_Fld_GetType, (void *))                                                              \
    X(unsigned, OGR_GT_Flatten, (unsigned))                                                        \
    X(int, OGR_G_GetGeometryCount, (void *))                                                       \
    X(void *, OGR_G_GetGeometryRef, (void *, int))                                                 \
    X(unsigned, OGR_G_GetGeometryType, (void *))                                                   \
    X(void, OGR_G_GetPoint, (void *, int, double *, double *, double *))                           \
    X(int, OGR_G_GetPointCount, (void *))                                                          \
    X(int, OGR_G_Is3D, (void *))                                                                   \
    X(int, OGR_G_IsEmpty, (void *))                                                                \
    X(const char *, OGR_L_GetFIDColumn, (void *))                                                  \
    X(unsigned, OGR_L_GetGeomType, (void *))                                                       \
    X(void *, OGR_L_GetLayerDefn, (void *))                                                        \
    X(const char *, OGR_L_GetName, (void *))                                                       \
    X(void *, OGR_L_GetNextFeature, (void *))                                                      \
    X(void *, OGR_L_GetSpatialRef, (void *))                                                       \
    X(void, OGR_L_ResetReading, (void *))                                                          \
    X(int, OSRAutoIdentifyEPSG, (void *))                                                          \
    X(void *, OSRCloneGeogCS, (void *))                                                            \
    X(int, OSRDemoteTo2D, (void *, const char *))                                                  \
    X(int, OSRExportToWktEx, (void *, char **, const char *const *))                               \
    X(double, OSRGetAngularUnits, (void *, char **))                                               \
    X(double, OSRGetSemiMajor, (void *, int *))                                                    \
    X(double, OSRGetLinearUnits, (void *, char **))                                                \
    X(const char *, OSRGetAuthorityCode, (void *, const char *))                                   \
    X(const char *, OSRGetAuthorityName, (void *, const char *))                                   \
    X(const char *, OSRGetName, (void *))                                                          \
    X(int, OSRImportFromESRI, (void *, char **))                                                   \
    X(int, OSRImportFromWkt, (void *, char **))                                                    \
    X(int, OSRIsGeographic, (void *))                                                              \
    X(int, OSRIsProjected, (void *))                                                               \
    X(int, OSRIsSame, (void *, void *))                                                            \
    X(void *, OSRNewSpatialReference, (const char *))                                              \
    X(void, OSRRelease, (void *))                                                                  \
    X(void, OSRSetAxisMappingStrategy, (void *, int))                                              \
    X(int, OSRSetFromUserInput, (void *, const char *))                                            \
    X(int, VSIFCloseL, (void *))                                                                   \
    X(void *, VSIFOpenL, (const char *, const char *))                                             \
    X(size_t, VSIFReadL, (void *, size_t, size_t, void *))                                         \
    X(int, VSIFSeekL, (void *, unsigned long long, int))                                           \
    X(void *, VSIFileFromMemBuffer, (const char *, void *, unsigned long long, int))               \
    X(void, VSIFree, (void *))                                                                     \
    X(char **, VSIReadDirRecursive, (const char *))                                                \
    X(int, VSIRmdirRecursive, (const char *))

/* Its constants, under its own names. */
enum {
    CE_Failure = 3,
    GCI_RedBand = 3,
    GCI_AlphaBand = 6,
    GDAL_OF_RASTER = 2,
    GDAL_OF_VECTOR = 4,
    GDT_Float64 = 7,
    GF_Read = 0,
    OAMS_TRADITIONAL_GIS_ORDER = 0,
    OFSTBoolean = 1,
    OFTReal = 2,
    OFTBinary = 8,
    OFTDate = 9,
    OFTDateTime = 11,
    wkbNone = 100
};

struct gdal {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name */
#define MEMBER(result, name, parameters) result(*name) parameters;
    GDAL_CALLS(MEMBER)
#undef MEMBER
};

/* To be used once load_gdal() has succeeded. */
extern struct gdal gdal;

/* The failure says what to install, and reads well after "FILE is a shapefile, which ". */
bool load_gdal(void);

/* GDAL prints nothing. This is the first error that it has met since forget_gdal_error(), or NULL.
 */
const char *gdal_error(void);
void forget_gdal_error(void);

#endif
