/* A family's fit with a free shape, against those with a held one. */
#ifndef HARNESS_SHAPES_H
#define HARNESS_SHAPES_H

#include "harness/fits.h"
#include "harness/models.h"

/* NaN leaves the shape free. */
static inline double likelihood_at_shape(const cdpp_dataset *data, cdpp_family family, double shape)
{
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    options.threads = 1;
    ck_ok(cdpp_options_set_family(&options, family));
    ck_ok(cdpp_options_set_shape(&options, shape));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    double value = cdpp_likelihood_fit_log_likelihood(fit);
    cdpp_likelihood_fit_free(fit);
    return value;
}

/* The most log-likelihood that some held shape has beyond the free one's. */
static inline double loss_by_freeing_shape(const cdpp_dataset *data, cdpp_family family)
{
    static const double shapes[] = {0.5, 2, 10, 50};
    double loose = likelihood_at_shape(data, family, NAN), best = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        best = fmax(best, likelihood_at_shape(data, family, shapes[i]));
    return best - loose;
}

#endif
