/* What a model is: a core of operations that all have, and a few tables that one may also offer.
 * A new model is a folder that fills them in, and a line in kinds.c.
 *
 * Arguments arrive checked, and in the data's own units. The caller frees `scratch`. A model never
 * changes once it is made. An operation that makes a model or a sampler may leave one behind when
 * it fails, and the caller, who passes a NULL, frees that. */
#ifndef DPP_MODEL_MODEL_H
#define DPP_MODEL_MODEL_H

#include "map/map.h"
#include "model/report.h"
#include "model/sampler.h"
#include "pattern/observation.h"
#include "profile/inquiry.h"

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
    const struct map *map; /* through which it is stationary; NULL if it needs none */
    bool interacts;        /* false for a Poisson process */
    bool homogeneous;      /* its intensity is the same everywhere */
    bool calls_back;       /* evaluating it runs the caller's code */

    /* The model of a typical pattern, whose kernels and curves are lent out. It is the model
     * itself, unless that wraps another. */
    const struct model *typical;

    /* Where a draw costs more than in proportion to its points, and tiles may stand for a window:
     * the intensity of the points that cost so. Otherwise 0. */
    double tiling_intensity;

    /* On fewer patterns than this, a fit's intensity follows the points themselves, and says
     * nothing of where independent points would lie. */
    size_t least_replicates;
};

/* What to fit, with what has been decided about it. */
struct fit_request {
    struct patterns patterns;
    bool separate;              /* each pattern has its own intensity, and none is empty */
    const char *no_interaction; /* why a choice among models must pass over interaction; or NULL */
};

/* Each is documented where the public header exposes it. */
struct model_operations {
    const char *name; /* for a refusal: "a Gibbs model" */

    /* With a count of 0 for one that it does not have. */
    struct numbers (*parameter)(const struct model *model, cdpp_parameter parameter);

    /* Fills an empty table, in `arena`, with the values alone. It is cheap, and a refit has the
     * rows of its original in the same order. */
    cdpp_status (*estimates)(const struct model *model, struct arena *arena,
                             cdpp_estimates *estimates);

    cdpp_status (*intensity)(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values);
    cdpp_status (*pair_correlation)(const struct model *model, struct pairs pairs,
                                    struct arena *scratch, double *values);
    cdpp_status (*expected_count)(const struct model *model, struct arena *scratch, double *value);
    cdpp_status (*count_variance)(const struct model *model, struct arena *scratch, double *value);

    cdpp_status (*score)(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact);
    cdpp_status (*sampler)(const struct model *model, struct site site, const struct job *job,
                           struct sampler **sampler);

    /* As a kind's `fit`, to other patterns, holding fixed whatever was chosen for this model: its
     * trend's terms, say, or its bandwidth. It is called only on a model that was fitted. */
    cdpp_status (*refit)(const struct model *model, struct fit_request request,
                         const struct job *job, struct report *report, struct model **refitted);

    void (*write)(const struct model *model, struct writer *writer);

    /* The rest may be NULL. This one releases what the model holds outside its arena. */
    void (*release)(struct model *model);

    const struct kernel_operations *kernels;
    const struct stationary_operations *stationary;
    const struct conditional_operations *conditional;
    const struct interval_operations *intervals;
    const struct paper_operations *paper;
    const struct gibbs_operations *gibbs;
    const struct wrapper_operations *wrapper;
};

/* Of a determinantal model. */
struct kernel_operations {
    cdpp_status (*likelihood)(const struct model *model, struct pairs pairs, struct arena *scratch,
                              double *values);
    cdpp_status (*correlation)(const struct model *model, struct pairs pairs, struct arena *scratch,
                               double *values);
    cdpp_status (*log_determinant)(const struct model *model, const struct job *job,
                                   struct arena *scratch, double *value);
    /* The values may lie in `scratch`. */
    cdpp_status (*eigenvalues)(const struct model *model, const struct job *job,
                               struct arena *scratch, struct numbers *eigenvalues);
    /* Only if the model is stationary too. */
    double (*spectral_density)(const struct model *model, double frequency);
};

/* Of a model that is the same in every place and direction, before its trend and its map. */
struct stationary_operations {
    double (*pair_correlation)(const struct model *model, double distance); /* after the map */

    /* The model in `window` at `factor` times the intensity, with its repulsion shrunk to match. */
    cdpp_status (*denser)(const struct model *model, double factor, const cdpp_window *window,
                          struct model **denser);
};

/* Given all the points of a region. */
struct conditional_operations {
    /* It may give any value at a point of the seen region. */
    cdpp_status (*intensity)(const struct model *model, const struct pattern *seen,
                             const double *points, size_t count, const struct job *job,
                             struct arena *scratch, double *values);
    /* The patterns have the target as their window, and hold only points of the rest. */
    cdpp_status (*score)(const struct model *model, const struct observation *observation,
                         struct patterns patterns, const struct job *job, struct arena *scratch,
                         double *scores, bool *exact);
    /* The rest has some volume, and outlives the sampler. Draws may reach beyond it. */
    cdpp_status (*sampler)(const struct model *model, const struct observation *observation,
                           const struct job *job, struct sampler **sampler);
};

/* How sure a fit is, from the patterns that it was fitted to. */
struct interval_operations {
    /* Adds to the model's table the standard errors and Wald intervals that formulas give. */
    cdpp_status (*errors)(const struct model *model, struct fit_request request,
                          const struct job *job, struct arena *scratch, cdpp_estimates *estimates);
    /* Gives every row of that table an interval. What it tells the inquiry lies in `arena`. */
    cdpp_status (*intervals)(const struct model *model, struct inquiry *inquiry,
                             const struct job *job, struct arena *arena, cdpp_estimates *estimates);
    /* For the pair correlation. It lies in `arena`, and borrows nothing. */
    cdpp_status (*band)(const struct model *model, struct inquiry *inquiry, const struct job *job,
                        struct arena *arena, struct curve_band *band);
};

/* What Fanuel and Bardenet derive for their own estimator. */
struct paper_operations {
    /* The model for another gamma, or for the quadrature of the job's options. It has no
     * likelihood. */
    cdpp_status (*correlate)(const struct model *model, double gamma, const struct job *job,
                             struct arena *scratch, struct model **correlated);
    void (*log_determinant_bound)(const struct model *model, size_t nodes, double delta,
                                  double *c_n, double *bound);
    double (*nodes_needed)(const struct model *model, double epsilon, double delta);
};

/* Of a model with a pair potential, whose scores come from Markov chains. */
struct gibbs_operations {
    double (*potential)(const struct model *model, double distance);

    /* As the other two scores, given nothing if `observation` is NULL. Unless `errors` is NULL, it
     * gets the Monte Carlo error of each. */
    cdpp_status (*score)(const struct model *model, const struct observation *observation,
                         struct patterns patterns, const struct job *job, struct arena *scratch,
                         double *scores, double *errors);
};

/* Patterns that come from one model, which has `factor` times the typical intensity. */
struct cohort {
    const struct model *model;
    struct patterns patterns;
    double factor;
};

typedef cdpp_status (*dpp_cohort_visitor)(void *context, struct cohort cohort);

/* Of a model that gives each pattern a model of its own. */
struct wrapper_operations {
    cdpp_status (*for_pattern)(const struct model *model, const struct pattern *pattern,
                               dpp_cohort_visitor visit, void *context);
};

/* How models of one cdpp_model come to be. */
struct model_kind {
    /* Fits as the job's options say, to at least one point. */
    cdpp_status (*fit)(struct fit_request request, const struct job *job, struct report *report,
                       struct model **model);
    /* Reads what the model's `write` wrote. */
    cdpp_status (*read)(struct reader *reader, const cdpp_window *window,
                        const cdpp_options *options, struct model **model);
};

/* A zeroed model of `size` bytes that interacts, with one holder and no trend. NULL if memory runs
 * out. */
void *dpp_model_create(size_t size, const struct model_operations *operations, cdpp_model kind,
                       const cdpp_window *window);

/* Describes a new model's intensity as that of another, which it will hold. */
void dpp_model_take_intensity(struct model *model, const struct model *other);

/* Another hold on the model, to be given up with dpp_model_free. */
struct model *dpp_model_retain(const struct model *model);
void dpp_model_free(struct model *model);

/* The optional tables that callers may need. They are those of the typical model. */
enum offer {
    OFFER_KERNELS,
    OFFER_STATIONARITY,
    OFFER_CONDITIONING,
    OFFER_INTERVALS,
    OFFER_PAPER,
    OFFER_POTENTIAL
};

bool dpp_model_offers(const struct model *model, enum offer offer);

/* CDPP_ERROR_UNSUPPORTED unless it does: "a Gibbs model has no `wanted`, since ...". */
cdpp_status dpp_model_require(const struct model *model, enum offer offer, const char *wanted);

/* Visits all the patterns, in order, each with the model that it comes from. That model lasts only
 * for the visit, unless it is retained. */
cdpp_status dpp_model_visit(const struct model *model, struct patterns patterns,
                            dpp_cohort_visitor visit, void *context);

/* Any model's scores, given nothing if `observation` is NULL, each with its Monte Carlo error. */
cdpp_status dpp_model_score(const struct model *model, const struct observation *observation,
                            struct patterns patterns, const struct job *job, struct arena *scratch,
                            double *scores, double *errors, bool *exact);

/* The model's intensity. It borrows the model. */
struct field dpp_model_intensity(const struct model *model);

/* The operation `pair_correlation` of any model with kernels. */
cdpp_status dpp_pair_correlation_from_kernel(const struct model *model, struct pairs pairs,
                                             struct arena *scratch, double *values);

/* Cross-validation holds out pattern i in fold i % dpp_fold_count(), in every model alike. */
static inline size_t dpp_fold_count(size_t patterns)
{
    return min_size(patterns, 5);
}

#endif
