/* The frame of a saved model, as docs/reference/format.md lays it out. */
#ifndef DPP_FIT_FORMAT_H
#define DPP_FIT_FORMAT_H

#include "support/codec.h"

enum {
    DPP_HEADER_SIZE = 24, /* the signature, the version and the file's size */
    DPP_CHECKSUM_SIZE = 8
};

/* CRC-32, as in zlib and PNG. It notices any change within four bytes in a row. */
uint32_t dpp_checksum(const unsigned char *bytes, size_t size);

/* Checks the header that starts `available` bytes, and gives the file's size as it states it. */
cdpp_status dpp_read_header(const unsigned char *bytes, size_t available, size_t *size);

#endif
