#include "read/gzip.h"

#include "base/memory.h"
#include "read/bounds.h"

#include <stdlib.h>
#include <zlib.h>

enum {
    BLOCK = 1 << 16,
    GZIP_WRAPPER = 16 /* added to the window's bits */
};

bool is_gzip(const struct text *raw)
{
    return raw->size >= 2 && raw->bytes[0] == '\x1F' && raw->bytes[1] == '\x8B';
}

/* A file may be several members, as cat and bgzip make it, and a tape pads it with zeros.
 * Whatever else follows a member is left unread. */
static int next_member(z_stream *stream)
{
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    struct text rest = {.bytes = (char *)stream->next_in, .size = stream->avail_in};
    return is_gzip(&rest) ? inflateReset(stream) : Z_STREAM_END;
}

/* Unpacks into `bytes`; or, if that is NULL, only counts. It stops once the count passes `limit`.
 */
static bool unpack(const struct text *raw, size_t limit, char *bytes, size_t *size)
{
    z_stream stream = {.next_in = (Bytef *)raw->bytes, .avail_in = (uInt)raw->size};
    Bytef block[BLOCK];
    int status = inflateInit2(&stream, MAX_WBITS + GZIP_WRAPPER);
    for (*size = 0; status == Z_OK && *size <= limit; *size += BLOCK - stream.avail_out) {
        stream.next_out = bytes ? (Bytef *)bytes + *size : block;
        stream.avail_out = BLOCK;
        status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_STREAM_END)
            status = next_member(&stream);
    }
    bool sound = status == Z_OK || status == Z_STREAM_END ||
                 fail("%s is gzipped, and is %s: copy it again", raw->name,
                      status == Z_BUF_ERROR ? "cut short" : "damaged");
    if (bytes && status == Z_STREAM_END && stream.avail_in > 0)
        warn_user("%s has %u byte%s after its gzipped data, which were left out: if they are rows, "
                  "add them to the unpacked file",
                  raw->name, stream.avail_in, plural(stream.avail_in));
    inflateEnd(&stream);
    return sound;
}

/* Counting first means that a small file which unpacks without end takes no memory. */
bool gunzip(struct text *raw, size_t limit, const char *advice)
{
    size_t size;
    if (!unpack(raw, limit, NULL, &size))
        return false;
    if (size > limit)
        return fail("%s unpacks to more than the limit of %zu MiB: %s", raw->name, limit / MIB,
                    advice);
    char *bytes = allocate(size + BLOCK, 1);
    bool unpacked = unpack(raw, limit, bytes, &size);
    free(raw->bytes);
    *raw = (struct text){raw->name, bytes, size};
    return unpacked;
}
