#include "read/foreign.h"

#include "base/memory.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define TO_LAYER ": convert it to a GeoPackage with ogr2ogr"
#define TO_IMAGE ": convert it to GeoTIFF with gdal_translate"

enum {
    TAR_MAGIC_AT = 257
};

static const struct {
    const char *bytes;
    size_t size;
    const char *meaning;
    size_t offset;
} forms[] = {
    {BYTES("\xD0\xCF\x11\xE0"),
     .meaning = "an old Excel workbook, or one with a password: save the sheet as xlsx or CSV"},
    {BYTES("\x1F\x8B"), .meaning = "gzipped twice: unpack it with gunzip"},
    {BYTES("\xFD"
           "7zXZ"),
     .meaning = "packed by xz: unpack it, or gzip it"},
    {BYTES("\x28\xB5\x2F\xFD"), .meaning = "packed by zstd: unpack it, or gzip it"},
    {BYTES("\xFF\xD8\xFF"), .meaning = "a JPEG image: save it as PNG or GeoTIFF"},
    {BYTES("X\n\0\0\0"), .meaning = "R data: export it with write.csv"},
    {BYTES("RDX2\n"), .meaning = "R data: export it with write.csv"},
    {BYTES("RDX3\n"), .meaning = "R data: export it with write.csv"},
    {BYTES("\x93NUMPY"), .meaning = "a NumPy array: write it with numpy.savetxt"},
    {BYTES("ustar\0"), .meaning = "a tar archive: unpack it", .offset = TAR_MAGIC_AT},
    {BYTES("ustar  \0"), .meaning = "a tar archive: unpack it", .offset = TAR_MAGIC_AT},
    {BYTES("<?xml"), .meaning = "XML, such as KML, GPX or GML" TO_LAYER},
    {BYTES("<kml"), .meaning = "KML" TO_LAYER},
    {BYTES("<OGRVRTDataSource"), .meaning = "a VRT, which leads to other files" TO_LAYER},
    {BYTES("fgb\3"), .meaning = "FlatGeobuf" TO_LAYER},
    {BYTES("<VRTDataset"), .meaning = "a VRT, which leads to other files" TO_IMAGE},
    {BYTES("EHFA_HEADER_TAG"), .meaning = "an Erdas image" TO_IMAGE},
    {BYTES("\0\0\0\x0CjP  "), .meaning = "a JPEG 2000 image" TO_IMAGE},
    {BYTES("CDF\1"), .meaning = "netCDF" TO_IMAGE},
    {BYTES("CDF\2"), .meaning = "netCDF" TO_IMAGE},
    {BYTES("\x89HDF"), .meaning = "HDF5 or netCDF" TO_IMAGE}};

const char *foreign_form(const char *bytes, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (size >= forms[i].offset + forms[i].size &&
            memcmp(bytes + forms[i].offset, forms[i].bytes, forms[i].size) == 0)
            return forms[i].meaning;
    return NULL;
}
