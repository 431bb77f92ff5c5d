#include "scope.h"

#include <setjmp.h>

/* Other BLAS libraries lack it. */
extern __attribute__((weak)) void openblas_set_num_threads(int threads);

struct call {
    operation *body;
    struct scope scope;
};

static SEXP look_for_interrupt(void *unused)
{
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

static void stop_jump(void *landing, Rboolean jumps)
{
    if (jumps)
        longjmp(*(jmp_buf *)landing, 1);
}

/* R's jump must not pass through the library's frames. It is held here until the library has
 * returned, and then goes on to whichever handler it was meant for. */
static int is_cancelled(void *data)
{
    struct scope *scope = data;
    jmp_buf landing;
    if (scope->has_jump)
        return 1;
    if (setjmp(landing) == 0)
        R_UnwindProtect(look_for_interrupt, NULL, stop_jump, &landing, scope->jump);
    else
        scope->has_jump = true;
    return scope->has_jump;
}

static void raise_error(cdpp_status status)
{
    SEXP message = PROTECT(Rf_ScalarString(Rf_mkCharCE(cdpp_last_error(), CE_UTF8))),
         name = PROTECT(Rf_mkString(cdpp_status_name(status))),
         package = PROTECT(Rf_mkString("cdpp")), space = PROTECT(R_FindNamespace(package));
    Rf_eval(PROTECT(Rf_lang3(Rf_install("raise_error"), message, name)), space);
    UNPROTECT(5);
}

void check(struct scope *scope, cdpp_status status)
{
    if (scope->has_jump)
        R_ContinueUnwind(scope->jump);
    if (status != CDPP_OK)
        raise_error(status);
}

/* The library's matrices are too small to gain from BLAS's threads, which also keep its own off. */
static void use_one_blas_thread(struct scope *scope)
{
    if (openblas_set_num_threads && cdpp_blas_threads() > 1) {
        scope->blas_threads = (int)cdpp_blas_threads();
        openblas_set_num_threads(1);
    }
}

static SEXP run(void *data)
{
    struct call *call = data;
    struct scope *scope = &call->scope;
    use_one_blas_thread(scope);
    check(scope, cdpp_options_create(&scope->options));
    check(scope, cdpp_options_set_cancel(scope->options, is_cancelled, scope));
    return call->body(scope);
}

static void finish(void *data)
{
    struct scope *scope = data;
    if (scope->blas_threads > 0)
        openblas_set_num_threads(scope->blas_threads);
    cdpp_options_free(scope->options);
    cdpp_kernel_free(scope->kernel);
    cdpp_raster_free(scope->raster);
    cdpp_window_free(scope->window);
    cdpp_dataset_free(scope->dataset);
    cdpp_dataset_free(scope->seen);
    cdpp_dataset_free(scope->drawn);
    cdpp_likelihood_fit_free(scope->fit);
    cdpp_likelihood_fit_free(scope->made);
    cdpp_correlation_fit_free(scope->correlation);
    cdpp_sampler_free(scope->sampler);
    cdpp_rng_free(scope->rng);
    cdpp_residuals_free(scope->residuals);
    cdpp_bootstrap_free(scope->bootstrap);
    cdpp_inference_free(scope->inference);
    cdpp_envelope_free(scope->envelope);
    cdpp_comparison_free(scope->comparison);
}

SEXP with_scope(operation *body, SEXP request)
{
    struct call call = {body, {.request = request, .jump = PROTECT(R_MakeUnwindCont())}};
    SEXP result = R_ExecWithCleanup(run, &call, finish, &call.scope);
    UNPROTECT(1);
    return result;
}
