/* The pair potential, the pair correlation and the L function. */
#include "draw/panels.h"

#include <math.h>

enum {
    STEPS = 120
};

#define HALF_WIDTH 0.15       /* of the library's kernel for the pair correlation, in spacings */
#define HIGHEST_POTENTIAL 8.0 /* above which a pair is as good as forbidden */

/* Repulsion is over within two spacings or so. Past half a window, few pairs are seen. */
static double reach(const struct subject *subject)
{
    const cdpp_window *window = subject_window(subject);
    double distance = 2.2 * subject_spacing(subject);
    for (size_t k = 0; k < cdpp_window_dimension(window); k++)
        distance =
            fmin(distance, (cdpp_window_upper(window)[k] - cdpp_window_lower(window)[k]) / 2);
    return distance;
}

static void add_potential(struct page *page, const struct subject *subject)
{
    struct panel *panel = page_add_panel(page, curve_columns(subject), "Pair potential");
    panel->note = "A pair r apart multiplies a pattern's density by exp(−φ).";
    struct chart *chart = &panel->chart;
    *chart = (struct chart){
        .x.label = label_length(page, subject, "distance r"), .y.label = "φ(r)", .least = {0, 1}};
    const double *r = page_sequence(page, 0, reach(subject), STEPS);
    double *phi = page_allocate(page, STEPS, sizeof *phi), highest = 1,
           core = subject_estimate(subject, "core");
    if (panel_failed(page, panel,
                     cdpp_correlation_fit_potential(subject->correlation, r, STEPS, phi)))
        return;
    for (size_t i = 0; i < STEPS; i++)
        highest = fmax(highest, phi[i]);
    if (highest > HIGHEST_POTENTIAL)
        chart->y.range = (struct range){-1, HIGHEST_POTENTIAL};
    chart_add(chart, level_series(NULL, 0));
    chart_add(chart,
              series_of(MARK_THIN_LINE, COLOUR_MUTED, "core", page_sequence(page, core, core, 2),
                        page_sequence(page, 0, fmin(highest, HIGHEST_POTENTIAL), 2), 2));
    chart_add(chart, series_of(MARK_LINE, COLOUR_MODEL, "model", r, phi, STEPS));
}

/* Below the kernel's half-width the estimate rests on a pair or two, and often on none: it would
 * plunge to zero even in a cluster. So the curve starts there. */
static void add_observed_pair_correlation(struct page *page, const struct subject *subject,
                                          struct panel *panel, const double *r)
{
    double *g = page_allocate(page, STEPS, sizeof *g);
    if (cdpp_correlation_fit_observed_summary(subject->correlation, subject->data,
                                              CDPP_SUMMARY_PAIR_CORRELATION, r, STEPS,
                                              g) != CDPP_OK) {
        panel->note = page_text(page, "No estimate from the data: %s.", cdpp_last_error());
        return;
    }
    size_t first = 0;
    for (double least = HALF_WIDTH * subject_spacing(subject);
         first < STEPS / 4 && r[first] < least;)
        first++;
    chart_add(&panel->chart,
              series_of(MARK_THIN_LINE, COLOUR_INK, "data", r + first, g + first, STEPS - first));
    if (!subject_is_homogeneous(subject))
        page_add_note(page,
                      "The pair correlation has the uneven intensity taken out. The L function "
                      "keeps it in, for the data and the simulations alike.");
}

static void add_pair_correlation(struct page *page, const struct subject *subject)
{
    struct panel *panel = page_add_panel(page, curve_columns(subject), "Pair correlation");
    panel->note = "Below 1: fewer pairs than by chance.";
    struct chart *chart = &panel->chart;
    *chart = (struct chart){
        .x.label = label_length(page, subject, "distance r"), .y.label = "g(r)", .from_zero = true};
    const double *r = page_sequence(page, 0, reach(subject), STEPS);
    double(*g)[STEPS] = page_allocate(page, 3, sizeof *g);
    double *model = g[0], *lower = g[1], *upper = g[2];

    if (panel_failed(page, panel,
                     cdpp_correlation_fit_summary(subject->correlation,
                                                  CDPP_SUMMARY_PAIR_CORRELATION, r, STEPS, model)))
        return;
    if (subject->bootstrap) {
        if (panel_failed(page, panel,
                         cdpp_bootstrap_pair_correlation(subject->bootstrap, BAND_LEVEL, r, STEPS,
                                                         lower, upper)))
            return;
        chart_add(chart, band_series("model's 95% uncertainty", r, lower, upper, STEPS));
        page_add_note(page, "The pair correlation's band is the uncertainty of the model's curve, "
                            "and not a test: the data's curve is noisier, and often leaves it.");
    }
    chart_add(chart, level_series("independent", 1));
    if (subject->data)
        add_observed_pair_correlation(page, subject, panel, r);
    chart_add(chart, series_of(MARK_LINE, COLOUR_MODEL, "model", r, model, STEPS));
}

/* L(r) - r is zero for a Poisson process, and shows what a plot of L would hide in its slope. */
static double *centred(struct page *page, const double *l, const double *r, size_t count)
{
    double *values = page_copy(page, l, count);
    for (size_t i = 0; i < count; i++)
        values[i] -= r[i];
    return values;
}

static void show_envelope(struct page *page, struct chart *chart, const cdpp_envelope *envelope)
{
    size_t count = cdpp_envelope_size(envelope), escapes = 0;
    const double *r = page_copy(page, cdpp_envelope_curve(envelope, CDPP_CURVE_DISTANCE), count);
    const double *data =
        centred(page, cdpp_envelope_curve(envelope, CDPP_CURVE_OBSERVED), r, count);
    const double *mean = centred(page, cdpp_envelope_curve(envelope, CDPP_CURVE_MEAN), r, count);
    const double *lower = centred(page, cdpp_envelope_curve(envelope, CDPP_CURVE_LOWER), r, count);
    const double *upper = centred(page, cdpp_envelope_curve(envelope, CDPP_CURVE_UPPER), r, count);
    double *outside = page_allocate(page, count, sizeof *outside);
    for (size_t i = 0; i < count; i++) {
        bool escaped = data[i] < lower[i] || data[i] > upper[i];
        outside[i] = escaped ? data[i] : NAN;
        escapes += escaped;
    }

    chart->x.range = (struct range){0, r[count - 1]};
    chart_add(chart, band_series("95% envelope", r, lower, upper, count));
    chart_add(chart, level_series(NULL, 0));
    chart_add(chart, series_of(MARK_LINE, COLOUR_MODEL, "model", r, mean, count));
    chart_add(chart, series_of(MARK_THIN_LINE, COLOUR_INK, "data", r, data, count));
    if (escapes > 0)
        chart_add(chart, series_of(MARK_DOTS, COLOUR_ALERT, "outside", r, outside, count));
}

static cdpp_envelope *test_model(struct page *page, const struct subject *subject,
                                 struct panel *panel)
{
    cdpp_envelope *envelope;
    if (panel_failed(page, panel,
                     cdpp_envelope_create_combined(subject->fit, subject->data, subject->options,
                                                   &envelope)))
        return NULL;
    show_envelope(page, &panel->chart, envelope);
    bool elsewhere = cdpp_envelope_p_value(envelope) <= 1 - BAND_LEVEL &&
                     !*cdpp_envelope_part_finding(envelope, 0);
    panel->note = elsewhere ? "Inside, but another part of the test rejects the model."
                            : "Data that leave the envelope reject the model.";
    page_add_note(
        page,
        page_text(
            page,
            "The fit is tested at the 5%% level against %s, on L, close pairs%s "
            "and quadrat counts at once. "
            "If the model was fitted to these data, the test rejects it less often than that.",
            label_count(page, cdpp_envelope_simulations(envelope), "simulation"),
            subject_dimension(subject) > 1 ? ", their directions" : ""));
    if (cdpp_envelope_is_tiled(envelope))
        page_add_note(page, "To save time, L is pooled over tiles of the window, in the data as in "
                            "the simulations.");
    if (cdpp_envelope_fraction_used(envelope) < 1)
        page_add_note(page,
                      page_text(page, "To save time, a random %.2g%% of the data were tested.",
                                100 * cdpp_envelope_fraction_used(envelope)));
    return envelope;
}

static void show_model_l(struct page *page, const struct subject *subject, struct panel *panel)
{
    panel->note = "Below 0: fewer neighbours within r than by chance.";
    double *r = page_sequence(page, 0, reach(subject), STEPS), l[STEPS];
    if (panel_failed(
            page, panel,
            cdpp_correlation_fit_summary(subject->correlation, CDPP_SUMMARY_L, r, STEPS, l)))
        return;
    /* Without a least range, the rounding in a Poisson model's zeros would fill the frame. */
    panel->chart.least = (struct range){-0.02 * r[STEPS - 1], 0.02 * r[STEPS - 1]};
    chart_add(&panel->chart, level_series("independent", 0));
    chart_add(&panel->chart,
              series_of(MARK_LINE, COLOUR_MODEL, "model", r, centred(page, l, r, STEPS), STEPS));
}

cdpp_envelope *add_curve_panels(struct page *page, const struct subject *subject)
{
    if (subject_is_gibbs(subject))
        add_potential(page, subject);
    add_pair_correlation(page, subject);
    struct panel *panel = page_add_panel(page, curve_columns(subject), "L function");
    panel->chart.x.label = label_length(page, subject, "distance r");
    panel->chart.y.label = label_length(page, subject, "L(r) − r");
    if (subject->data)
        return test_model(page, subject, panel);
    show_model_l(page, subject, panel);
    return NULL;
}
