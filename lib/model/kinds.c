#include "model/kinds.h"

#include "model/gibbs/gibbs.h"
#include "model/replicates/replicates.h"
#include "model/rkhs/rkhs.h"
#include "model/stationary/stationary.h"

/* An index is also the kind's code in a saved model. */
static const struct model_kind *const kinds[] = {
    [CDPP_MODEL_POISSON] = &dpp_poisson_kind, [CDPP_MODEL_STATIONARY] = &dpp_stationary_kind,
    [CDPP_MODEL_RKHS] = &dpp_rkhs_kind,       [CDPP_MODEL_FAMILY] = &dpp_family_kind,
    [CDPP_MODEL_GIBBS] = &dpp_gibbs_kind,
};

const struct model_kind *dpp_model_kind(cdpp_model kind)
{
    return (size_t)kind < COUNT_OF(kinds) ? kinds[kind] : NULL;
}

void dpp_model_write(const struct model *model, struct writer *writer)
{
    dpp_write_integer(writer, model->kind);
    dpp_window_write(model->window, writer);
    model->operations->write(model, writer);
    if (writer->version >= 2)
        dpp_replicates_write(model, writer);
}

cdpp_status dpp_model_read(struct reader *reader, const cdpp_options *options, struct model **model)
{
    size_t kind = dpp_read_integer(reader, COUNT_OF(kinds) - 1);
    if (!kinds[kind])
        return dpp_read_expect(reader, false, "it names no model");

    cdpp_window *window = NULL;
    TRY(dpp_window_read(reader, &window));
    cdpp_status status = kinds[kind]->read(reader, window, options, model);
    cdpp_window_free(window);
    TRY(status);
    TRY(dpp_read_expect(reader, (size_t)(*model)->kind == kind, "it is not the model it names"));
    return reader->version >= 2 ? dpp_replicates_read(reader, model) : CDPP_OK;
}
