/* eval for functions of distance or frequency. */
#include "commands/eval/evaluation.h"
#include "output.h"
#include "terminal.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_RADII = 1000000
};

/* The library takes radii in rising order, and the user gets them back in the order given. */
struct curves {
    size_t count;
    double *given, *sorted;
    double *observed, *lower, *upper, *model; /* at the sorted radii */
};

/* Repulsion fades within a few spacings, and the spectrum within about one cycle per spacing. */
static bool find_reach(const struct evaluation *evaluation, double *reach)
{
    const struct session *session = evaluation->session;
    const cdpp_window *window = cdpp_likelihood_fit_window(session->model);
    double count = cdpp_likelihood_fit_mean_count(session->model), shortest = INFINITY;
    if (isnan(count) &&
        !succeeded(cdpp_correlation_fit_expected_count(session->correlation, &count)))
        return false;
    for (size_t axis = 0; axis < evaluation->dimension; axis++)
        shortest =
            fmin(shortest, cdpp_window_upper(window)[axis] - cdpp_window_lower(window)[axis]);
    double spacing = pow(cdpp_window_volume(window) / count, 1 / (double)evaluation->dimension);
    *reach = evaluation->quantity == SPECTRUM ? 2 / spacing : fmin(2.5 * spacing, shortest / 2);
    return true;
}

static bool place_radii(const struct evaluation *evaluation, struct curves *curves)
{
    double reach = evaluation->reach;
    if (evaluation->grid && reach == 0 && !find_reach(evaluation, &reach))
        return false;
    for (size_t i = 0; i < curves->count; i++) {
        curves->sorted[i] = curves->given[i] =
            evaluation->grid ? reach * ((double)i / fmax(1, (double)curves->count - 1))
                             : evaluation->at.coordinates[i];
        if (curves->given[i] < 0)
            return fail("--at, %s %zu: a distance or a frequency cannot be negative, as %g is",
                        evaluation->at.place, evaluation->at.places[i], curves->given[i]);
    }
    qsort(curves->sorted, curves->count, sizeof(double), compare_numbers);
    return true;
}

static bool observe(const struct session *session, cdpp_summary summary,
                    const struct curves *curves)
{
    return succeeded(cdpp_correlation_fit_observed_summary(session->correlation, session->dataset,
                                                           summary, curves->sorted, curves->count,
                                                           curves->observed));
}

static bool compute(const struct evaluation *evaluation, const struct curves *curves)
{
    static const cdpp_summary summaries[] = {[PAIR_CORRELATION] = CDPP_SUMMARY_PAIR_CORRELATION,
                                             [RIPLEY_K] = CDPP_SUMMARY_K,
                                             [BESAG_L] = CDPP_SUMMARY_L,
                                             [NEAREST_NEIGHBOUR] = CDPP_SUMMARY_NEAREST_NEIGHBOUR};
    const struct session *session = evaluation->session;
    if (evaluation->quantity == SPECTRUM)
        return succeeded(cdpp_correlation_fit_spectral_density(session->correlation, curves->sorted,
                                                               curves->count, curves->model));
    if (evaluation->quantity == POTENTIAL)
        return succeeded(cdpp_correlation_fit_potential(session->correlation, curves->sorted,
                                                        curves->count, curves->model));
    cdpp_summary summary = summaries[evaluation->quantity];
    return succeeded(cdpp_correlation_fit_find_summary(session->correlation, session->options,
                                                       summary, curves->sorted, curves->count,
                                                       curves->model)) &&
           (!session->dataset || observe(session, summary, curves)) &&
           (!evaluation->bootstrap || succeeded(cdpp_bootstrap_pair_correlation(
                                          evaluation->bootstrap, evaluation->level, curves->sorted,
                                          curves->count, curves->lower, curves->upper)));
}

static void print_curves(const struct evaluation *evaluation, const struct curves *curves)
{
    clear_progress();
    printf("%s,%s%s%s\n", evaluation->quantity == SPECTRUM ? "frequency" : "r",
           evaluation->session->dataset ? "observed," : "",
           evaluation->bootstrap ? "lower,upper," : "", evaluation->name);
    for (size_t i = 0; i < curves->count; i++) {
        const double *found = bsearch(&curves->given[i], curves->sorted, curves->count,
                                      sizeof(double), compare_numbers);
        ptrdiff_t at = found - curves->sorted;
        print_cell(curves->given[i], ',');
        if (evaluation->session->dataset)
            print_cell(curves->observed[at], ',');
        if (evaluation->bootstrap) {
            print_cell(curves->lower[at], ',');
            print_cell(curves->upper[at], ',');
        }
        print_cell(curves->model[at], '\n');
    }
}

bool print_radial_values(const struct evaluation *evaluation)
{
    size_t count = evaluation->grid ? evaluation->grid : evaluation->at.count;
    if (count > MAX_RADII)
        return fail("%zu distances pass the limit of %d: ask for fewer", count, MAX_RADII);
    double *memory = allocate(count, 6 * sizeof *memory);
    struct curves curves = {count,
                            memory,
                            memory + count,
                            memory + 2 * count,
                            memory + 3 * count,
                            memory + 4 * count,
                            memory + 5 * count};
    bool computed = place_radii(evaluation, &curves) && compute(evaluation, &curves);
    if (computed)
        print_curves(evaluation, &curves);
    free(memory);
    return computed;
}
