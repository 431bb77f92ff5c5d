/* From the bytes of a file to clean text. */
#include "base/memory.h"
#include "read/foreign.h"
#include "read/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define UTF8_MARK "\xEF\xBB\xBF"

struct signature {
    const char *bytes;
    size_t size;
    const char *meaning;
};

static const struct signature marks[] = {{BYTES("\xFF\xFE\0\0"), "UTF-32LE"},
                                         {BYTES("\0\0\xFE\xFF"), "UTF-32BE"},
                                         {BYTES("\xFF\xFE"), "UTF-16LE"},
                                         {BYTES("\xFE\xFF"), "UTF-16BE"},
                                         {0}};

static const char *recognise(const struct signature *known, const char *bytes, size_t size)
{
    while (known->bytes && (size < known->size || memcmp(bytes, known->bytes, known->size) != 0))
        known++;
    return known->meaning;
}

/* Without its mark, UTF-16 shows by the zero byte in each digit and separator. */
static const char *unmarked_utf16(const char *bytes, size_t size)
{
    size_t zeros[2] = {0}, seen = size < 4096 ? size : 4096;
    for (size_t i = 0; i < seen; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] > seen / 4 && zeros[0] <= seen / 32)
        return "UTF-16LE";
    return zeros[0] > seen / 4 && zeros[1] <= seen / 32 ? "UTF-16BE" : NULL;
}

static void append(struct text *text, size_t *capacity, const char *bytes, size_t size)
{
    text->bytes = reserve(text->bytes, capacity, text->size + size + 1, 1);
    memcpy(text->bytes + text->size, bytes, size);
    text->size += size;
    text->bytes[text->size] = '\0';
}

static bool open_converter(const char *encoding, iconv_t *converter)
{
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1 ||
           fail("the encoding \"%s\" is not known: iconv --list names those that are", encoding);
}

/* Whether all of the bytes were characters. Those before a fault are appended. */
static bool append_converted(struct text *text, size_t *capacity, iconv_t converter,
                             const char *bytes, size_t size)
{
    char block[4096], *in = (char *)bytes;
    bool valid = true;
    while (valid && size > 0) {
        char *out = block;
        size_t room = sizeof block;
        valid = iconv(converter, &in, &size, &out, &room) != (size_t)-1 || errno == E2BIG;
        if (valid && size == 0) /* some encodings hold a letter back, in case an accent follows */
            iconv(converter, NULL, NULL, &out, &room);
        append(text, capacity, block, sizeof block - room);
    }
    return valid;
}

static bool decode_as(const char *encoding, const char *bytes, size_t size, struct text *text)
{
    iconv_t converter;
    if (!open_converter(encoding, &converter))
        return false;
    size_t capacity = 0;
    append(text, &capacity, "", 0);
    bool valid = append_converted(text, &capacity, converter, bytes, size);
    iconv_close(converter);
    return valid || fail("%s, line %zu: this is not %s text; the file is cut short, or needs "
                         "another --encoding",
                         text->name, text_line(text, text->size), encoding);
}

static size_t valid_prefix(const char *bytes, size_t size)
{
    size_t at = 0, length = 1;
    for (; at < size && length > 0; at += length)
        length = (unsigned char)bytes[at] < 0x80 ? 1 : character_length(bytes + at, size - at);
    return at;
}

bool is_utf8(const char *bytes, size_t size)
{
    return valid_prefix(bytes, size) == size;
}

/* Digits and separators are the same in every Windows code page, so reading stray bytes as the
 * commonest one can misspell a label but cannot move a point. */
bool decode_utf8(const char *bytes, size_t size, struct text *text, size_t *first_stray)
{
    size_t capacity = 0, at = valid_prefix(bytes, size);
    append(text, &capacity, bytes, at);
    if (at == size)
        return true;
    *first_stray = text_line(text, at);

    iconv_t converter;
    if (!open_converter("WINDOWS-1252", &converter))
        return false;
    while (at < size) {
        /* Five bytes have no letter there, and become the control characters of their number. */
        if (!append_converted(text, &capacity, converter, bytes + at, 1))
            append(text, &capacity, (char[]){'\xC2', bytes[at]}, 2);
        size_t valid = valid_prefix(bytes + at + 1, size - at - 1);
        append(text, &capacity, bytes + at + 1, valid);
        at += 1 + valid;
    }
    iconv_close(converter);
    return true;
}

static bool is_binary(const struct text *text)
{
    size_t controls = 0, seen = text->size < 4096 ? text->size : 4096;
    for (size_t i = 0; i < seen; i++)
        controls += text->bytes[i] > 0 && text->bytes[i] < '\t';
    return controls > 2 + seen / 200;
}

/* Unifies line ends, and removes byte-order marks, Markdown's code fences and the Ctrl-Z that ends
 * a DOS file. NULs become spaces; returns the line of the first, or 0. */
static size_t tidy(struct text *text)
{
    char *out = text->bytes;
    size_t line = 1, first_nul = 0;
    for (const char *in = out, *end = in + text->size; in < end;) {
        if (*in == UTF8_MARK[0] && strncmp(in, BYTES(UTF8_MARK)) == 0) {
            in += strlen(UTF8_MARK);
        } else if (*in == '`' && (out == text->bytes || out[-1] == '\n') &&
                   strncmp(in, BYTES("```")) == 0) {
            in += strcspn(in, "\r\n");
        } else if (*in == '\r' || *in == '\n') {
            in += in[0] == '\r' && in[1] == '\n' ? 2 : 1;
            *out++ = '\n';
            line++;
        } else if (*in == '\0' || (*in == '\x1A' && in + 1 == end)) {
            first_nul = first_nul || *in ? first_nul : line;
            in++;
            *out++ = ' ';
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
    text->size = (size_t)(out - text->bytes);
    return first_nul;
}

bool text_decode(const char *name, const void *bytes, size_t size, const char *encoding,
                 struct text *text)
{
    *text = (struct text){.name = name};
    const char *kind = foreign_form(bytes, size);
    if (kind)
        return fail("%s is %s", name, kind);

    /* A mark outranks --encoding, which may be meant for another of the files. */
    if (recognise(marks, bytes, size))
        encoding = recognise(marks, bytes, size);
    else if (size >= strlen(UTF8_MARK) && memcmp(bytes, BYTES(UTF8_MARK)) == 0)
        encoding = NULL;
    else if (!encoding)
        encoding = unmarked_utf16(bytes, size);

    size_t stray = 0;
    if (!(encoding ? decode_as(encoding, bytes, size, text)
                   : decode_utf8(bytes, size, text, &stray)))
        return false;
    if (is_binary(text))
        return fail("%s is not text: give a table, WKT, GeoJSON, a .shp, a GeoPackage or xlsx",
                    name);
    if (stray)
        warn_user("%s, line %zu: text that is not UTF-8 was read as Windows-1252; if names or "
                  "labels look wrong, give --encoding",
                  name, stray);
    size_t nul = tidy(text);
    if (nul)
        warn_user("%s, line %zu: zero bytes were read as spaces; is the file damaged?", name, nul);
    return true;
}
