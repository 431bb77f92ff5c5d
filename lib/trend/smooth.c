/* A smooth trend: the posterior mode of a cosine series, fitted to the counts on a lattice. The
 * prior is chosen from the likelihood linearised about the last mode, starting from no trend. */
#include "linalg/factor.h"
#include "linalg/product.h"
#include "trend/newton.h"
#include "trend/prior.h"
#include "trend/sandwich.h"

enum {
    MAX_ROUNDS = 5
};

/* The prior has settled once the logs of its size and length move by less than this. */
static const double settled_change = 0.2;

/* In nats, for Newton's method. */
static const double tolerance = 1e-4;

/* Per point. Waves that differ only outside the windows would leave S singular. */
static const double ridge = 1e-7;

/* With s(b) the series at the cells, minus the log-likelihood per point is, but for a constant,
 *
 *     f(b) = log sum_c exposure_c exp(s_c) - the mean of s over the points,
 *
 * where the first part is averaged over the strata, weighted by their points. */
struct smoother {
    const struct regression_problem *problem;
    const struct lattice *lattice;
    struct waves waves;
    struct transform series, products; /* the second has the cosines of twice the order */
    struct matrix exposures;           /* for each stratum and cell */
    double *observed;                  /* each wave's mean over the points */

    double *shape, *sums; /* at the last b: exp(s) up to a factor, and each stratum's sum */
    double *fractions, *pooled;
    struct matrix means; /* of each wave in each stratum, times the root of the stratum's weight */

    struct newton newton;
    struct linearised likelihood;
    double *dispersions; /* of each wave's sum: its variance, over what Poisson points would give */
    struct sandwich sandwich;
    struct matrix terms, deficit, root; /* only under repulsion */
};

static void spread_out(struct waves waves, const double *b, double *coefficients)
{
    for (size_t j = 0; j < waves.count; j++)
        coefficients[waves.items[j].index] = b[j];
}

/* Sets each wave's sum over the cells, weighted by `weights`. */
static void sum_waves(const struct smoother *self, double *weights, double *sums)
{
    struct matrix all =
        dpp_transform_analyse(&self->series, matrix_over(weights, self->lattice->size, 1));
    for (size_t j = 0; j < self->waves.count; j++)
        sums[j] = all.data[self->waves.items[j].index];
}

static double objective(void *context, const double *b)
{
    const struct smoother *self = context;
    const struct regression_problem *problem = self->problem;
    double coefficients[DPP_MAX_COSINES] = {0};
    spread_out(self->waves, b, coefficients);
    const double *series = dpp_transform_synthesise(&self->series, coefficients);
    double peak = largest_of(series, self->lattice->size);
    for (size_t c = 0; c < self->lattice->size; c++)
        self->shape[c] = exp(series[c] - peak);
    dpp_multiply_vector(1, self->exposures, PLAIN, self->shape, 0, self->sums);
    double value = peak - dpp_dot(b, self->observed, self->waves.count);
    for (size_t s = 0; s < problem->stratum_count; s++)
        value += problem->strata[s].points / problem->points * log(self->sums[s]);
    return isfinite(value) ? value : INFINITY;
}

/* Since 2 cos(i t) cos(j t) = cos((i + j) t) + cos((i - j) t), the mean of a product of two waves
 * is the mean of 2^d of the `moments`, which are the means of single ones. */
static double mean_product(const struct transform *products, const double *moments,
                           const struct wave *a, const struct wave *b)
{
    size_t places[8] = {0}, count = 1;
    for (size_t k = 0; k < products->dimension; k++, count *= 2) {
        size_t high = max_size(a->orders[k], b->orders[k]),
               low = min_size(a->orders[k], b->orders[k]);
        for (size_t i = 0; i < count; i++) {
            size_t row = places[i] * products->axes[k].columns;
            places[i] = row + high + low;
            places[count + i] = row + high - low;
        }
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += moments[places[i]];
    return sum / (double)count;
}

/* The gradient is the waves' expected means less the observed, and the Hessian their covariance. */
static void derivatives(void *context, double *gradient, struct matrix hessian)
{
    const struct smoother *self = context;
    const struct regression_problem *problem = self->problem;
    struct matrix pooled = matrix_over(self->pooled, self->lattice->size, 1);
    dpp_matrix_zero(pooled);
    for (size_t j = 0; j < hessian.rows; j++)
        gradient[j] = -self->observed[j];
    for (size_t s = 0; s < problem->stratum_count; s++) {
        double root = sqrt(problem->strata[s].points / problem->points);
        for (size_t c = 0; c < pooled.rows; c++)
            self->fractions[c] =
                root * row_of(self->exposures, s)[c] * self->shape[c] / self->sums[s];
        sum_waves(self, self->fractions, row_of(self->means, s));
        dpp_add_scaled(root, row_of(self->means, s), gradient, hessian.rows);
        dpp_add_scaled(root, self->fractions, self->pooled, pooled.rows);
    }
    const double *moments = dpp_transform_analyse(&self->products, pooled).data;
    for (size_t j = 0; j < hessian.rows; j++)
        for (size_t i = 0; i <= j; i++)
            row_of(hessian, j)[i] = mean_product(&self->products, moments, &self->waves.items[j],
                                                 &self->waves.items[i]);
    dpp_multiply_self(-1, self->means, TRANSPOSED, 1, hessian);
}

static void find_exposures(const struct smoother *self, const double *offsets)
{
    const struct regression_problem *problem = self->problem;
    for (size_t s = 0; s < problem->stratum_count; s++) {
        struct stratum stratum = problem->strata[s];
        dpp_multiply_vector(1, rows_of(self->lattice->volumes, stratum.first, stratum.count),
                            TRANSPOSED, problem->replicates + stratum.first, 0,
                            row_of(self->exposures, s));
    }
    dpp_matrix_scale_columns(self->exposures, offsets);
}

static cdpp_status prepare(struct smoother *self)
{
    static const double spans[] = {DPP_COSINE_SPAN, DPP_COSINE_SPAN, DPP_COSINE_SPAN};
    const struct regression_problem *problem = self->problem;
    struct arena *scratch = problem->scratch;
    double *offsets;
    TRY(dpp_problem_lattice(problem, &self->lattice, &offsets));
    const struct lattice *lattice = self->lattice;
    size_t doubled[3] = {0}, strata = problem->stratum_count;
    for (size_t k = 0; k < lattice->dimension; k++)
        doubled[k] = 2 * lattice->cosines[k] - 1;
    TRY(dpp_waves_list(lattice, scratch, &self->waves));
    TRY(dpp_transform_create(lattice, lattice->cosines, spans, 1, scratch, &self->series));
    TRY(dpp_transform_create(lattice, doubled, spans, 1, scratch, &self->products));

    size_t size = self->waves.count;
    self->exposures = dpp_matrix_new(scratch, strata, lattice->size);
    self->means = dpp_matrix_new(scratch, strata, size);
    self->sums = NEW(scratch, double, strata);
    self->shape = NEW(scratch, double, lattice->size);
    self->fractions = NEW(scratch, double, lattice->size);
    self->pooled = NEW(scratch, double, lattice->size);
    self->observed = NEW(scratch, double, size);
    self->dispersions = NEW(scratch, double, size);
    self->likelihood = (struct linearised){NEW(scratch, double, size),
                                           dpp_matrix_new(scratch, size, size), problem->points};
    TRY(scratch->status);
    find_exposures(self, offsets);
    sum_waves(self, lattice->counts, self->observed);
    dpp_matrix_scale(matrix_over(self->observed, 1, size), 1 / problem->points);
    return dpp_newton_start((struct convex){objective, derivatives, self}, size, scratch,
                            &self->newton);
}

static cdpp_status prepare_for_repulsion(struct smoother *self)
{
    const struct lattice *lattice = self->lattice;
    struct arena *scratch = self->problem->scratch;
    size_t size = self->waves.count;
    TRY(dpp_sandwich_create(self->problem, size, &self->sandwich));
    self->terms = dpp_matrix_new(scratch, lattice->size, size);
    self->deficit = dpp_matrix_new(scratch, size + 1, size + 1);
    self->root = dpp_matrix_new(scratch, size, size);
    TRY(scratch->status);
    for (size_t c = 0; c < lattice->size; c++) {
        double *row = row_of(self->terms, c);
        for (size_t j = 0; j < size; j++)
            row[j] = 1;
        for (size_t k = lattice->dimension, rest = c; k-- > 0; rest /= lattice->cells.sides[k]) {
            const double *cosines = row_of(self->series.axes[k], rest % lattice->cells.sides[k]);
            for (size_t j = 0; j < size; j++)
                row[j] *= cosines[self->waves.items[j].orders[k]];
        }
    }
    return CDPP_OK;
}

/* The Poisson score u has covariance S - C, so it counts as the score S (S - C)^-1 u of a
 * likelihood whose precision is S (S - C)^-1 S. */
static cdpp_status allow_for_repulsion(struct smoother *self)
{
    size_t size = self->waves.count;
    struct matrix precision = self->likelihood.precision;
    struct matrix factor = block_of(self->deficit, 1, 1, size, size);
    TRY(dpp_sandwich_deficit(&self->sandwich, self->terms, self->shape, self->deficit));
    if (!dpp_sandwich_root(precision, factor, self->root))
        return CDPP_OK;
    for (size_t j = 0; j < size; j++)
        self->dispersions[j] =
            dpp_dot(row_of(factor, j), row_of(factor, j), j + 1) / row_of(precision, j)[j];
    double whitened[DPP_MAX_COSINES];
    dpp_matrix_copy(matrix_over(self->likelihood.score, 1, size), matrix_over(whitened, 1, size));
    dpp_triangular_solve(factor, TRANSPOSED, ON_RIGHT, matrix_over(whitened, 1, size));
    dpp_multiply_vector(1, self->root, TRANSPOSED, whitened, 0, self->likelihood.score);
    dpp_multiply_self(1, self->root, TRANSPOSED, 0, precision);
    return CDPP_OK;
}

/* Expands the log-likelihood about b, and then writes that expansion about 0. */
static cdpp_status linearise(struct smoother *self)
{
    const struct newton *newton = &self->newton;
    struct linearised likelihood = self->likelihood;
    dpp_matrix_copy(newton->hessian, likelihood.precision);
    dpp_matrix_add_diagonal(likelihood.precision, ridge);
    dpp_matrix_scale(likelihood.precision, likelihood.points);
    for (size_t j = 0; j < self->waves.count; j++) {
        likelihood.score[j] = -likelihood.points * newton->gradient[j];
        self->dispersions[j] = 1;
    }
    if (self->problem->request->repulsion.spectrum)
        TRY(allow_for_repulsion(self));
    dpp_matrix_mirror(likelihood.precision);
    dpp_multiply_vector(1, likelihood.precision, PLAIN, newton->b, 1, likelihood.score);
    return CDPP_OK;
}

/* What the expansion about b misses of the log-likelihood ratio between b and 0. The Poisson `gain`
 * gives that for Poisson points, and under repulsion it counts b^T H b / b^T S b times. */
static double missed_by_expansion(const struct smoother *self, double gain)
{
    const struct newton *newton = &self->newton;
    double points = self->problem->points;
    double poisson = points * dpp_quadratic_form(newton->hessian, newton->b);
    if (!(poisson > 0))
        return 0;
    double expanded =
        poisson / 2 - points * dpp_dot(newton->gradient, newton->b, self->waves.count);
    return (gain - expanded) * dpp_quadratic_form(self->likelihood.precision, newton->b) / poisson;
}

/* A wave whose sum varies less than a Poisson one is shrunk that much less. */
static cdpp_status find_mode(struct smoother *self, struct wave_prior prior,
                             struct minimum *minimum)
{
    double *penalties = self->newton.penalties, points = self->problem->points;
    dpp_prior_variances(self->waves, prior, penalties);
    for (size_t j = 0; j < self->waves.count; j++)
        penalties[j] = self->dispersions[j] / (points * penalties[j]);
    return dpp_newton_minimise(&self->newton, tolerance / points, self->problem->job, minimum);
}

/* The trace of (S + P)^-1 S, for the penalties P. */
static double degrees_of_freedom(const struct newton *newton)
{
    struct matrix inverse = newton->factor;
    dpp_matrix_copy(newton->hessian, inverse);
    for (size_t j = 0; j < inverse.rows; j++)
        row_of(inverse, j)[j] += newton->penalties[j];
    if (!dpp_cholesky(inverse))
        return (double)inverse.rows;
    dpp_cholesky_invert(inverse);
    double df = 0;
    for (size_t j = 0; j < inverse.rows; j++)
        df += 1 - newton->penalties[j] * row_of(inverse, j)[j];
    return df;
}

static bool has_settled(struct wave_prior before, struct wave_prior after)
{
    return fabs(after.log_size - before.log_size) < settled_change &&
           fabs(after.log_length - before.log_length) < settled_change;
}

cdpp_status dpp_fit_smooth(const struct regression_problem *problem, struct regression *regression)
{
    struct smoother self = {.problem = problem};
    TRY(prepare(&self));
    if (problem->request->repulsion.spectrum)
        TRY(prepare_for_repulsion(&self));
    double flat_value = self.newton.value;
    struct wave_prior prior = {INFINITY, INFINITY};
    for (int round = 0; round < MAX_ROUNDS; round++) {
        struct wave_prior before = prior;
        TRY(linearise(&self));
        TRY(dpp_prior_choose(self.waves, self.likelihood, problem->job, problem->scratch, &prior,
                             &regression->log_evidence));
        regression->log_evidence +=
            missed_by_expansion(&self, problem->points * (flat_value - self.newton.value));
        TRY(find_mode(&self, prior, &regression->minimum));
        bool is_featureless = round == 0 && regression->log_evidence < 0;
        if (is_featureless || has_settled(before, prior))
            break;
    }
    regression->df = degrees_of_freedom(&self.newton);
    struct cosines *series = &regression->trend.series;
    for (size_t k = 0; k < self.lattice->dimension; k++) {
        series->rulers[k] = self.lattice->rulers[k];
        series->counts[k] = self.lattice->cosines[k];
    }
    spread_out(self.waves, self.newton.b, series->coefficients);
    return CDPP_OK;
}
