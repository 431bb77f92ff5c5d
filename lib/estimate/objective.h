/* What a search minimises, over the variables of a spectrum and then the amplitudes of a map's
 * modes:
 *
 *     F = (the spectrum's penalty + the map's - the log-likelihood) / N.
 *
 * It is per point, so that one Hessian serves for any part of the data. Against a subsample the
 * map's penalty weighs as if that were all the data, or the map would follow its noise. */
#ifndef DPP_ESTIMATE_OBJECTIVE_H
#define DPP_ESTIMATE_OBJECTIVE_H

#include "estimate/form.h"
#include "estimate/prior.h"

struct interaction_problem {
    struct patterns patterns;
    const double *relative; /* as for dpp_tile */
    const struct spectrum_form *form;
    struct process process; /* its trend, and the map to start from */
    bool holds_map;         /* that map is no variable */
};

/* The log-likelihood at one place, scaled up to all the points, and its gradient. */
struct evaluation {
    bool known;
    double x[DPP_MAX_VARIABLES], value, gradient[DPP_MAX_VARIABLES];
};

struct interaction_objective {
    struct interaction_problem problem;
    const struct job *job;
    double points;
    size_t load;        /* as in pattern/separation.h */
    bool rough;         /* on small tiles */
    bool roams;         /* one tiling must serve every spectrum */
    struct modes modes; /* none without a map, or where it is held */
    struct prior prior;

    struct arena arena; /* of the tiling, which is made for `problem.process` */
    struct discretisation discretisation;
    struct tiling tiling;
    struct composite composite;
    double offset;
    double tail_level; /* the highest p s above the cut that it was made for */

    struct levels levels; /* these three are as last evaluated */
    struct map map;
    struct evaluation last;
};

/* With no tiling yet. The caller frees `objective->arena` afterwards, even on failure. */
cdpp_status dpp_interaction_start(const struct interaction_problem *problem, const struct job *job,
                                  struct arena *arena, struct interaction_objective *objective);

/* Makes the tiling for the spectrum and the map at x. */
cdpp_status dpp_interaction_tile(struct interaction_objective *objective, const double *x);

/* Uses only one in so many of its batches. */
void dpp_interaction_stride(struct interaction_objective *objective, size_t stride);

/* Fills `objective->last`, unless that is already for x. */
cdpp_status dpp_interaction_likelihood(struct interaction_objective *objective, const double *x);

/* F, as a dpp_objective whose context is the objective. */
cdpp_status dpp_interaction_evaluate(void *context, const double *x, double *value,
                                     double *gradient);

/* The log-likelihood of the points in use, as a function of the map near x, which was the last to
 * be evaluated. It borrows x, and fills the other two. */
struct quadratic dpp_interaction_quadratic(const struct interaction_objective *objective,
                                           const double *x, double *slopes,
                                           struct matrix information);

/* Whether the last evaluation lay too far from what the tiling was made for. */
bool dpp_interaction_is_stale(void *objective);

struct limits {
    double lower[DPP_MAX_VARIABLES], constraint[DPP_MAX_VARIABLES];
};

/* A problem in which only the feasible region is set. It borrows `limits`, which it fills. */
struct constrained_problem dpp_interaction_region(const struct interaction_objective *objective,
                                                  struct limits *limits);

/* The map at x. False if it might fold. */
bool dpp_interaction_map(const struct interaction_objective *objective, const double *x,
                         struct map *map);

/* Shrinks the map's amplitudes until it cannot. */
void dpp_interaction_tame(const struct interaction_objective *objective, double *x);

/* The process at x, which was the last to be evaluated, with the intensity that makes it expect as
 * many points as there are. */
cdpp_status dpp_interaction_process(const struct interaction_objective *objective, const double *x,
                                    bool rough, struct process *process);

#endif
