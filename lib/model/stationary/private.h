/* The model's struct, which no other folder sees. */
#ifndef DPP_MODEL_STATIONARY_PRIVATE_H
#define DPP_MODEL_STATIONARY_PRIVATE_H

#include "model/stationary/stationary.h"

struct stationary {
    struct model base;
    struct process process;
    struct {
        bool alpha, shape, intensity;
    } held; /* by the fit of a family, and so by a refit */

    /* Parameters that are lent out in another form than the process holds them in. */
    double intensity, family;
    double trend[1 + DPP_MAX_COVARIATES];
    const char *term_names[DPP_MAX_COVARIATES];
};

static inline const struct process *process_of(const struct model *model)
{
    return &((const struct stationary *)model)->process;
}

/* Its family, with the parameters that were held. */
struct family_choice dpp_stationary_family(const struct stationary *self);

/* The operations that other files provide. */
void dpp_stationary_write(const struct model *model, struct writer *writer);
cdpp_status dpp_stationary_read(struct reader *reader, const cdpp_window *window,
                                const cdpp_options *options, struct model **model);
cdpp_status dpp_poisson_fit(struct fit_request request, const struct job *job,
                            struct report *report, struct model **model);
cdpp_status dpp_stationary_fit(struct fit_request request, const struct job *job,
                               struct report *report, struct model **model);
cdpp_status dpp_family_fit(struct fit_request request, const struct job *job, struct report *report,
                           struct model **model);
cdpp_status dpp_stationary_estimates(const struct model *model, struct arena *arena,
                                     cdpp_estimates *estimates);
extern const struct interval_operations dpp_stationary_intervals;
cdpp_status dpp_stationary_sampler(const struct model *model, struct site site,
                                   const struct job *job, struct sampler **sampler);
cdpp_status dpp_stationary_sampler_given(const struct model *model,
                                         const struct observation *observation,
                                         const struct job *job, struct sampler **sampler);
cdpp_status dpp_stationary_refit(const struct model *model, struct fit_request request,
                                 const struct job *job, struct report *report,
                                 struct model **refitted);

#endif
