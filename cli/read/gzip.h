/* Gzipped files. */
#ifndef CLI_READ_GZIP_H
#define CLI_READ_GZIP_H

#include "read/text.h"

bool is_gzip(const struct text *raw);

/* Replaces the bytes with those that they pack, unless these are more than `limit`. */
bool gunzip(struct text *raw, size_t limit, const char *advice);

#endif
