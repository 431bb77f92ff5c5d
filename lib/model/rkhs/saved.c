/* The model's part of a saved fit. Its layout, in docs/reference/format.md, never changes. */
#include "model/rkhs/private.h"

#include <math.h>

static void write_matrix(struct writer *writer, struct matrix m)
{
    dpp_write_doubles(writer, m.data, m.rows * m.columns);
}

void dpp_rkhs_write(const struct model *model, struct writer *writer)
{
    const struct rkhs *rkhs = as_rkhs(model);
    dpp_write_integer(writer, rkhs->kernel.type);
    dpp_write_integer(writer, rkhs->kernel.bandwidth_count);
    dpp_write_doubles(writer, rkhs->kernel.bandwidths, rkhs->kernel.bandwidth_count);
    dpp_write_integer(writer, rkhs->centres.rows);
    dpp_write_integer(writer, rkhs->factor.columns);
    dpp_write_integer(writer, rkhs->tuning.rows);

    write_matrix(writer, rkhs->centres);
    write_matrix(writer, rkhs->factor);
    dpp_write_doubles(writer, rkhs->eigenvalues, rkhs->factor.columns);
    dpp_write_doubles(writer, rkhs->operator_eigenvalues, rkhs->factor.columns);
    dpp_write_double(writer, rkhs->background);

    const struct rkhs_origin *origin = &rkhs->origin;
    const double numbers[] = {origin->lambda,   origin->scale,    origin->trace, origin->optimality,
                              origin->residual, origin->supremum, origin->top};
    dpp_write_doubles(writer, numbers, COUNT_OF(numbers));
    write_matrix(writer, rkhs->tuning);
    if (writer->version >= 4)
        dpp_write_integer(writer, rkhs->approximate);
}

static cdpp_status read_kernel(struct reader *reader, size_t dimension, const cdpp_options *options,
                               struct kernel *kernel)
{
    *kernel =
        (struct kernel){.type = (cdpp_kernel_type)dpp_read_integer(reader, CDPP_KERNEL_CALLBACK)};
    kernel->bandwidth_count = dpp_read_integer(reader, dimension);
    TRY(dpp_read_expect(reader,
                        kernel->bandwidth_count == 1 || kernel->bandwidth_count == dimension,
                        "the number of bandwidths is wrong"));
    dpp_read_finite(reader, kernel->bandwidths, kernel->bandwidth_count);
    for (size_t k = 0; k < kernel->bandwidth_count; k++)
        TRY(dpp_read_expect(reader, dpp_bandwidth_is_valid(kernel->bandwidths[k]),
                            "a bandwidth is not above zero"));
    if (kernel->type != CDPP_KERNEL_CALLBACK)
        return CDPP_OK;

    const struct kernel *given = &dpp_options_or_defaults(options)->kernel;
    if (given->type != CDPP_KERNEL_CALLBACK)
        return FAIL(CDPP_ERROR_CALLBACK, "this model was fitted with a kernel callback: set the "
                                         "same kernel in the options to load it");
    kernel->callback = given->callback;
    kernel->user = given->user;
    return CDPP_OK;
}

static void read_matrix(struct reader *reader, struct matrix m)
{
    dpp_read_finite(reader, m.data, m.rows * m.columns);
}

static void read_spectrum(struct reader *reader, double *values, size_t count)
{
    dpp_read_finite(reader, values, count);
    for (size_t j = 0; j < count; j++)
        dpp_read_expect(reader, values[j] >= (j + 1 < count ? values[j + 1] : 0),
                        "the eigenvalues are negative or out of order");
}

static double read_size(struct reader *reader)
{
    double value = 0;
    dpp_read_finite(reader, &value, 1);
    dpp_read_expect(reader, value >= 0, "a parameter is negative");
    return value;
}

static void read_origin(struct reader *reader, struct rkhs_origin *origin)
{
    origin->lambda = read_size(reader);
    origin->scale = read_size(reader);
    origin->trace = read_size(reader);
    origin->optimality = read_size(reader);
    origin->residual = read_size(reader);
    origin->supremum = read_size(reader);
    origin->top = read_size(reader);
    dpp_read_expect(reader,
                    origin->lambda > 0 && origin->top > 0 && origin->top <= origin->supremum &&
                        origin->supremum < 1e300,
                    "lambda or the size of the kernel is out of range");
}

cdpp_status dpp_rkhs_read(struct reader *reader, const cdpp_window *window,
                          const cdpp_options *options, struct model **model)
{
    struct kernel kernel;
    TRY(read_kernel(reader, window->dimension, options, &kernel));
    size_t centres = dpp_read_count(reader, window->dimension * sizeof(double));
    size_t rank = dpp_read_count(reader, centres * sizeof(double));
    size_t tuning_rows = dpp_read_count(reader, DPP_TUNING_COLUMNS * sizeof(double));
    TRY(dpp_read_expect(reader, rank >= 1 && rank <= centres, "the rank is out of range"));
    TRY(dpp_rkhs_create(window, &kernel, centres, rank, tuning_rows, model));

    struct rkhs *rkhs = (struct rkhs *)*model;
    read_matrix(reader, rkhs->centres);
    read_matrix(reader, rkhs->factor);
    read_spectrum(reader, rkhs->eigenvalues, rank);
    read_spectrum(reader, rkhs->operator_eigenvalues, rank);
    rkhs->background = read_size(reader);
    dpp_read_expect(reader, isfinite(rkhs->background * window->volume),
                    "the background overflows");
    read_origin(reader, &rkhs->origin);
    read_matrix(reader, rkhs->tuning);
    /* Older formats do not say. Their nodes were random above three dimensions, unless given. */
    rkhs->approximate = reader->version >= 4 ? dpp_read_integer(reader, 1) : window->dimension > 3;
    return reader->status;
}
