/* A file as clean text: UTF-8, with \n between lines, whatever it was saved as. */
#ifndef CLI_READ_TEXT_H
#define CLI_READ_TEXT_H

#include "base/message.h"

struct text {
    const char *name; /* for messages; borrowed */
    char *bytes;      /* terminated, with no other NUL */
    size_t size;
};

/* The path "-" is standard input. A NULL encoding is found from the bytes. Free `*text` even after
 * a failure. */
bool text_read(const char *path, const char *encoding, struct text *text);
bool text_decode(const char *name, const void *bytes, size_t size, const char *encoding,
                 struct text *text);
void text_free(struct text *text);

/* Fills the empty `*text`, taking what is not UTF-8 as Windows-1252, and gives the first such line.
 */
bool decode_utf8(const char *bytes, size_t size, struct text *text, size_t *first_stray);

/* Reads a file or a pipe, as it is, into the empty `*text`. */
bool read_bytes(const char *path, size_t limit, const char *advice, struct text *text);

/* What to call a path in a message. */
const char *file_name(const char *path);

/* The length of the UTF-8 character that starts `bytes`; 0 if they are not one. */
size_t character_length(const char *bytes, size_t size);

bool is_utf8(const char *bytes, size_t size);

/* The line, from 1, that holds the byte at `offset`. */
size_t text_line(const struct text *text, size_t offset);

/* Past any white space and comment lines. */
const char *skip_comments(const char *text);

/* The length of the #, % or // that makes `line` a comment, or 0. */
size_t comment_mark(const char *line);

#endif
