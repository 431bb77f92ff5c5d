/* The public kernel. */
#include "kernel/kernel.h"

#include "support/check.h"

struct cdpp_kernel {
    struct arena arena;
    struct kernel kernel;
};

static cdpp_status create(struct kernel wanted, const double *bandwidths, cdpp_kernel **kernel)
{
    for (size_t k = 0; k < wanted.bandwidth_count; k++) {
        TRY(dpp_check_positive("the bandwidth sigma", bandwidths[k]));
        if (!dpp_bandwidth_is_valid(bandwidths[k]))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "the bandwidth sigma is %g, too small to divide by: change the units",
                        bandwidths[k]);
        wanted.bandwidths[k] = bandwidths[k];
    }
    *kernel = dpp_arena_object(sizeof **kernel);
    if (!*kernel)
        return CDPP_ERROR_MEMORY;
    (*kernel)->kernel = wanted;
    return CDPP_OK;
}

cdpp_status cdpp_kernel_create(cdpp_kernel_type type, const double *bandwidths, size_t count,
                               cdpp_kernel **kernel)
{
    REQUIRE_OUTPUT(kernel);
    REQUIRE(bandwidths);
    if ((unsigned)type > CDPP_KERNEL_MATERN52)
        return FAIL(CDPP_ERROR_ARGUMENT, "kernel type %d is not built in: choose from 0 to %d",
                    (int)type, CDPP_KERNEL_MATERN52);
    if (count < 1 || count > DPP_MAX_DIMENSION)
        return FAIL(CDPP_ERROR_ARGUMENT, "there are %zu bandwidths, and must be from 1 to %d",
                    count, DPP_MAX_DIMENSION);
    return create((struct kernel){.type = type, .bandwidth_count = count}, bandwidths, kernel);
}

cdpp_status cdpp_kernel_create_callback(cdpp_kernel_callback callback, void *user, double bandwidth,
                                        cdpp_kernel **kernel)
{
    REQUIRE_OUTPUT(kernel);
    REQUIRE(callback);
    struct kernel wanted = {
        .type = CDPP_KERNEL_CALLBACK, .bandwidth_count = 1, .callback = callback, .user = user};
    return create(wanted, &bandwidth, kernel);
}

void cdpp_kernel_free(cdpp_kernel *kernel)
{
    if (kernel)
        dpp_arena_free(&kernel->arena);
}

cdpp_status cdpp_kernel_evaluate(const cdpp_kernel *kernel, size_t dimension, const double *x,
                                 size_t x_count, const double *y, size_t y_count, double *values)
{
    REQUIRE(kernel);
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_kernel_check(&kernel->kernel, dimension));
    TRY(dpp_check_array("values", values, x_count, y_count));
    TRY(dpp_check_finite("x", x, x_count, dimension));
    TRY(dpp_check_finite("y", y, y_count, dimension));
    return dpp_kernel_block(&kernel->kernel, (struct point_list){x, x_count, dimension},
                            (struct point_list){y, y_count, dimension},
                            matrix_over(values, x_count, y_count));
}

cdpp_status cdpp_options_set_kernel(cdpp_options *options, const cdpp_kernel *kernel)
{
    REQUIRE(options);
    options->kernel = kernel ? kernel->kernel : dpp_options_or_defaults(NULL)->kernel;
    return CDPP_OK;
}
