/* The model's struct, which no other folder sees. */
#ifndef DPP_MODEL_GIBBS_PRIVATE_H
#define DPP_MODEL_GIBBS_PRIVATE_H

#include "gibbs/density.h"
#include "gibbs/fluid.h"
#include "gibbs/learn.h"
#include "model/gibbs/gibbs.h"

/* What the model is beside its host. None of it has a unit. */
struct traits {
    double peak;     /* the host's highest intensity over that at a typical point, after the map */
    double jacobian; /* J at a typical point */
    double fraction_used;
    struct lesson lesson;
    struct fluid fluid;
};

struct gibbs {
    struct model base;
    struct model *host;
    struct habitat habitat;
    struct traits traits;
};

static inline const struct gibbs *as_gibbs(const struct model *model)
{
    return (const struct gibbs *)model;
}

/* The spacing at a typical point, in the data's units. */
static inline double typical_spacing(const struct gibbs *self)
{
    return spacing_at(self->habitat.typical * self->traits.jacobian, self->habitat.dimension);
}

/* It borrows the host. */
struct habitat dpp_gibbs_habitat(const struct model *host, double peak);

/* It retains the host, and copies the traits. */
cdpp_status dpp_gibbs_create(const struct model *host, const struct traits *traits,
                             struct model **model);

/* How hard to work for a score. */
struct effort {
    double error, steps; /* as in a density_request */
};

/* Adds to `scores`, given what was seen unless its window is NULL. */
cdpp_status dpp_gibbs_add_scores(const struct gibbs *self, struct pattern seen,
                                 struct patterns patterns, struct effort effort, cdpp_rng *rng,
                                 const struct job *job, struct noisy *scores);

/* The operations that other files provide. */
cdpp_status dpp_gibbs_estimates(const struct model *model, struct arena *arena,
                                cdpp_estimates *table);
cdpp_status dpp_gibbs_score(const struct model *model, struct patterns patterns,
                            const struct job *job, struct arena *scratch, double *scores,
                            bool *exact);
cdpp_status dpp_gibbs_score_given(const struct model *model, const struct observation *observation,
                                  struct patterns patterns, const struct job *job,
                                  struct arena *scratch, double *scores, bool *exact);
cdpp_status dpp_gibbs_score_roughly(const struct model *model,
                                    const struct observation *observation, struct patterns patterns,
                                    const struct job *job, struct arena *scratch, double *scores,
                                    double *errors);
cdpp_status dpp_gibbs_sampler(const struct model *model, struct site site, const struct job *job,
                              struct sampler **sampler);
cdpp_status dpp_gibbs_sampler_given(const struct model *model,
                                    const struct observation *observation, const struct job *job,
                                    struct sampler **sampler);
cdpp_status dpp_gibbs_intensity_given(const struct model *model, const struct pattern *seen,
                                      const double *points, size_t count, const struct job *job,
                                      struct arena *scratch, double *values);
extern const struct interval_operations dpp_gibbs_intervals;
void dpp_gibbs_write(const struct model *model, struct writer *writer);
cdpp_status dpp_gibbs_read(struct reader *reader, const cdpp_window *window,
                           const cdpp_options *options, struct model **model);

#endif
