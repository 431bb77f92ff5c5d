#include "support/covariates.h"

#include <string.h>

/* The length of the character that starts a text: 0 unless it is well-formed UTF-8, as RFC 3629
 * has it, and no control character. */
static size_t printable_length(const unsigned char *text)
{
    static const uint32_t least[] = {0, 0x20, 0xa0, 0x800, 0x10000};
    size_t length = *text < 0x80 ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    uint32_t code = length == 1 ? *text : *text & 0xffU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool is_surrogate = code >= 0xd800 && code < 0xe000;
    return code >= least[length] && code != 0x7f && code <= 0x10ffff && !is_surrogate ? length : 0;
}

static cdpp_status check_name(const struct covariates *covariates, const char *name)
{
    size_t size = strlen(name);
    if (size == 0 || size >= DPP_LAYER_NAME_SIZE)
        return FAIL(CDPP_ERROR_ARGUMENT, "a covariate's name has %zu bytes, and must have 1 to %d",
                    size, DPP_LAYER_NAME_SIZE - 1);
    for (size_t at = 0, length = 0; at < size; at += length) {
        length = printable_length((const unsigned char *)name + at);
        if (length == 0)
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "a covariate's name must be printable UTF-8, and byte %zu is not", at + 1);
    }
    for (size_t j = 0; j < covariates->count; j++)
        if (strcmp(covariates->layers[j]->name, name) == 0)
            return FAIL(CDPP_ERROR_ARGUMENT, "two covariates are named \"%s\": rename one", name);
    return CDPP_OK;
}

cdpp_status dpp_covariates_add(struct covariates *covariates, const char *name,
                               const cdpp_raster *raster, bool as_offset)
{
    if (covariates->count == DPP_MAX_COVARIATES)
        return FAIL(CDPP_ERROR_LIMIT, "a trend has at most %d covariates", DPP_MAX_COVARIATES);
    TRY(check_name(covariates, name));
    struct layer *layer = dpp_arena_object(sizeof *layer);
    if (!layer)
        return CDPP_ERROR_MEMORY;
    atomic_init(&layer->holders, 1);
    layer->raster = dpp_raster_retain(raster);
    layer->is_offset = as_offset;
    memcpy(layer->name, name, strlen(name) + 1);
    covariates->layers[covariates->count++] = layer;
    return CDPP_OK;
}

void dpp_covariates_retain(const struct covariates *covariates)
{
    for (size_t j = 0; j < layer_count(covariates); j++)
        atomic_fetch_add(&covariates->layers[j]->holders, 1);
}

void dpp_covariates_release(struct covariates *covariates)
{
    for (size_t j = 0; j < layer_count(covariates); j++) {
        struct layer *layer = covariates->layers[j];
        if (atomic_fetch_sub(&layer->holders, 1) == 1) {
            cdpp_raster_free(layer->raster);
            dpp_arena_free(&layer->arena);
        }
    }
    *covariates = (struct covariates){0};
}

void dpp_covariates_write(const struct covariates *covariates, struct writer *writer)
{
    dpp_write_integer(writer, layer_count(covariates));
    for (size_t j = 0; j < layer_count(covariates); j++) {
        dpp_write_string(writer, covariates->layers[j]->name);
        if (writer->version >= 3)
            dpp_write_integer(writer, is_offset(covariates, j));
        dpp_raster_write(covariates->layers[j]->raster, writer);
    }
}

cdpp_status dpp_covariates_read(struct reader *reader, size_t dimension,
                                struct covariates *covariates)
{
    *covariates = (struct covariates){0};
    for (size_t count = dpp_read_integer(reader, DPP_MAX_COVARIATES); count > 0; count--) {
        char name[DPP_LAYER_NAME_SIZE];
        cdpp_raster *raster;
        dpp_read_string(reader, name, sizeof name);
        TRY(dpp_read_expect(reader, reader->status || check_name(covariates, name) == CDPP_OK,
                            "a covariate's name is wrong"));
        bool as_offset = reader->version >= 3 && dpp_read_integer(reader, 1);
        TRY(dpp_raster_read(reader, dimension, &raster));
        cdpp_status status = dpp_covariates_add(covariates, name, raster, as_offset);
        cdpp_raster_free(raster);
        TRY(status);
    }
    return reader->status;
}
