#include "model/rkhs/validation.h"

#include "fredholm/determinant.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/rkhs/calibration.h"
#include "solver/objective.h"

#include <math.h>

/* A fold is fitted only far enough to tell settings apart. */
static const struct stopping fold_stopping = {.tolerance = 0.05, .max_iterations = 50};

static cdpp_status gather_training(struct validation *validation, size_t index)
{
    const struct design *design = validation->design;
    struct matrix *patterns = NEW(&validation->arena, struct matrix, design->pattern_count);
    TRY(validation->arena.status);
    size_t count = 0, points = 0, all_count = 0, all_points = 0;
    for (size_t l = 0; l < design->pattern_count; l++) {
        if (l % validation->period == index)
            continue;
        if (points < DPP_TRAINING_POINTS) {
            patterns[count++] = design->patterns[l];
            points += design->patterns[l].rows;
        }
        all_count++;
        all_points += design->patterns[l].rows;
    }
    struct fold *fold = &validation->folds[index];
    fold->problem = problem_of(design, 0, design->ridge);
    fold->problem.patterns = patterns;
    fold->problem.pattern_count = count;
    /* Having seen no point does not make one impossible. */
    fold->mean_count = fmax((double)all_points, 0.5) / (double)all_count;
    fold->eigenvalues.values = NEW(&validation->arena, double, design->rotation.rows);
    return validation->arena.status;
}

cdpp_status dpp_validation_start(const struct design *design, size_t fold_count,
                                 struct validation *validation)
{
    size_t period = dpp_fold_count(design->pattern_count);
    *validation = (struct validation){
        .design = design, .period = period, .fold_count = min_size(fold_count, period)};
    struct problem whole = problem_of(design, 0, 0);
    double *next = NEW(&validation->arena, double, dpp_problem_total(&whole));
    validation->eigenvalues = NEW(&validation->arena, double *, design->pattern_count);
    TRY(validation->arena.status);
    for (size_t l = 0; l < design->pattern_count; next += design->patterns[l++].rows)
        validation->eigenvalues[l] = next;
    for (size_t index = 0; index < validation->fold_count; index++)
        TRY(gather_training(validation, index));
    return CDPP_OK;
}

void dpp_validation_free(struct validation *validation)
{
    for (size_t index = 0; index < DPP_MOST_FOLDS; index++)
        dpp_solution_free(&validation->folds[index].solution);
    dpp_arena_free(&validation->arena);
}

/* The eigenvalues of Y Y^T, one for each row of Y, through the smaller of Y Y^T and Y^T Y. */
static cdpp_status gram_eigenvalues(struct matrix y, struct arena *arena, double *values)
{
    size_t order = min_size(y.rows, y.columns);
    struct matrix gram = dpp_matrix_new(arena, order, order);
    struct eigen_work work = dpp_eigen_work(arena, order);
    TRY(arena->status);
    dpp_multiply_self(1, y, y.rows == order ? PLAIN : TRANSPOSED, 0, gram);
    TRY(dpp_eigenvalues(gram, values, work));
    for (size_t i = 0; i < y.rows; i++)
        values[i] = i < order ? fmax(values[i], 0) : 0;
    return CDPP_OK;
}

static cdpp_status measure_pattern(struct matrix features, struct matrix factor,
                                   struct arena *arena, double *eigenvalues)
{
    struct matrix y = dpp_matrix_new(arena, features.rows, factor.columns);
    TRY(arena->status);
    dpp_multiply(1, features, PLAIN, factor, PLAIN, 0, y);
    return gram_eigenvalues(y, arena, eigenvalues);
}

/* The eigenvalues of L, which are those of W^T D W. */
static cdpp_status measure_window(const struct design *design, struct fold *fold,
                                  struct arena *arena)
{
    struct matrix factor = fold->solution.factor, weighted = dpp_matrix_clone(arena, factor),
                  inner = dpp_matrix_new(arena, factor.columns, factor.columns);
    struct eigen_work work = dpp_eigen_work(arena, factor.columns);
    double *values = (double *)fold->eigenvalues.values;
    TRY(arena->status);
    if (design->unseen_moments.data)
        dpp_multiply(1, design->unseen_moments, PLAIN, factor, PLAIN, 0, weighted);
    else
        dpp_matrix_scale_rows(weighted, design->moments);
    dpp_multiply(1, factor, TRANSPOSED, weighted, PLAIN, 0, inner);
    TRY(dpp_eigenvalues(inner, values, work));
    fold->eigenvalues.count = factor.columns;
    for (size_t j = 0; j < factor.columns; j++)
        values[j] = fmax(values[j], 0);
    return CDPP_OK;
}

struct measuring {
    const struct validation *validation;
    size_t fold;
};

static cdpp_status measure_held_out(void *context, size_t index, size_t worker,
                                    const struct job *job)
{
    (void)worker, (void)job;
    const struct measuring *measuring = context;
    const struct validation *validation = measuring->validation;
    size_t l = measuring->fold + index * validation->period;
    struct arena arena = {0};
    return dpp_arena_finish(&arena,
                            measure_pattern(validation->design->patterns[l],
                                            validation->folds[measuring->fold].solution.factor,
                                            &arena, validation->eigenvalues[l]));
}

/* A fold with nothing to train on keeps its zero eigenvalues, and so predicts a Poisson process. */
static cdpp_status run_fold(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    struct validation *validation = context;
    struct fold *fold = &validation->folds[index];
    if (dpp_problem_total(&fold->problem) == 0)
        return CDPP_OK;
    TRY(dpp_solve_roughly(&fold->problem, fold_stopping, job, &fold->solution));
    struct arena arena = {0};
    TRY(dpp_arena_finish(&arena, measure_window(validation->design, fold, &arena)));
    size_t beyond = validation->design->pattern_count - index;
    struct measuring measuring = {validation, index};
    return dpp_job_for(job, NULL, (beyond + validation->period - 1) / validation->period,
                       measure_held_out, &measuring);
}

double dpp_validation_score(const struct validation *validation, double fraction, double *scores)
{
    const struct design *design = validation->design;
    double sum = 0, count = 0;
    for (size_t index = 0; index < validation->fold_count; index++) {
        struct numbers spectrum = validation->folds[index].eigenvalues;
        struct calibration calibration =
            dpp_calibrate(spectrum, validation->folds[index].mean_count, fraction);
        double normaliser =
            dpp_fredholm_log_determinant(spectrum.values, spectrum.count, calibration.scale) +
            calibration.background;
        for (size_t l = index; l < design->pattern_count; l += validation->period) {
            struct numbers own = {validation->eigenvalues[l], design->patterns[l].rows};
            double score = dpp_calibrated_log_janossy(own, calibration) - normaliser;
            if (scores)
                scores[l] = score;
            sum += score;
            count++;
        }
    }
    return sum / count;
}

/* A golden-section search: with the eigenvalues known, a score costs next to nothing. */
static struct outcome best_fraction(const struct validation *validation)
{
    const double golden = 0.3819660112501051;
    double near = DPP_LEAST_BACKGROUND, far = 1 - DPP_LEAST_BACKGROUND;
    struct outcome best = {.fraction = near + golden * (far - near)};
    best.score = dpp_validation_score(validation, best.fraction, NULL);
    while (fabs(far - near) > 1e-3) {
        double fraction = best.fraction + golden * (far - best.fraction);
        double score = dpp_validation_score(validation, fraction, NULL);
        if (score > best.score) {
            near = best.fraction;
            best = (struct outcome){fraction, score};
        } else {
            far = near;
            near = fraction;
        }
    }
    return best;
}

cdpp_status dpp_validation_run(struct validation *validation, double lambda, const struct job *job,
                               struct outcome *outcome)
{
    struct job quiet = *job;
    quiet.quiet = true;
    for (size_t index = 0; index < validation->fold_count; index++)
        validation->folds[index].problem.lambda = lambda;
    /* Folds run side by side while that keeps the threads busy. The rest take turns, and each
     * spreads its own patterns over the threads. */
    size_t workers = dpp_job_workers(job, validation->fold_count);
    size_t together = validation->fold_count / workers * workers;
    TRY(dpp_job_for(&quiet, NULL, together, run_fold, validation));
    for (size_t index = together; index < validation->fold_count; index++)
        TRY(run_fold(validation, index, 0, &quiet));
    *outcome = best_fraction(validation);
    return CDPP_OK;
}
