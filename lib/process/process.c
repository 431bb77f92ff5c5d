#include "process/process.h"

#include <string.h>

struct process dpp_process_denser(const struct process *process, double factor)
{
    struct process denser = *process;
    denser.background *= factor;
    denser.spectrum = dpp_spectrum_in_units(&process->spectrum,
                                            pow(factor, 1 / (double)process->spectrum.dimension));
    return denser;
}

cdpp_status dpp_process_place(const struct process *process, const double *points, size_t count,
                              double *images, double *factors)
{
    size_t d = process->spectrum.dimension;
    TRY(dpp_trend_thinning(&process->trend, points, count, factors));
    if (images && !is_mapped(&process->map))
        memcpy(images, points, count * d * sizeof *images);
    for (size_t i = 0; i < count && is_mapped(&process->map); i++)
        factors[i] *= dpp_map_point(&process->map, points + i * d, images ? images + i * d : NULL);
    return CDPP_OK;
}

static cdpp_status integrate(const struct process *process, const cdpp_window *window,
                             struct arena *scratch, struct trend_mass *mass)
{
    struct quadrature rule;
    TRY(dpp_trend_finer_quadrature(&process->trend, window, 2 * dpp_map_detail(&process->map),
                                   scratch, &rule));
    double *p = NEW(scratch, double, rule.nodes.rows);
    TRY(scratch->status);
    TRY(dpp_trend_thinning(&process->trend, rule.nodes.data, rule.nodes.rows, p));
    *mass = (struct trend_mass){0};
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        double weight = rule.weights[q] * dpp_map_point(&process->map, row_of(rule.nodes, q), NULL);
        mass->first += weight * p[q];
        mass->second += weight * square(p[q]);
    }
    return CDPP_OK;
}

cdpp_status dpp_process_mass(const struct process *process, const cdpp_window *window,
                             struct trend_mass *mass)
{
    if (process->map.bend == NO_BEND) /* J is 1 */
        return dpp_trend_mass(&process->trend, window, mass);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, integrate(process, window, &scratch, mass));
}
