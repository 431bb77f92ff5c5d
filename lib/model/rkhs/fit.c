#include "model/rkhs/rkhs.h"

#include "fredholm/determinant.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/rkhs/calibration.h"
#include "model/rkhs/moments.h"
#include "model/rkhs/tuning.h"
#include "model/rkhs/validation.h"

#include <math.h>
#include <string.h>

/* As a fraction of the design's accuracy. A closer optimum predicts no better. */
static const double tuned_tolerance = 0.04;

/* A cap on rank that leaves out less of the kernel does not show in a prediction. */
static const double tuned_residual = 0.01;

/* One fit in the making. */
struct fitting {
    struct arena arena;
    struct patterns patterns;
    const struct job *job;
    bool tuned, calibrated;
    double mean_count;
    struct settings settings;
    struct design design;
    struct validation validation;
    struct solution solution;
};

static bool nodes_are_pattern(const struct node_choice *choice, const struct pattern *pattern)
{
    if (!choice->nodes || choice->count != pattern->count ||
        choice->dimension != pattern->window->dimension)
        return false;
    for (size_t i = 0; i < choice->count * choice->dimension; i++)
        if (choice->nodes[i] != pattern->points[i] ||
            choice->weights[i / choice->dimension] != choice->weights[0])
            return false;
    return true;
}

static cdpp_status check_request(struct patterns patterns, const cdpp_options *options)
{
    for (size_t l = 1; l < patterns.count; l++)
        if (!dpp_window_equal(patterns.items[l].window, patterns.items[0].window))
            return FAIL(CDPP_ERROR_DATA,
                        "the paper's model needs every pattern in the same window, and pattern %zu "
                        "has another than pattern 1: use the stationary model",
                        l + 1);
    if (options->trend != CDPP_TREND_AUTO && options->trend != CDPP_TREND_NONE)
        return FAIL(CDPP_ERROR_UNSUPPORTED, "the paper's model learns its own intensity, and takes "
                                            "no trend: leave it out, or use the stationary model");
    if (options->geometry > CDPP_GEOMETRY_NONE)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "the paper's model varies freely, and takes no geometry: "
                    "leave it out, or use the stationary model");
    if (options->solver == CDPP_SOLVER_CLOSED_FORM && patterns.count > 1)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "the closed form is for one pattern, and there are %zu: use another solver",
                    patterns.count);
    if (options->solver == CDPP_SOLVER_CLOSED_FORM && options->quadrature.given &&
        !nodes_are_pattern(&options->quadrature, patterns.items))
        return FAIL(CDPP_ERROR_UNSUPPORTED, "the closed form takes the pattern as its nodes: leave "
                                            "out the quadrature, or use another solver");
    return dpp_kernel_check(&options->kernel, patterns.items[0].window->dimension);
}

/* Tuning may settle for a kernel whose rank some pattern passes, since the background takes the
 * rest. A kernel of the caller's choosing is refused. */
static cdpp_status check_rank(const struct fitting *fitting)
{
    const struct design *design = &fitting->design;
    for (size_t l = 0; fitting->job->options->kernel.bandwidth_count && l < design->pattern_count;
         l++)
        if (design->patterns[l].rows > design->rotation.rows)
            return FAIL(CDPP_ERROR_DATA,
                        "pattern %zu has %zu points, and with sigma %g the kernel's numerical rank "
                        "is only %zu: lower sigma",
                        l + 1, design->patterns[l].rows, design->kernel.bandwidths[0],
                        design->rotation.rows);
    return CDPP_OK;
}

static cdpp_status solve(struct fitting *fitting)
{
    const struct job *job = fitting->job;
    const struct design *design = &fitting->design;
    struct problem problem =
        problem_of(design, fitting->settings.lambda, fitting->calibrated ? design->ridge : 0);
    struct stopping stopping = {job->options->tolerance, job->options->max_iterations};
    TRY(check_rank(fitting));
    if (job->options->solver == CDPP_SOLVER_CLOSED_FORM)
        return dpp_solve_closed_form(&problem, job, &fitting->solution);
    if (job->options->solver == CDPP_SOLVER_PICARD)
        return dpp_solve_picard(&problem, stopping, job, &fitting->solution);
    if (fitting->tuned && stopping.tolerance == 0)
        stopping.tolerance = tuned_tolerance * design->accuracy;
    return dpp_solve_factored(&problem, stopping, job, &fitting->solution);
}

/* With a cap on rank, it is the cap that leaves a pattern without enough features. */
static cdpp_status blame_cap(const struct fitting *fitting, cdpp_status status)
{
    if (status != CDPP_ERROR_DATA || !fitting->design.gram.capped)
        return status;
    return FAIL(status,
                "with sigma %g, the cap of %zu on the rank leaves too few features to tell a "
                "pattern's points apart: raise the cap, or raise sigma",
                fitting->design.kernel.bandwidths[0], fitting->design.rotation.rows);
}

static cdpp_status score_held_out(struct fitting *fitting, double *held_out)
{
    struct outcome outcome;
    TRY(dpp_job_progress(fitting->job, "validating", 0));
    TRY(dpp_validation_start(&fitting->design, DPP_MOST_FOLDS, &fitting->validation));
    TRY(dpp_validation_run(&fitting->validation, fitting->settings.lambda, fitting->job, &outcome));
    dpp_validation_score(&fitting->validation, fitting->settings.fraction, held_out);
    dpp_validation_free(&fitting->validation);
    for (size_t l = 0; l < fitting->patterns.count; l++) {
        const struct pattern *pattern = &fitting->patterns.items[l];
        held_out[l] -= (double)pattern->count * log(pattern->window->volume);
    }
    return dpp_job_progress(fitting->job, "validating", 1);
}

/* The nodes that the caller chose define the paper's estimator, and stay. A prediction keeps only
 * the caller's own, or a Gauss rule that resolves the kernel. */
static bool needs_fresh_nodes(const struct fitting *fitting)
{
    const cdpp_options *options = fitting->job->options;
    bool random = nodes_are_random(&options->quadrature, fitting->patterns.items[0].window);
    if (options->solver == CDPP_SOLVER_CLOSED_FORM)
        return false;
    if (!nodes_are_default(&options->quadrature))
        return random && fitting->tuned;
    return random || (fitting->calibrated && options->kernel.type != CDPP_KERNEL_GAUSSIAN);
}

/* Sets the mean of y y^T over the window, where y has the factor F. By the fit's own nodes that is
 * W^T D W. */
static cdpp_status normalise(struct fitting *fitting, struct matrix factor, struct matrix moments,
                             bool *approximate)
{
    const struct design *design = &fitting->design;
    const cdpp_options *options = fitting->job->options;
    if (needs_fresh_nodes(fitting)) {
        struct kernel_span span = {{&design->kernel, fitting->settings.lambda, design->accuracy, 0},
                                   design->gram.centres,
                                   factor};
        return dpp_span_moments_afresh(&span, fitting->patterns.items[0].window, TO_NORMALISE,
                                       fitting->job, &fitting->arena, moments, approximate);
    }
    struct matrix solved = fitting->solution.factor,
                  weighted = dpp_matrix_clone(&fitting->arena, solved);
    TRY(fitting->arena.status);
    dpp_matrix_scale_rows(weighted, design->moments);
    dpp_multiply(1, solved, TRANSPOSED, weighted, PLAIN, 0, moments);
    const struct node_choice *choice = &options->quadrature;
    *approximate = choice->nodes || choice->count > 0 || choice->rule == CDPP_QUADRATURE_UNIFORM ||
                   options->solver == CDPP_SOLVER_CLOSED_FORM;
    return CDPP_OK;
}

/* A has the eigenvalues of W^T W. F = L^-T U W is still free of units. */
static cdpp_status represent(struct fitting *fitting, struct rkhs *rkhs)
{
    const struct design *design = &fitting->design;
    struct matrix solved = fitting->solution.factor;
    struct matrix factor = dpp_matrix_new(&fitting->arena, solved.rows, solved.columns);
    struct matrix inner = dpp_matrix_new(&fitting->arena, solved.columns, solved.columns);
    struct eigen_work work = dpp_eigen_work(&fitting->arena, solved.columns);
    TRY(fitting->arena.status);
    dpp_multiply_self(1, solved, TRANSPOSED, 0, inner);
    TRY(dpp_eigenvalues(inner, rkhs->operator_eigenvalues, work));

    dpp_multiply(1, design->rotation, TRANSPOSED, solved, PLAIN, 0, factor);
    dpp_triangular_solve(design->gram.lower, TRANSPOSED, ON_LEFT, factor);
    TRY(normalise(fitting, factor, inner, &rkhs->approximate));
    dpp_matrix_copy(design->gram.centres, rkhs->centres);
    return dpp_rkhs_diagonalise(rkhs, factor, inner, &fitting->arena);
}

static struct calibration choose_calibration(const struct fitting *fitting, const struct rkhs *rkhs)
{
    struct numbers eigenvalues = {rkhs->eigenvalues, rkhs->factor.columns};
    if (!fitting->calibrated)
        return (struct calibration){1, 0};
    return dpp_calibrate(eigenvalues, fitting->mean_count, fitting->settings.fraction);
}

static cdpp_status build_model(struct fitting *fitting, struct model **model)
{
    const cdpp_window *window = fitting->patterns.items[0].window;
    const struct design *design = &fitting->design;
    const struct settings *settings = &fitting->settings;
    struct matrix solved = fitting->solution.factor;
    TRY(dpp_rkhs_create(window, &design->kernel, solved.rows, solved.columns, settings->trial_count,
                        model));
    struct rkhs *rkhs = (struct rkhs *)*model;
    TRY(represent(fitting, rkhs));
    memcpy(rkhs->tuning.data, settings->trials, settings->trial_count * sizeof *settings->trials);

    struct calibration calibration = choose_calibration(fitting, rkhs);
    rkhs->background = calibration.background / window->volume;
    dpp_matrix_scale(rkhs->factor, sqrt(calibration.scale) / sqrt(window->volume));
    for (size_t j = 0; j < solved.columns; j++) {
        rkhs->eigenvalues[j] *= calibration.scale;
        rkhs->operator_eigenvalues[j] = calibration.scale * fmax(rkhs->operator_eigenvalues[j], 0);
    }
    rkhs->origin = (struct rkhs_origin){
        .lambda = settings->lambda,
        .scale = calibration.scale,
        .trace = dpp_dot(solved.data, solved.data, solved.rows * solved.columns),
        .optimality = fitting->solution.optimality,
        .residual = design->gram.residual,
        .supremum = design->gram.supremum,
        .top = clamp(design->moments[0], 1e-300, design->gram.supremum)};
    return CDPP_OK;
}

static void warn(const struct fitting *fitting, const struct rkhs *rkhs, struct report *report)
{
    const struct solution *solution = &fitting->solution;
    bool stalled = solution->stop_reason == CDPP_STOP_SMALL_CHANGE ||
                   solution->stop_reason == CDPP_STOP_ROUND_OFF;
    if (stalled && !(solution->optimality <= 0.05))
        dpp_report_warn(report, CDPP_WARNING_NOT_CONVERGED,
                        "not converged: the solver stopped with optimality %.2g, which is 0 at an "
                        "optimum; %s",
                        solution->optimality,
                        solution->stop_reason == CDPP_STOP_SMALL_CHANGE
                            ? "lower the tolerance, or use the factored solver"
                            : "lower sigma, or raise lambda");
    if (fitting->design.gram.capped && (!fitting->tuned || rkhs->origin.residual > tuned_residual))
        dpp_report_warn(report, CDPP_WARNING_RANK_CAPPED,
                        "rank capped: %zu features leave out up to %.2g%% of the kernel; raise the "
                        "cap, or use a wider or smoother kernel",
                        rkhs->centres.rows, 100 * rkhs->origin.residual);
    double expected = dpp_fredholm_expected_count(rkhs->eigenvalues, rkhs->factor.columns, 1);
    if (!fitting->calibrated && expected < 0.9 * fitting->mean_count)
        dpp_report_warn(report, CDPP_WARNING_UNCALIBRATED,
                        "uncalibrated: the penalty makes this fit expect %.3g points where it saw "
                        "%.4g; calibrate it before predicting or simulating",
                        expected, fitting->mean_count);
}

static cdpp_status fit(struct fitting *fitting, struct report *report, double *held_out,
                       struct model **model)
{
    const struct job *job = fitting->job;
    struct settings *settings = &fitting->settings;
    *settings = (struct settings){.kernel = job->options->kernel, .lambda = job->options->lambda};
    if (fitting->calibrated)
        TRY(dpp_rkhs_tune(fitting->patterns, job, settings));

    struct design_request request = {settings->kernel, settings->lambda, fitting->tuned,
                                     fitting->tuned && fitting->patterns.count > 1};
    TRY(dpp_design_make(fitting->patterns, &request, job, &fitting->design));
    if (held_out)
        TRY(score_held_out(fitting, held_out));
    TRY(blame_cap(fitting, solve(fitting)));
    TRY(build_model(fitting, model));

    const struct solution *solution = &fitting->solution;
    TRY(dpp_report_solver(report, solution->objective, solution->history, solution->iterations,
                          solution->stop_reason));
    report->log_likelihood = report->df = NAN;
    warn(fitting, as_rkhs(*model), report);
    return CDPP_OK;
}

cdpp_status dpp_rkhs_fit(struct patterns patterns, const struct job *job, struct report *report,
                         double *held_out, struct model **model)
{
    const cdpp_options *options = job->options;
    TRY(check_request(patterns, options));
    struct fitting *fitting = dpp_arena_object(sizeof *fitting);
    if (!fitting)
        return CDPP_ERROR_MEMORY;
    fitting->patterns = patterns;
    fitting->job = job;
    fitting->tuned = options->kernel.bandwidth_count == 0 || options->lambda == 0;
    fitting->calibrated = fitting->tuned || options->calibrate;
    fitting->mean_count = (double)dpp_patterns_total(patterns) / (double)patterns.count;

    cdpp_status status = fit(fitting, report, held_out, model);
    dpp_solution_free(&fitting->solution);
    dpp_validation_free(&fitting->validation);
    dpp_arena_free(&fitting->design.arena);
    return dpp_arena_finish(&fitting->arena, status);
}
