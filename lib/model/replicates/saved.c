/* The intensities as bytes, laid out in docs/reference/format.md. */
#include "model/replicates/private.h"

void dpp_replicates_write(const struct model *model, struct writer *writer)
{
    struct numbers relative =
        model->operations->parameter(model, CDPP_PARAMETER_RELATIVE_INTENSITIES);
    dpp_write_integer(writer, relative.count);
    if (relative.count == 0)
        return;
    dpp_write_doubles(writer, relative.values, relative.count);
    dpp_write_double(writer, replicates_of(model)->spread);
}

static cdpp_status read_around(struct reader *reader, size_t count, const struct model *inner,
                               struct arena *scratch, struct model **model)
{
    const double *relative = dpp_read_array(reader, scratch, count, 1);
    double spread = dpp_read_double(reader);
    TRY(reader->status);
    bool valid =
        spread >= 0 && spread <= DPP_WIDEST_SPREAD && dpp_model_offers(inner, OFFER_STATIONARITY);
    for (size_t i = 0; i < count; i++)
        valid &= relative[i] >= 0;
    TRY(dpp_read_expect(reader, valid, "its patterns' intensities are out of range"));
    return dpp_replicates_create(inner, spread, (struct numbers){relative, count}, model);
}

cdpp_status dpp_replicates_read(struct reader *reader, struct model **model)
{
    size_t count = dpp_read_count(reader, sizeof(double));
    if (count == 0)
        return reader->status;
    struct model *inner = *model;
    struct arena scratch = {0};
    *model = NULL;
    cdpp_status status = read_around(reader, count, inner, &scratch, model);
    dpp_model_free(inner);
    return dpp_arena_finish(&scratch, status);
}
