/* Given some points, the next has a density proportional to the squared length of Phi(x) outside
 * their span (Hough, Krishnapur, Peres and Virag). A proposal is accepted if that residual is above
 * u |Phi(x)|^2, for a uniform u. Proposals are judged in rounds, so that the work is matrix
 * products; the outcome is that of judging them one by one. */
#include "sampler/projection.h"

#include "linalg/product.h"
#include "linalg/reflect.h"

#include <math.h>
#include <stdio.h>

enum {
    LARGEST_ROUND = 512,
    PATIENCE = 10000 /* proposals for one point, in multiples of the most that it should take */
};

struct rounds {
    struct matrix basis; /* orthonormal rows, which span what the points so far leave out */

    /* A row for each proposal. */
    struct matrix points, values, residuals; /* the last in the basis */
    double *thresholds;

    struct matrix gram;
    double *column;
    struct reflection reflection;
};

static size_t round_size(size_t rank)
{
    return min_size(rank / 2 + 8, LARGEST_ROUND);
}

double dpp_projection_memory(double rank)
{
    return square(rank + fmin(rank / 2 + 8, LARGEST_ROUND) + 8);
}

double dpp_projection_work(double rank)
{
    return square(rank) * (4 * rank + 1000);
}

cdpp_status dpp_projection_afford(const struct job *job, double rank)
{
    char work[DPP_MESSAGE_SIZE];
    snprintf(work, sizeof work,
             "an exact draw of %.6g points, counting those that are then clipped or thinned,",
             ceil(rank));
    return dpp_job_afford(job, dpp_projection_memory(rank), work, "simulate in a smaller window");
}

/* The large matrices share a block, which the allocator then keeps from one draw to the next. */
static cdpp_status start_rounds(struct arena *arena, size_t rank, size_t dimension,
                                const struct job *job, struct rounds *r)
{
    size_t size = round_size(rank);
    struct matrix room = dpp_matrix_new(arena, rank + 2 * size, rank);
    r->points = dpp_matrix_new(arena, size, dimension);
    r->thresholds = NEW(arena, double, size);
    r->gram = dpp_matrix_new(arena, size, size);
    r->column = NEW(arena, double, size);
    r->reflection = dpp_reflection_new(arena, min_size(rank, LARGEST_ROUND));
    TRY(arena->status);
    r->basis = take_rows(&room, rank);
    r->values = take_rows(&room, size);
    r->residuals = take_rows(&room, size);
    /* This first touch of a large block takes seconds. */
    for (size_t first = 0; first < rank; first += LARGEST_ROUND) {
        size_t count = min_size(rank - first, LARGEST_ROUND);
        TRY(dpp_job_poll(job));
        dpp_matrix_add_diagonal(block_of(r->basis, first, first, count, count), 1);
    }
    return CDPP_OK;
}

static void move_proposal(struct rounds *r, size_t from, size_t to)
{
    if (from == to)
        return;
    dpp_matrix_copy(rows_of(r->points, from, 1), rows_of(r->points, to, 1));
    dpp_matrix_copy(rows_of(r->residuals, from, 1), rows_of(r->residuals, to, 1));
}

/* Here and in shrink_basis, slabs keep a large draw quick to cancel. */
static cdpp_status find_residuals(struct rounds *r, const struct job *job)
{
    r->residuals.columns = r->basis.rows;
    if (r->basis.rows == r->basis.columns) { /* still the identity */
        dpp_matrix_copy(r->values, r->residuals);
        return CDPP_OK;
    }
    for (size_t first = 0; first < r->basis.rows; first += LARGEST_ROUND) {
        size_t count = min_size(r->basis.rows - first, LARGEST_ROUND);
        TRY(dpp_job_poll(job));
        dpp_multiply(1, r->values, PLAIN, rows_of(r->basis, first, count), TRANSPOSED, 0,
                     columns_of(r->residuals, first, count));
    }
    return CDPP_OK;
}

/* A residual only falls, so a proposal that fails now can go. The others move to the front. */
static size_t screen(struct rounds *r, cdpp_rng *rng)
{
    size_t survivors = 0;
    for (size_t i = 0; i < r->points.rows; i++) {
        const double *value = row_of(r->values, i), *residual = row_of(r->residuals, i);
        double threshold = cdpp_rng_uniform(rng) * dpp_dot(value, value, r->values.columns);
        if (dpp_dot(residual, residual, r->residuals.columns) > threshold) {
            r->thresholds[survivors] = threshold;
            move_proposal(r, i, survivors++);
        }
    }
    return survivors;
}

/* A Cholesky factorisation G = U^T U of the survivors' Gram matrix, which skips each whose pivot,
 * its residual by then, fails. U overwrites G from the top. The accepted move to the front. */
static size_t judge(struct rounds *r, size_t survivors)
{
    struct matrix gram = block_of(r->gram, 0, 0, survivors, survivors);
    dpp_multiply_self(1, rows_of(r->residuals, 0, survivors), PLAIN, 0, gram);
    dpp_matrix_mirror(gram);

    size_t accepted = 0;
    for (size_t i = 0; i < survivors && accepted < r->basis.rows; i++) {
        for (size_t k = 0; k < accepted; k++)
            r->column[k] = row_of(gram, k)[i];
        double *row = row_of(gram, i), pivot = row[i] - dpp_dot(r->column, r->column, accepted);
        if (!(pivot > r->thresholds[i]))
            continue;
        struct matrix above = block_of(gram, 0, i + 1, accepted, survivors - i - 1);
        dpp_multiply_vector(-1, above, TRANSPOSED, r->column, 1, row + i + 1);
        double *factor = row_of(gram, accepted), scale = 1 / sqrt(pivot);
        for (size_t j = i + 1; j < survivors; j++)
            factor[j] = scale * row[j];
        move_proposal(r, i, accepted++);
    }
    return accepted;
}

static cdpp_status shrink_basis(struct rounds *r, size_t accepted, const struct job *job)
{
    dpp_reflection_find(&r->reflection, rows_of(r->residuals, 0, accepted));
    for (size_t first = 0; first < r->basis.columns; first += LARGEST_ROUND) {
        size_t count = min_size(r->basis.columns - first, LARGEST_ROUND);
        TRY(dpp_job_poll(job));
        dpp_reflection_apply(&r->reflection, columns_of(r->basis, first, count));
    }
    r->basis = rows_of(r->basis, accepted, r->basis.rows - accepted);
    return CDPP_OK;
}

cdpp_status dpp_projection_draw(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                                struct arena *scratch, struct matrix points)
{
    size_t rank = points.rows;
    if (rank == 0)
        return CDPP_OK;
    TRY(dpp_projection_afford(job, (double)rank));
    struct rounds r;
    TRY(start_rounds(scratch, rank, points.columns, job, &r));

    for (size_t done = 0, wasted = 0; wasted < PATIENCE * rank;) {
        TRY(proposer->propose(proposer, rng, job, r.points, r.values));
        TRY(find_residuals(&r, job));
        size_t accepted = judge(&r, screen(&r, rng));
        wasted = accepted > 0 ? 0 : wasted + r.points.rows;
        dpp_matrix_copy(rows_of(r.points, 0, accepted), rows_of(points, done, accepted));
        done += accepted;
        TRY(dpp_job_progress(job, "simulating", (double)done / (double)rank));
        if (done == rank)
            return CDPP_OK;
        if (accepted > 0)
            TRY(shrink_basis(&r, accepted, job));
    }
    return FAIL(
        CDPP_ERROR_NUMERIC,
        "the model's eigenfunctions are not independent on its window: fit it with more nodes");
}
