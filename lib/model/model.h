/* What every model can do. A new model is a table of these operations, and a line in kinds.c.
 *
 * Arguments arrive checked, and in the data's own units. A model never changes once it is made. */
#ifndef DPP_MODEL_MODEL_H
#define DPP_MODEL_MODEL_H

#include "model/report.h"
#include "pattern/observation.h"
#include "support/job.h"

/* The first member of every model, which dpp_model_create allocates whole. */
struct model {
    struct arena arena;
    atomic_size_t holders;
    const struct model_operations *operations;
    cdpp_window *window;
    cdpp_model kind;
    cdpp_trend trend;
    const char *const *term_names; /* of CDPP_PARAMETER_TREND, after the intercept */
    cdpp_geometry geometry;
    bool homogeneous; /* its intensity is the same everywhere */
    bool calls_back;  /* evaluating it runs the caller's code */

    /* On fewer patterns than this, a fit's intensity follows the points themselves, and says
     * nothing of where independent points would lie. */
    size_t least_replicates;
};

struct expansion;

/* Each is documented where the public header exposes it. `scratch` is freed by the caller. Those
 * marked optional may be NULL. */
struct model_operations {
    /* Optional: releases what the model holds outside its arena. */
    void (*release)(struct model *model);

    /* With a count of 0 for one that it does not have. */
    struct numbers (*parameter)(const struct model *model, cdpp_parameter parameter);

    void (*write)(const struct model *model, struct writer *writer);

    /* As a kind's `fit`, to other patterns, holding fixed whatever was chosen for this model: its
     * trend's terms, say, or its bandwidth. It is called only on a model that was fitted. */
    cdpp_status (*refit)(const struct model *model, struct patterns patterns, const struct job *job,
                         struct report *report, struct model **refitted);

    /* Optional, and reached through dpp_model_estimates and dpp_model_errors. Without them, the
     * moments of the count give both. */
    cdpp_status (*estimates)(const struct model *model, struct arena *arena,
                             cdpp_estimates *estimates);
    cdpp_status (*errors)(const struct model *model, struct patterns patterns,
                          const struct job *job, struct arena *scratch, cdpp_estimates *estimates);

    /* Optional: the model of one pattern in `window`, at `factor` times the intensity, with its
     * repulsion shrunk to match. */
    cdpp_status (*denser)(const struct model *model, double factor, const cdpp_window *window,
                          struct model **denser);

    /* Optional, for a model whose patterns each have an intensity of their own: the factor, above
     * zero, for a pattern that was seen, and a random one for a new pattern. */
    cdpp_status (*own_intensity)(const struct model *model, const struct pattern *pattern,
                                 double *factor);
    double (*draw_intensity)(const struct model *model, cdpp_rng *rng);
    /* Likewise: the model to condition, at the intensity that a seen part makes most likely. */
    cdpp_status (*given_count)(const struct model *model, const struct pattern *seen,
                               struct model **likely);

    /* The likelihood */
    cdpp_status (*score)(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact);
    cdpp_status (*likelihood_kernel)(const struct model *model, struct pairs pairs,
                                     struct arena *scratch, double *values);
    cdpp_status (*log_determinant)(const struct model *model, const struct job *job,
                                   struct arena *scratch, double *value);
    /* Optional */
    cdpp_status (*log_determinant_bound)(const struct model *model, size_t nodes, double delta,
                                         struct arena *scratch, double *c_n, double *bound);

    /* Optional: the model for another gamma, or for the quadrature of the job's options. Only the
     * operations below are called on it. */
    cdpp_status (*correlate)(const struct model *model, double gamma, const struct job *job,
                             struct arena *scratch, struct model **correlated);

    /* The correlation kernel */
    cdpp_status (*correlation_kernel)(const struct model *model, struct pairs pairs,
                                      struct arena *scratch, double *values);
    cdpp_status (*intensity)(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values);
    /* The values may lie in `scratch`. */
    cdpp_status (*eigenvalues)(const struct model *model, struct arena *scratch,
                               struct numbers *eigenvalues);
    cdpp_status (*expected_count)(const struct model *model, struct arena *scratch, double *value);
    cdpp_status (*count_variance)(const struct model *model, struct arena *scratch, double *value);
    /* Optional */
    cdpp_status (*nodes_needed)(const struct model *model, double epsilon, double delta,
                                struct arena *scratch, double *nodes);

    /* Fills a zeroed expansion, for the sampler. Its arrays may lie in `arena`. */
    cdpp_status (*expansion)(const struct model *model, struct arena *arena,
                             struct expansion *expansion);

    /* Optional: conditioning. The first may give any value at a point of the seen region. The
     * second's patterns have the target as their window, and hold only points of the rest. */
    cdpp_status (*intensity_given)(const struct model *model, const struct pattern *seen,
                                   const double *points, size_t count, const struct job *job,
                                   struct arena *scratch, double *values);
    cdpp_status (*score_given)(const struct model *model, const struct observation *observation,
                               struct patterns patterns, const struct job *job,
                               struct arena *scratch, double *scores, bool *exact);
    /* Optional, for a model that expands in eigenfunctions: the model of the rest, in a `window`
     * that holds it. Its functions are orthogonal on the rest, and mean nothing elsewhere. */
    cdpp_status (*condition)(const struct model *model, const struct observation *observation,
                             const cdpp_window *window, const struct job *job,
                             struct arena *scratch, struct model **conditioned);

    /* Optional, for a stationary model that is seen through a map. Either array may be NULL. */
    void (*map)(const struct model *model, const double *point, double *image, double *derivative);

    /* Optional: the first for a stationary model, even through a map, and the second where the
     * correlation depends on distance alone. */
    double (*spectral_density)(const struct model *model, double frequency);
    double (*pair_correlation)(const struct model *model, double distance);
};

/* How models of one cdpp_model come to be. Like every function that makes a model, these may leave
 * one in `*model` when they fail, and the caller frees that. */
struct model_kind {
    /* Optional: fits as the job's options say, to at least one point. */
    cdpp_status (*fit)(struct patterns patterns, const struct job *job, struct report *report,
                       struct model **model);
    /* Reads what the model's `write` wrote. */
    cdpp_status (*read)(struct reader *reader, const cdpp_window *window,
                        const cdpp_options *options, struct model **model);
};

/* A zeroed model of `size` bytes, with one holder and no trend. NULL if memory runs out. */
void *dpp_model_create(size_t size, const struct model_operations *operations, cdpp_model kind,
                       const cdpp_window *window);

/* Another hold on the model, to be given up with dpp_model_free. */
struct model *dpp_model_retain(const struct model *model);
void dpp_model_free(struct model *model);

/* Fills an empty table, in `arena`, with the model's values alone. It is cheap, and a refit has the
 * rows of its original in the same order. */
cdpp_status dpp_model_estimates(const struct model *model, struct arena *arena,
                                cdpp_estimates *estimates);

/* Adds to that table the standard errors and Wald intervals that are valid, for a model that was
 * fitted to those patterns. */
cdpp_status dpp_model_errors(const struct model *model, struct patterns patterns,
                             const struct job *job, cdpp_estimates *estimates);

/* The model at a pattern's own intensity, or another hold on it if its patterns share one. */
cdpp_status dpp_model_for_pattern(const struct model *model, const struct pattern *pattern,
                                  struct model **own);

/* False for a Poisson process, whose spectral density is zero even at its peak. */
static inline bool model_interacts(const struct model *model)
{
    return !model->operations->spectral_density ||
           model->operations->spectral_density(model, 0) > 0;
}

/* Cross-validation holds out pattern i in fold i % dpp_fold_count(), in every model alike. */
static inline size_t dpp_fold_count(size_t patterns)
{
    return min_size(patterns, 5);
}

#endif
