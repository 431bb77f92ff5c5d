/* Numbers and text as little-endian bytes, for saved models. */
#ifndef DPP_SUPPORT_CODEC_H
#define DPP_SUPPORT_CODEC_H

#include "support/arena.h"

enum {
    DPP_FORMAT_VERSION = 4
};

/* With no `bytes` it only counts, so one function both measures and writes. */
struct writer {
    unsigned char *bytes;
    size_t size;
    uint64_t version; /* of the format */
};

void dpp_write_integer(struct writer *writer, uint64_t value);
void dpp_write_double(struct writer *writer, double value);
void dpp_write_doubles(struct writer *writer, const double *values, size_t count);

/* Any byte but printable ASCII becomes '?': a locale's decimal point may be one. */
void dpp_write_text(struct writer *writer, const char *text);

/* Every byte as it is, for a user's own text. */
void dpp_write_string(struct writer *writer, const char *text);

/* After a fault, reads give zeros and `status` stays set: read a few, then TRY(reader->status). */
struct reader {
    const unsigned char *bytes;
    size_t remaining;
    cdpp_status status;
    uint64_t version; /* of the format, once the header has been read */
};

/* A fault, naming `what`, unless `valid`. Returns the reader's status. */
cdpp_status dpp_read_expect(struct reader *reader, bool valid, const char *what);

/* Any integer. */
uint64_t dpp_read_word(struct reader *reader);

/* An integer of at most `largest`. */
size_t dpp_read_integer(struct reader *reader, size_t largest);

/* A number of items, of `item_size` bytes or more each, that the remaining bytes can hold. */
size_t dpp_read_count(struct reader *reader, size_t item_size);

/* Any double, NaN included. */
double dpp_read_double(struct reader *reader);

/* `count` finite doubles. */
void dpp_read_finite(struct reader *reader, double *values, size_t count);

/* `rows` times `columns` finite doubles, in the arena. NULL after a fault. */
double *dpp_read_array(struct reader *reader, struct arena *arena, size_t rows, size_t columns);

/* Printable ASCII, into a buffer of `capacity` bytes. */
void dpp_read_text(struct reader *reader, char *text, size_t capacity);

/* Any bytes but NUL, likewise. */
void dpp_read_string(struct reader *reader, char *text, size_t capacity);

#endif
