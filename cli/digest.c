/* A model in a few lines: first what it says of the points, and then how it came about. */
#include "describe.h"
#include "output.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

struct line {
    char text[MESSAGE_SIZE / 2];
};

PRINTF_LIKE(2) static void add(struct line *line, const char *format, ...)
{
    size_t used = strlen(line->text);
    va_list values;
    va_start(values, format);
    vsnprintf(line->text + used, sizeof line->text - used, format, values);
    va_end(values);
}

/* NaN if it is not there. */
static double number(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *text(const json_t *object, const char *key)
{
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : "";
}

static double element(const json_t *object, const char *key, size_t index)
{
    return json_number_value(json_array_get(json_object_get(object, key), index));
}

static size_t length(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

/* The first of the estimates with that name; NULL if there is none. */
static const json_t *estimate(const json_t *model, const char *name)
{
    for (size_t i = 0; i < length(model, "estimates"); i++) {
        const json_t *row = json_array_get(json_object_get(model, "estimates"), i);
        if (strcmp(text(row, "name"), name) == 0)
            return row;
    }
    return NULL;
}

static void add_interval(struct line *line, const json_t *row)
{
    if (!isnan(number(row, "lower")))
        add(line, " (95%% interval %.4g to %.4g)", number(row, "lower"), number(row, "upper"));
}

static void print_intensity(const json_t *model)
{
    static const char *const measures[] = {"length", "area", "volume"};
    const json_t *row = estimate(model, "intensity");
    if (!row)
        return;
    struct line line = {0};
    bool even = strcmp(text(model, "trend"), "none") == 0 && !*text(model, "finding") &&
                strcmp(text(model, "model"), "rkhs") != 0;
    add(&line, "%.4g per unit %s%s", number(row, "value"),
        measures[(size_t)fmin(number(model, "dimension"), 3) - 1], even ? "" : " on average");
    add_interval(&line, row);
    print_field("Intensity", "%s", line.text);
}

static void print_paper_model(const json_t *model)
{
    struct line sigma = {0};
    for (size_t i = 0; i < length(model, "sigma"); i++)
        add(&sigma, "%s%.4g", i ? ", " : "", element(model, "sigma", i));
    if (!*sigma.text)
        add(&sigma, "%.4g", number(model, "sigma"));
    print_field("Model", "rkhs: a DPP of rank %.0f; %s kernel, sigma %s, lambda %.4g",
                number(model, "rank"), text(model, "kernel"), sigma.text, number(model, "lambda"));
}

static bool has_covariates(const json_t *model)
{
    return strcmp(text(model, "trend"), "covariates") == 0;
}

static void print_kind(const json_t *model)
{
    const char *kind = text(model, "model");
    if (strcmp(kind, "rkhs") == 0) {
        print_paper_model(model);
        return;
    }
    struct line line = {0};
    if (strcmp(kind, "family") == 0)
        add(&line, "%s family, alpha %.5g", text(model, "family"), number(model, "alpha"));
    else if (strcmp(kind, "gibbs") == 0)
        add(&line, "gibbs: a Gibbs process with a nonparametric pair potential");
    else
        add(&line, "%s: %s", kind,
            strcmp(kind, "poisson") == 0 ? "no interaction" : "a DPP with a nonparametric kernel");
    if (!isnan(number(model, "shape")))
        add(&line, ", shape %.5g", number(model, "shape"));
    if (has_covariates(model))
        add(&line, ", with a trend in covariates");
    else if (strcmp(text(model, "trend"), "none") != 0)
        add(&line, ", with a %s trend", text(model, "trend"));
    if (strcmp(text(model, "geometry"), "none") != 0)
        add(&line, ", through a %s geometry", text(model, "geometry"));
    print_field("Model", "%s", line.text);
}

/* The coefficients are the last of the estimates, and a covariate may have any name. */
static void print_trend(const json_t *model)
{
    size_t terms = length(model, "trend_terms"), rows = length(model, "estimates");
    if (terms == 0 || rows < terms)
        return;
    print_field("Trend", "%s",
                has_covariates(model)
                    ? "the log intensity's coefficients, for one unit of each covariate"
                    : "the log intensity's coefficients, from the window's centre");
    for (size_t i = rows - terms; i < rows; i++) {
        const json_t *row = json_array_get(json_object_get(model, "estimates"), i);
        struct line line = {0};
        add(&line, "%s %.4g", text(row, "name"), number(row, "value"));
        add_interval(&line, row);
        print_field("", "%s", line.text);
    }
}

static void print_window(const json_t *window)
{
    size_t dimension = length(window, "lower");
    struct line line = {0};
    if (number(window, "rings") > 0)
        add(&line, "a polygon of area %.6g within ", number(window, "volume"));
    for (size_t axis = 0; axis < dimension; axis++)
        add(&line, "%s[%.8g, %.8g]", axis ? " x " : "", element(window, "lower", axis),
            element(window, "upper", axis));
    print_field("Window", "%s", line.text);
}

static void print_points(const json_t *model)
{
    struct line line = {0};
    add(&line, "%.6g expected", round(100 * number(model, "expected_count")) / 100);
    if (!isnan(number(model, "count_variance")))
        add(&line, ", with standard deviation %.3g", sqrt(number(model, "count_variance")));
    if (number(model, "patterns") > 0)
        add(&line, "; %.8g seen", round(100 * number(model, "mean_count")) / 100);
    if (number(model, "patterns") > 1)
        add(&line, " on average in %.0f patterns", number(model, "patterns"));
    print_field("Points", "%s", line.text);
}

static void print_likelihood(const json_t *model)
{
    if (isnan(number(model, "log_likelihood")))
        return;
    struct line line = {0};
    double df = round(10 * number(model, "df")) / 10;
    add(&line, "log-likelihood %.1f", number(model, "log_likelihood"));
    if (!isnan(df))
        add(&line, ", with %g effective degree%s of freedom", df, df == 1 ? "" : "s");
    print_field("Fit", "%s", line.text);
}

static void print_solver(const json_t *model)
{
    if (isnan(number(model, "objective")))
        return;
    struct line line = {0};
    size_t iterations = (size_t)number(model, "iterations");
    add(&line, "objective %.3f", number(model, "objective"));
    if (strcmp(text(model, "stop_reason"), "none") != 0)
        add(&line, " after %zu iteration%s (%s)", iterations, plural(iterations),
            text(model, "stop_reason"));
    if (!isnan(number(model, "seconds")))
        add(&line, ", in %.3f s", number(model, "seconds"));
    print_field("Solver", "%s", line.text);
}

static void print_candidates(const json_t *model)
{
    if (*text(model, "choice"))
        print_field("Why", "%s", text(model, "choice"));
    for (size_t i = 0; i < length(model, "candidates"); i++) {
        const json_t *candidate = json_array_get(json_object_get(model, "candidates"), i);
        struct line line = {0};
        add(&line, "%s ", text(candidate, "name"));
        if (!isnan(number(candidate, "score"))) /* or else its note says that it was skipped */
            add(&line, "%.2f: ", number(candidate, "score"));
        print_field(i ? "" : "Compared", "%s%s", line.text, text(candidate, "note"));
    }
}

static void print_tables(const json_t *model)
{
    size_t trials = length(model, "tuning");
    if (!isnan(number(model, "scale")) &&
        (number(model, "background") > 0 || number(model, "scale") != 1))
        print_field("Calibrated", "scale %.4g, over a Poisson background of intensity %.4g",
                    number(model, "scale"), number(model, "background"));
    if (trials > 0)
        print_field("Tuning", "%zu pair%s of sigma and lambda tried", trials, plural(trials));
    if (trials > 0)
        printf("%24s %12s %12s\n", "sigma", "lambda", "held out");
    for (size_t i = 0; i < trials; i++) {
        const json_t *row = json_array_get(json_object_get(model, "tuning"), i);
        printf("%24.4g %12.4g %12.3f\n", number(row, "sigma"), number(row, "lambda"),
               number(row, "score"));
    }
    if (length(model, "radii") > 0)
        printf("%-12s%12s %12s\n", "Spectrum", "radius", "weight");
    for (size_t i = 0; i < length(model, "radii"); i++)
        printf("%24.4g %12.4g\n", element(model, "radii", i), element(model, "weights", i));
}

void print_digest(const json_t *model, bool verbose)
{
    for (size_t i = 0; i < length(model, "conclusions"); i++) {
        const json_t *row = json_array_get(json_object_get(model, "conclusions"), i);
        print_field(text(row, "topic"), "%s", text(row, "text"));
    }
    if (*text(model, "finding"))
        print_field("Varies", "%s", text(model, "finding"));
    print_intensity(model);
    print_trend(model);
    putchar('\n');
    print_kind(model);
    print_window(json_object_get(model, "window"));
    print_points(model);
    print_likelihood(model);
    if (!verbose)
        return;
    print_solver(model);
    print_candidates(model);
    print_tables(model);
}
