/* The data less the model, smoothed: a map, or in one dimension a curve. */
#include "draw/field.h"
#include "draw/panels.h"

#include <math.h>

enum {
    CELLS = 6400,
    LINE_STEPS = 300
};

/* In standard errors. A map holds some tens of independent patches, so chance often reaches 2 and
 * seldom 3. The colours end at the second. */
#define CHANCE 3.0
#define EXTREME 5.0

/* The residuals in standard errors, or NULL if the panel has an excuse. */
static double *standardise(struct page *page, struct panel *panel, const cdpp_residuals *residuals,
                           const double *points, size_t count)
{
    double *values = page_allocate(page, count, sizeof *values);
    double *errors = page_allocate(page, count, sizeof *errors);
    if (panel_failed(page, panel,
                     cdpp_residuals_evaluate(residuals, points, count, values, errors)))
        return NULL;
    for (size_t i = 0; i < count; i++)
        values[i] = values[i] == 0 ? 0 : values[i] / errors[i];
    return values;
}

static void show_on_line(struct page *page, const struct subject *subject, struct panel *panel,
                         const cdpp_residuals *residuals)
{
    const cdpp_window *window = subject_window(subject);
    double *x =
        page_sequence(page, *cdpp_window_lower(window), *cdpp_window_upper(window), LINE_STEPS);
    const double *values = standardise(page, panel, residuals, x, LINE_STEPS);
    panel->chart =
        (struct chart){.x.label = label_axis(page, subject, 0), .y.label = "standard errors"};
    chart_add(&panel->chart,
              band_series("within chance", x, page_sequence(page, -CHANCE, -CHANCE, LINE_STEPS),
                          page_sequence(page, CHANCE, CHANCE, LINE_STEPS), LINE_STEPS));
    chart_add(&panel->chart, level_series(NULL, 0));
    chart_add(&panel->chart, series_of(MARK_THIN_LINE, COLOUR_INK, "data", x, values, LINE_STEPS));
}

/* A mean along z would let an excess hide a lack, so each cell shows its most extreme value. */
static struct field most_extreme(struct page *page, const struct grid *grid, const double *values)
{
    struct field field = {grid->columns, grid->rows,
                          page_allocate(page, grid->columns * grid->rows, sizeof(double))};
    for (size_t i = 0; i < grid->count; i++)
        if (fabs(values[i]) > fabs(field.values[i / grid->depth]))
            field.values[i / grid->depth] = values[i];
    return field;
}

static void show_on_map(struct page *page, const struct subject *subject, const struct gaps *gaps,
                        struct panel *panel, const cdpp_residuals *residuals)
{
    static const struct scale scale = {"standard errors", {-EXTREME, EXTREME}, .diverging = true};
    struct grid grid = grid_over(page, gaps->window, CELLS);
    const double *values = standardise(page, panel, residuals,
                                       gaps_open(page, gaps, grid.points, grid.count), grid.count);
    if (!values)
        return;
    panel->map = blank_map(page, subject, gaps);
    panel->map.field = most_extreme(page, &grid, values);
    panel->note = page_text(page, "Orange: more points than the model expects. Blue: fewer.%s",
                            grid.depth > 1 ? " The largest at any z." : "");
    panel->scale = &scale;
    panel->key = KEY_UNDER_PANEL;
}

void add_residual_panel(struct page *page, const struct subject *subject, const struct gaps *gaps)
{
    struct panel *panel =
        page_add_panel(page, curve_columns(subject), "Residuals: data minus model");
    cdpp_residuals *residuals;
    if (panel_failed(page, panel,
                     cdpp_residuals_create(subject->correlation, subject->data, 0, subject->options,
                                           &residuals)))
        return;
    if (subject_dimension(subject) == 1)
        show_on_line(page, subject, panel, residuals);
    else
        show_on_map(page, subject, gaps, panel, residuals);
    page_add_note(page,
                  page_text(page,
                            "Residuals are smoothed over %s, and measured in the standard errors "
                            "of independent points. Chance alone seldom takes them past ±%g, and "
                            "less far where points repel.",
                            label_distance(page, subject, cdpp_residuals_bandwidth(residuals)),
                            CHANCE));
    cdpp_residuals_free(residuals);
}
