/* The most that the readers take. docs/reference/input.md lists these. */
#ifndef CLI_READ_BOUNDS_H
#define CLI_READ_BOUNDS_H

enum {
    MIB = 1 << 20,
    MAX_FILE_BYTES = 1024 * MIB, /* decoding can triple it, and a table's offsets have 32 bits */
    MAX_JSON_BYTES = 256 * MIB,  /* a parsed document is some fifteen times its text */
    MAX_LINE_BYTES = 64 * MIB,
    MAX_NESTING = 64, /* of brackets in JSON and WKT */
    MAX_POINTS = 20000000,
    MAX_CELLS = 250000000,
    MAX_RASTER_CELLS = 100000000, /* as in the library */
    MAX_VERTICES = 1000000
};

#endif
