/* The model as bytes, laid out in docs/reference/format.md. */
#include "model/gibbs/private.h"

#include "model/kinds.h"

enum {
    FIRST_VERSION = 4
};

/* No fit comes near this in any number that it saves. */
static const double absurd = 1e12;

void dpp_gibbs_write(const struct model *model, struct writer *writer)
{
    const struct gibbs *self = as_gibbs(model);
    const struct traits *t = &self->traits;
    dpp_write_integer(writer, self->host->kind);
    self->host->operations->write(self->host, writer);
    dpp_write_doubles(
        writer,
        (double[]){t->peak, t->jacobian, t->fraction_used, t->fluid.dispersion, t->fluid.lifetime},
        5);
    dpp_write_doubles(writer, t->lesson.law.potential.weights, DPP_TERMS);
    dpp_write_doubles(writer, t->lesson.law.virials, 2);
    dpp_write_doubles(writer, t->fluid.cavity, DPP_SHELLS);
    for (size_t k = 0; k < DPP_TERMS; k++)
        dpp_write_doubles(writer, t->lesson.quadratic.hessian[k], DPP_TERMS);
    dpp_write_doubles(writer, t->lesson.quadratic.pull, DPP_TERMS);
}

static void read_between(struct reader *reader, double *values, size_t count, double low,
                         double high)
{
    dpp_read_finite(reader, values, count);
    for (size_t i = 0; i < count; i++)
        dpp_read_expect(reader, values[i] >= low && values[i] <= high,
                        "its potential is out of range");
}

static cdpp_status read_traits(struct reader *reader, const struct model *host, struct traits *t)
{
    double weights[DPP_TERMS];
    read_between(reader, &t->peak, 1, 1, host->trend == CDPP_TREND_NONE ? 1 : DPP_HIGHEST_PEAK);
    read_between(reader, &t->jacobian, 1, 1 / absurd, absurd);
    read_between(reader, &t->fraction_used, 1, 0, 1);
    read_between(reader, &t->fluid.dispersion, 1, 0, 1);
    read_between(reader, &t->fluid.lifetime, 1, 0, absurd);
    read_between(reader, weights, DPP_TERMS, 0, DPP_HIGHEST_WEIGHT);
    read_between(reader, t->lesson.law.virials, 2, -2 * DPP_HIGHEST_WEIGHT, 2 * DPP_HIGHEST_WEIGHT);
    read_between(reader, t->fluid.cavity, DPP_SHELLS, 0, DPP_HIGHEST_CAVITY);
    for (size_t k = 0; k < DPP_TERMS; k++)
        read_between(reader, t->lesson.quadratic.hessian[k], DPP_TERMS, -absurd, absurd);
    read_between(reader, t->lesson.quadratic.pull, DPP_TERMS, -absurd, absurd);
    TRY(reader->status);
    dpp_potential_set(&t->lesson.law.potential, host->window->dimension, weights);
    return CDPP_OK;
}

cdpp_status dpp_gibbs_read(struct reader *reader, const cdpp_window *window,
                           const cdpp_options *options, struct model **model)
{
    cdpp_model kind = (cdpp_model)dpp_read_integer(reader, CDPP_MODEL_STATIONARY);
    TRY(dpp_read_expect(reader,
                        kind != CDPP_MODEL_AUTO && reader->version >= FIRST_VERSION &&
                            window->dimension <= 3,
                        "it names no model"));
    struct model *host = NULL;
    struct traits traits = {0};
    cdpp_status status = dpp_model_kind(kind)->read(reader, window, options, &host);
    if (status == CDPP_OK)
        status = dpp_read_expect(reader, host->kind == kind, "it is not the model it names");
    if (status == CDPP_OK)
        status = read_traits(reader, host, &traits);
    if (status == CDPP_OK)
        status = dpp_gibbs_create(host, &traits, model);
    dpp_model_free(host);
    return status;
}
