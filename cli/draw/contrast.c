#include "draw/contrast.h"

#include "base/memory.h"
#include "base/message.h"

#include <math.h>

enum {
    STEPS = 120
};

#define NEAR_LEVEL 0.5 /* an axis that reached 1 would squash dots which are all below this */

#define REACH 1.8 /* in spacings, by which repulsion is over */
#define HALF_WIDTH                                                                                 \
    0.15 /* of the library's kernel, below which its estimate rests on a pair or two */

/* After the page's own two come inks that stay apart from them under colour blindness. */
static struct colour ink_of(size_t group)
{
    const struct colour inks[MOST_SERIES - 1] = {
        COLOUR_MODEL, COLOUR_ALERT, {0, 0.58, 0.42}, {0.72, 0.38, 0.62}, COLOUR_INK};
    return inks[group % COUNT_OF(inks)];
}

double cohort_estimate(const struct cohort *cohort, const char *name)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(cohort->fit);
    return cdpp_estimates_value(estimates, cdpp_estimates_find(estimates, name));
}

static struct chart *add_chart(struct page *page, const char *title, const char *x, const char *y)
{
    struct chart *chart = &page_add_panel(page, 3, title)->chart;
    *chart = (struct chart){.x.label = x, .y.label = y, .from_zero = true};
    return chart;
}

bool cohort_is_censored(const struct cohort *cohort)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(cohort->fit);
    return cdpp_estimates_is_censored(estimates, cdpp_estimates_find(estimates, "strength"));
}

static double most_close_pairs(const struct cohort *cohorts, size_t count)
{
    double most = 0;
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; i < cdpp_dataset_pattern_count(cohorts[g].data); i++)
            most = fmax(most, cohorts[g].close_pairs[i]);
    return most;
}

/* A group with no pair of points has a fitted curve alone. */
static bool add_curves(struct page *page, const struct cohort *cohort, struct colour ink,
                       struct chart *fitted, struct chart *seen)
{
    double dimension = (double)cdpp_window_dimension(cdpp_likelihood_fit_window(cohort->fit));
    double spacing = pow(cohort_estimate(cohort, "intensity"), -1 / dimension);
    const double *x = page_sequence(page, 0, REACH, STEPS),
                 *r = page_sequence(page, 0, REACH * spacing, STEPS);
    double *model = page_allocate(page, STEPS, sizeof *model),
           *data = page_allocate(page, STEPS, sizeof *data);
    cdpp_correlation_fit *correlation = NULL;
    bool made = succeeded(cdpp_correlation_fit_create(cohort->fit, 1, NULL, &correlation)) &&
                succeeded(cdpp_correlation_fit_summary(correlation, CDPP_SUMMARY_PAIR_CORRELATION,
                                                       r, STEPS, model));
    bool observed = made && cdpp_correlation_fit_observed_summary(correlation, cohort->data,
                                                                  CDPP_SUMMARY_PAIR_CORRELATION, r,
                                                                  STEPS, data) == CDPP_OK;
    cdpp_correlation_fit_free(correlation);
    for (size_t i = 0; i < STEPS; i++)
        data[i] = observed && x[i] >= HALF_WIDTH ? data[i] : NAN;
    const char *name =
        page_text(page, "%s%s", cohort->name, cohort_is_censored(cohort) ? " (censored)" : "");
    chart_add(fitted, series_of(MARK_LINE, ink, name, x, model, STEPS));
    chart_add(seen, series_of(MARK_LINE, ink, cohort->name, x, data, STEPS));
    return made;
}

static void add_patterns(struct page *page, const struct cohort *cohort, struct colour ink,
                         struct chart *chart)
{
    size_t count = cdpp_dataset_pattern_count(cohort->data);
    double *sizes = page_allocate(page, count, sizeof *sizes);
    for (size_t i = 0; i < count; i++) {
        sizes[i] = (double)cdpp_dataset_pattern_size(cohort->data, i);
        chart->x.range.high = fmax(chart->x.range.high, 1.1 * sizes[i]);
    }
    chart_add(chart, series_of(MARK_DOTS, ink, cohort->name, sizes, cohort->close_pairs, count));
}

static void add_note(struct page *page, const struct cohort *cohort)
{
    double core = cohort_estimate(cohort, "core");
    const char *bodies = cdpp_likelihood_fit_model(cohort->fit) == CDPP_MODEL_GIBBS
                             ? page_text(page, ", core %s, packing %.2f", number_text(core).text,
                                         cohort_estimate(cohort, "packing"))
                             : "";
    page_add_note(page,
                  page_text(page, "%s: %zu pattern%s; strength %.2f%s, radius %s, intensity %s%s.",
                            cohort->name, cdpp_dataset_pattern_count(cohort->data),
                            plural(cdpp_dataset_pattern_count(cohort->data)),
                            cohort_estimate(cohort, "strength"),
                            cohort_is_censored(cohort) ? " (censored)" : "",
                            number_text(cohort_estimate(cohort, "radius")).text,
                            number_text(cohort_estimate(cohort, "intensity")).text, bodies));
}

/* A row of three panels, for as many groups as a chart can hold. */
static bool add_row(struct page *page, const struct cohort *cohorts, size_t count)
{
    const char *distance = "distance, in mean spacings";
    struct chart *fitted = add_chart(page, "Fitted pair correlation", distance, "g"),
                 *seen = add_chart(page, "Observed pair correlation", distance, "g"),
                 *each = add_chart(page, "Each pattern", "points in the pattern",
                                   "close pairs, seen / expected");
    struct series level = level_series("no repulsion", 1);
    chart_add(fitted, level);
    chart_add(seen, level);
    if (most_close_pairs(cohorts, count) > NEAR_LEVEL)
        chart_add(each, level);
    for (size_t g = count; g-- > 0;) { /* a legend starts with the last series */
        if (!add_curves(page, &cohorts[g], ink_of(g), fitted, seen))
            return false;
        add_patterns(page, &cohorts[g], ink_of(g), each);
    }
    return true;
}

bool contrast_compose(struct page *page, const struct cohort *cohorts, size_t count)
{
    size_t shown = 0;
    while (shown < count && page->panel_count + 3 <= MOST_PANELS) {
        size_t more = count - shown < MOST_SERIES - 1 ? count - shown : MOST_SERIES - 1;
        if (!add_row(page, cohorts + shown, more))
            return false;
        shown += more;
    }
    page_add_note(page, "The lower a curve or a dot, the stronger the repulsion. The test permutes "
                        "whole patterns, each of which is one dot. Strength, from 0 to 1, is the "
                        "number of neighbours that a point lacks, on average. A censored fit is at "
                        "its model's limit, and cannot rank the groups.");
    if (shown < count)
        page_add_note(page, page_text(page, "Only %zu of the %zu groups are drawn.", shown, count));
    for (size_t g = 0; g < shown && page->note_count + shown - g <= MOST_NOTES; g++)
        add_note(page, &cohorts[g]);
    return true;
}
