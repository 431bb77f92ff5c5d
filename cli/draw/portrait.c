#include "draw/findings.h"
#include "draw/panels.h"

#include "base/message.h"

#include <math.h>

/* A parameter of one number, or NaN. */
static double parameter(const cdpp_likelihood_fit *fit, cdpp_parameter which)
{
    double value;
    return cdpp_likelihood_fit_parameter(fit, which, &value, 1) == CDPP_OK ? value : NAN;
}

static const char *setting(struct page *page, const char *name, double value)
{
    return isnan(value) ? "" : page_text(page, ", %s = %s", name, number_text(value).text);
}

static const char *describe_family(struct page *page, const cdpp_likelihood_fit *fit)
{
    static const char *const names[] = {"Gaussian", "Matérn", "Cauchy", "Bessel",
                                        "Power exponential"};
    size_t family = (size_t)parameter(fit, CDPP_PARAMETER_FAMILY);
    double shape = family == CDPP_FAMILY_GAUSS ? NAN : parameter(fit, CDPP_PARAMETER_SHAPE);
    return page_text(page, "%s DPP%s%s", names[family],
                     setting(page, "α", parameter(fit, CDPP_PARAMETER_ALPHA)),
                     setting(page, "shape", shape));
}

static const char *describe_model(struct page *page, const cdpp_likelihood_fit *fit)
{
    cdpp_trend trend = cdpp_likelihood_fit_trend(fit);
    const char *with = trend == CDPP_TREND_LINEAR       ? " with a log-linear trend"
                       : trend == CDPP_TREND_QUADRATIC  ? " with a log-quadratic trend"
                       : trend == CDPP_TREND_SMOOTH     ? " with a smooth trend"
                       : trend == CDPP_TREND_COVARIATES ? " with a trend in covariates"
                                                        : "";
    switch (cdpp_likelihood_fit_model(fit)) {
    case CDPP_MODEL_POISSON:
        return page_text(page, "Independent points (a Poisson process)%s", with);
    case CDPP_MODEL_FAMILY:
        return page_text(page, "%s%s%s", describe_family(page, fit), *with ? "," : "", with);
    case CDPP_MODEL_RKHS:
        return page_text(page, "Kernel (RKHS) DPP%s%s",
                         setting(page, "σ", parameter(fit, CDPP_PARAMETER_SIGMA)),
                         setting(page, "λ", parameter(fit, CDPP_PARAMETER_LAMBDA)));
    case CDPP_MODEL_GIBBS:
        return page_text(
            page,
            "Gibbs process%s, whose pair potential was learned. It is simulated by a Markov chain",
            with);
    default:
        return page_text(page, "Determinantal point process (DPP)%s", with);
    }
}

static const char *describe_counts(struct page *page, const struct subject *subject)
{
    double expected, variance;
    if (cdpp_correlation_fit_expected_count(subject->correlation, &expected) != CDPP_OK ||
        cdpp_correlation_fit_count_variance(subject->correlation, &variance) != CDPP_OK)
        return "";
    return page_text(page, " It expects %s points in its window (standard deviation %s).",
                     number_text(expected).text, number_text(sqrt(variance)).text);
}

static void remark_on_model(struct page *page, const struct subject *subject)
{
    const char *finding = cdpp_likelihood_fit_finding(subject->fit);
    if (*finding)
        page_add_remark(page, "What varies?", page_sentence(page, finding));
    page_add_remark(page, "The model",
                    page_text(page, "%s.%s", describe_model(page, subject->fit),
                              describe_counts(page, subject)));
}

static void add_notes(struct page *page, const struct subject *subject)
{
    size_t patterns = cdpp_dataset_pattern_count(subject->data);
    if (patterns > 1)
        page_add_note(
            page, page_text(page, "The tests, curves and residuals pool %s in %zu patterns.",
                            label_count(page, subject_point_count(subject), "point"), patterns));
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(subject->fit); i++)
        page_add_warning(page,
                         page_sentence(page, cdpp_likelihood_fit_warning_message(subject->fit, i)));
}

/* Where replicates have an intensity each, the one that is mapped is shown at its own. */
static void add_own_pattern_panels(struct page *page, const struct subject *subject,
                                   const struct gaps *gaps)
{
    cdpp_likelihood_fit *fit = NULL;
    cdpp_correlation_fit *correlation = NULL;
    struct subject own = *subject;
    if (subject->data && !isnan(parameter(subject->fit, CDPP_PARAMETER_INTENSITY_SPREAD)) &&
        cdpp_likelihood_fit_create_for_pattern(subject->fit, subject->data, subject->pattern,
                                               &fit) == CDPP_OK &&
        cdpp_correlation_fit_create(fit, 1, subject->options, &correlation) == CDPP_OK) {
        own.fit = fit;
        own.correlation = correlation;
        own.bootstrap = NULL; /* whose band is of the mean intensity */
        page_add_note(page, "Each pattern has its own intensity. The maps are at that of the "
                            "pattern shown, and the pair correlation is at the mean.");
    }
    add_pattern_panels(page, &own, gaps);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
}

void portrait_compose(struct page *page, const struct subject *subject)
{
    page->title = subject->title;
    struct gaps gaps = gaps_find(page, subject_window(subject));
    bool has_curves = subject_dimension(subject) <= 3;
    add_own_pattern_panels(page, subject, &gaps);
    cdpp_envelope *envelope = has_curves ? add_curve_panels(page, subject) : NULL;
    if (has_curves && subject->data)
        add_residual_panel(page, subject, &gaps);
    add_findings(page, subject, envelope);
    cdpp_envelope_free(envelope);
    remark_on_model(page, subject);
    add_notes(page, subject);

    for (size_t i = 0; i < page->panel_count; i++)
        if (page->panels[i].excuse)
            warn_user("panel %c is not drawn: %s", (int)('a' + i), page->panels[i].excuse);
}
