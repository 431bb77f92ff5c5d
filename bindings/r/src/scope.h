/* The handles of one call from R.
 *
 * R raises an error by longjmp. That is safe here because it only happens between calls of the
 * library, never inside one, and because with_scope frees the handles however its body ends. */
#ifndef SCOPE_H
#define SCOPE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include <cdpp/cdpp.h>

#include <stdbool.h>

struct scope {
    SEXP request; /* a named list */

    /* An interrupt or an error, such as a time limit, that R raised while the library ran. */
    SEXP jump;
    bool has_jump;

    int blas_threads; /* what to restore; 0 for nothing */

    cdpp_options *options;
    cdpp_kernel *kernel;
    cdpp_raster *raster;
    cdpp_window *window;
    cdpp_dataset *dataset, *seen, *drawn;
    cdpp_likelihood_fit *fit, *made;
    cdpp_correlation_fit *correlation;
    cdpp_sampler *sampler;
    cdpp_rng *rng;
    cdpp_residuals *residuals;
    cdpp_bootstrap *bootstrap;
    cdpp_inference *inference;
    cdpp_envelope *envelope;
    cdpp_comparison *comparison;
};

typedef SEXP operation(struct scope *);

/* Runs `body` with options through which R can cancel. */
SEXP with_scope(operation *body, SEXP request);

/* Resumes the jump that cancelled a call, or else turns a failure into an R error. */
void check(struct scope *scope, cdpp_status status);

#endif
