#include "model/model.h"

#include "model/rkhs/fit.h"
#include "model/stationary/model.h"

/* Each kind's operations. Its index is also its code in a saved model. */
static const struct model_operations *const kinds[CDPP_MODEL_FAMILY + 1] = {
    [CDPP_MODEL_POISSON] = &dpp_stationary_operations,
    [CDPP_MODEL_STATIONARY] = &dpp_stationary_operations,
    [CDPP_MODEL_RKHS] = &dpp_rkhs_operations,
    [CDPP_MODEL_FAMILY] = &dpp_stationary_operations,
};

void *dpp_model_create(size_t size, const struct model_operations *operations, cdpp_model kind,
                       const cdpp_window *window)
{
    struct model *model = dpp_arena_object(size);
    if (!model)
        return NULL;
    atomic_init(&model->holders, 1);
    model->operations = operations;
    model->window = dpp_window_share(window);
    model->kind = kind;
    model->trend = CDPP_TREND_NONE;
    return model;
}

struct model *dpp_model_share(const struct model *model)
{
    struct model *shared = (struct model *)model; /* only the count changes */
    atomic_fetch_add(&shared->holders, 1);
    return shared;
}

void dpp_model_free(struct model *model)
{
    if (!model || atomic_fetch_sub(&model->holders, 1) > 1)
        return;
    if (model->operations->release)
        model->operations->release(model);
    cdpp_window_free(model->window);
    dpp_arena_free(&model->arena);
}

void dpp_model_write(const struct model *model, struct writer *writer)
{
    dpp_write_integer(writer, model->kind);
    dpp_window_write(model->window, writer);
    model->operations->write(model, writer);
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
    return dpp_read_expect(reader, (size_t)(*model)->kind == kind, "it is not the model it names");
}
