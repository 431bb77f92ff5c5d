/* A fit as bytes. */
#include "fit/format.h"

#include "fit/handles.h"
#include "model/kinds.h"

#include <inttypes.h>
#include <math.h>

/* "\x89CDPP\r\n\x1a": as in PNG's, the odd bytes catch a transfer that took the file for text. */
static const uint64_t signature = 0x1a0a0d5050444389U;

uint32_t dpp_checksum(const unsigned char *bytes, size_t size)
{
    uint32_t table[256];
    for (uint32_t i = 0; i < COUNT_OF(table); i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320U : 0);
    }
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++)
        sum = sum >> 8 ^ table[(sum ^ bytes[i]) & 0xff];
    return ~sum;
}

static void write_fit(const cdpp_likelihood_fit *fit, size_t size, struct writer *writer)
{
    writer->version = fit->loaded_version ? fit->loaded_version : DPP_FORMAT_VERSION;
    dpp_write_integer(writer, signature);
    dpp_write_integer(writer, writer->version);
    dpp_write_integer(writer, size);
    dpp_model_write(fit->model, writer);
    dpp_report_write(&fit->report, writer);
    if (writer->version >= 4) {
        dpp_write_double(writer, fit->fingerprint.volume);
        dpp_write_doubles(writer, fit->fingerprint.sums, COUNT_OF(fit->fingerprint.sums));
    }
    dpp_write_integer(writer, writer->bytes ? dpp_checksum(writer->bytes, writer->size) : 0);
}

size_t cdpp_likelihood_fit_saved_size(const cdpp_likelihood_fit *fit)
{
    struct writer counter = {0};
    if (fit)
        write_fit(fit, 0, &counter);
    return counter.size;
}

cdpp_status cdpp_likelihood_fit_save_bytes(const cdpp_likelihood_fit *fit, void *bytes,
                                           size_t capacity)
{
    REQUIRE(fit);
    REQUIRE(bytes);
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    if (capacity < size)
        return FAIL(CDPP_ERROR_ARGUMENT, "the fit takes %zu bytes, and there is room for %zu", size,
                    capacity);
    write_fit(fit, size, &(struct writer){.bytes = bytes});
    return CDPP_OK;
}

/* The version comes before the checksum, since a later format may be summed another way. */
cdpp_status dpp_read_header(const unsigned char *bytes, size_t available, size_t *size)
{
    struct reader reader = {.bytes = bytes, .remaining = available};
    if (dpp_read_word(&reader) != signature)
        return FAIL(CDPP_ERROR_FORMAT, "this is not a saved cdpp model");
    uint64_t version = dpp_read_word(&reader);
    if (version > DPP_FORMAT_VERSION)
        return FAIL(CDPP_ERROR_FORMAT,
                    "the model has format version %" PRIu64 ", newer than the version %d that this "
                    "libcdpp reads: upgrade libcdpp",
                    version, DPP_FORMAT_VERSION);
    *size = dpp_read_integer(&reader, PTRDIFF_MAX);
    return dpp_read_expect(&reader, version > 0 && *size >= DPP_HEADER_SIZE + DPP_CHECKSUM_SIZE,
                           "its header is wrong");
}

static cdpp_status check_frame(const unsigned char *bytes, size_t size)
{
    size_t stated;
    TRY(dpp_read_header(bytes, size, &stated));
    if (size != stated)
        return FAIL(CDPP_ERROR_FORMAT,
                    "the saved model is damaged: it is %s than the %zu bytes that it should have",
                    size < stated ? "shorter" : "longer", stated);
    size_t summed = size - DPP_CHECKSUM_SIZE;
    struct reader end = {.bytes = bytes + summed, .remaining = DPP_CHECKSUM_SIZE};
    return dpp_read_expect(&end, dpp_read_word(&end) == dpp_checksum(bytes, summed),
                           "its checksum is wrong");
}

/* Format 1 holds no estimates, but the model gives their values. A Poisson fit's objective is its
 * likelihood, with no penalty. The model opens even if a callback fails meanwhile. */
static cdpp_status complete_first_format(const struct model *model, struct report *report)
{
    if (!model->interacts) {
        report->log_likelihood = -report->objective * (double)report->pattern_count;
        report->df =
            fmax((double)model->operations->parameter(model, CDPP_PARAMETER_TREND).count, 1);
    }
    cdpp_status status = model->operations->estimates(model, &report->arena, &report->estimates);
    return status == CDPP_ERROR_MEMORY ? status : CDPP_OK;
}

static cdpp_status read_fit(struct reader *reader, const cdpp_options *options,
                            cdpp_likelihood_fit *fit)
{
    TRY(dpp_model_read(reader, options, &fit->model));
    TRY(dpp_report_read(reader, &fit->report));
    if (reader->version >= 4) {
        fit->fingerprint.volume = dpp_read_double(reader);
        for (size_t i = 0; i < COUNT_OF(fit->fingerprint.sums); i++)
            fit->fingerprint.sums[i] = dpp_read_double(reader);
    }
    TRY(dpp_read_expect(reader, reader->remaining == 0, "bytes are left over"));
    return reader->version == 1 ? complete_first_format(fit->model, &fit->report) : CDPP_OK;
}

cdpp_status cdpp_likelihood_fit_load_bytes(const void *bytes, size_t size,
                                           const cdpp_options *options, cdpp_likelihood_fit **fit)
{
    REQUIRE_OUTPUT(fit);
    if (size > 0)
        REQUIRE(bytes);
    TRY(check_frame(bytes, size));
    cdpp_likelihood_fit *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct reader body = {.bytes = bytes, .remaining = size - DPP_CHECKSUM_SIZE};
    dpp_read_word(&body); /* the signature */
    made->loaded_version = body.version = dpp_read_word(&body);
    dpp_read_word(&body); /* the size */
    return dpp_fit_deliver(read_fit(&body, dpp_options_or_defaults(options), made), made, fit);
}
