#include "linalg/runtime.h"

#include <cdpp/library.h>

/* Weak, because a system may put OpenBLAS behind the generic libblas after this library is built.
 */
extern char *openblas_get_config(void) __attribute__((weak));
extern char *openblas_get_corename(void) __attribute__((weak));
extern int openblas_get_num_threads(void) __attribute__((weak));

const char *cdpp_blas_name(void)
{
    return openblas_get_config ? openblas_get_config() : "generic";
}

const char *cdpp_blas_kernels(void)
{
    return openblas_get_corename ? openblas_get_corename() : "unknown";
}

size_t cdpp_blas_threads(void)
{
    return openblas_get_num_threads ? (size_t)openblas_get_num_threads() : 1;
}

struct job dpp_job_start(const cdpp_options *options, bool calls_back)
{
    options = dpp_options_or_defaults(options);
    bool alone = calls_back || cdpp_blas_threads() > 1;
    return (struct job){.options = options,
                        .threads = alone ? 1 : dpp_available_threads(options->threads)};
}
