/* The linker sends the library's calls of lib/linalg through here. Each adds the textbook count of
 * its operations. Kernels, tables and vector operations add time but no count, so a rate that is
 * worked out from these counts errs low. */
#include "meter.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static atomic_uint_least64_t operations;
static double started;

static size_t cube(struct matrix a)
{
    return a.rows * a.rows * a.rows;
}

static size_t cells(struct matrix a)
{
    return a.rows * a.columns;
}

/* `result` is `return`, or nothing for a function that has none. */
#define COUNT(type, result, name, parameters, arguments, count)                                    \
    __typeof__(name) __real_##name, __wrap_##name;                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        operations += (count);                                                                     \
        result __real_##name arguments;                                                            \
    }

/* clang-format off */
COUNT(void, , dpp_multiply_vector,
      (double alpha, struct matrix a, enum form form, const double *x, double beta, double *y),
      (alpha, a, form, x, beta, y), 2 * cells(a))
COUNT(void, , dpp_multiply,
      (double alpha, struct matrix a, enum form form_a, struct matrix b, enum form form_b,
       double beta, struct matrix c),
      (alpha, a, form_a, b, form_b, beta, c), 2 * cells(a) * c.columns)
COUNT(void, , dpp_multiply_self,
      (double alpha, struct matrix a, enum form form, double beta, struct matrix c),
      (alpha, a, form, beta, c), cells(a) * c.rows)
COUNT(void, , dpp_triangular_multiply,
      (struct matrix lower, enum form form, enum side side, struct matrix b),
      (lower, form, side, b), cells(b) * lower.rows)
COUNT(void, , dpp_triangular_solve,
      (struct matrix lower, enum form form, enum side side, struct matrix b),
      (lower, form, side, b), cells(b) * lower.rows)
COUNT(bool, return, dpp_cholesky, (struct matrix a), (a), cube(a) / 3)
COUNT(void, , dpp_cholesky_invert, (struct matrix a), (a), 2 * cube(a) / 3)
COUNT(void, , dpp_triangular_invert, (struct matrix a), (a), cube(a) / 3)
/* The reduction to a tridiagonal, and the way back. What lies between depends on the spectrum. */
COUNT(cdpp_status, return, dpp_eigen, (struct matrix a, double *values, struct eigen_work work),
      (a, values, work), 10 * cube(a) / 3)
COUNT(cdpp_status, return, dpp_eigenvalues,
      (struct matrix a, double *values, struct eigen_work work),
      (a, values, work), 4 * cube(a) / 3)
/* clang-format on */

double meter_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void meter_start(void)
{
    operations = 0;
    started = meter_now();
}

/* getrusage would include the memory of the process that started this one. */
static void report_peak_memory(void)
{
    static const char name[] = "VmHWM:";
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        return;
    while (fgets(line, sizeof line, status))
        if (strncmp(line, name, strlen(name)) == 0)
            printf("peak_kibibytes %s", line + strlen(name));
    fclose(status);
}

void meter_report(void)
{
    printf("seconds %.9f\n", meter_now() - started);
    printf("operations %.0f\n", (double)operations);
    report_peak_memory();
}
