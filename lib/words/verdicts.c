#include "words/verdicts.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The Gaussian family in the plane is moderate at its strongest. */
static const struct grade {
    double below;
    cdpp_verdict verdict;
    const char *word;
} grades[] = {{0.01, CDPP_VERDICT_NEGLIGIBLE, "next to none"},
              {0.25, CDPP_VERDICT_WEAK, "weak"},
              {0.6, CDPP_VERDICT_MODERATE, "moderate"},
              {INFINITY, CDPP_VERDICT_STRONG, "strong"}};

static bool warns_of(const cdpp_likelihood_fit *fit, cdpp_warning warning)
{
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        if (cdpp_likelihood_fit_warning(fit, i) == warning)
            return true;
    return false;
}

static double estimate_of(const cdpp_likelihood_fit *fit, const char *name)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(fit);
    return cdpp_estimates_value(estimates, cdpp_estimates_find(estimates, name));
}

static bool is_censored(const cdpp_estimates *estimates)
{
    return cdpp_estimates_is_censored(estimates, cdpp_estimates_find(estimates, "strength"));
}

static void word_independence(const cdpp_likelihood_fit *fit, cdpp_conclusions *list)
{
    if (warns_of(fit, CDPP_WARNING_NO_REPULSION))
        dpp_conclude(list, CDPP_VERDICT_CLUSTERING,
                     "none: the points cluster, and this model takes them to be independent");
    else
        dpp_conclude(list, CDPP_VERDICT_INDEPENDENT,
                     *cdpp_likelihood_fit_choice(fit)
                         ? "none found: a model of independent points predicts best"
                         : "none: this model takes the points to be independent");
}

static void word_strength(const cdpp_likelihood_fit *fit, double strength, cdpp_conclusions *list)
{
    const struct grade *grade = grades;
    while (strength >= grade->below)
        grade++;
    dpp_conclude(
        list, grade->verdict, "%s: strength %.2f, where independent points have 0 and %s has 1",
        grade->word, strength,
        cdpp_likelihood_fit_model(fit) == CDPP_MODEL_GIBBS ? "a lattice" : "the most regular DPP");
    dpp_conclude(
        list, CDPP_VERDICT_REACH,
        "radius %.3g: a point displaces as many neighbours as if it kept that distance clear",
        estimate_of(fit, "radius"));
    if (is_censored(cdpp_likelihood_fit_estimates(fit)))
        dpp_conclude(list, CDPP_VERDICT_CENSORED,
                     "the points are at or past the model's limit, so the strength and the radius "
                     "may be greater, and cannot rank patterns as regular as this");
}

void dpp_word_fit(const cdpp_likelihood_fit *fit, cdpp_conclusions *list)
{
    double strength = estimate_of(fit, "strength");
    if (cdpp_likelihood_fit_model(fit) == CDPP_MODEL_POISSON)
        word_independence(fit, list);
    else if (isfinite(strength))
        word_strength(fit, strength, list);
    if (cdpp_likelihood_fit_model(fit) == CDPP_MODEL_GIBBS)
        dpp_conclude(
            list, CDPP_VERDICT_CORE,
            "%.3g: the points keep apart like balls of that diameter, with a packing of %.2f",
            estimate_of(fit, "core"), estimate_of(fit, "packing"));
    *list->paragraph = '\0'; /* phrases make none */
}

/* Whether there are coefficients after the intercept, and each has an interval that holds 0. */
static bool trend_is_unclear(const cdpp_estimates *estimates)
{
    size_t first = cdpp_estimates_find(estimates, "intercept") + 1,
           count = cdpp_estimates_count(estimates);
    for (size_t i = first; i < count; i++)
        if (!(cdpp_estimates_lower(estimates, i) < 0 && cdpp_estimates_upper(estimates, i) > 0))
            return false;
    return first < count;
}

void dpp_word_finding(const cdpp_likelihood_fit *fit, const char *finding, char *text, size_t size)
{
    bool doubtful = *finding && trend_is_unclear(cdpp_likelihood_fit_estimates(fit));
    snprintf(text, size, "%s%s", finding,
             doubtful ? "; the trend may be chance, as no coefficient differs clearly from 0" : "");
}

static double least_p_value(size_t simulations)
{
    return 1 / ((double)simulations + 1);
}

void dpp_word_inference(const cdpp_inference *inference, const cdpp_likelihood_fit *fit,
                        cdpp_conclusions *list)
{
    const cdpp_estimates *estimates = cdpp_inference_estimates(inference);
    double p = cdpp_inference_p_value(inference),
           least = least_p_value(cdpp_inference_simulations(inference));
    bool left_out = !(estimate_of(fit, "strength") > 0);
    if (least > DPP_LEVEL)
        dpp_conclude(list, CDPP_VERDICT_TOO_FEW_SIMULATIONS,
                     "So few simulations can show no repulsion at the 5%% level.");
    else if (p <= DPP_LEVEL)
        dpp_conclude(list, left_out ? CDPP_VERDICT_REPULSION_LEFT_OUT : CDPP_VERDICT_REPULSION,
                     "The points repel each other: independent points%s would seldom have so few "
                     "close pairs (p = %.2g%s).%s",
                     cdpp_likelihood_fit_trend(fit) == CDPP_TREND_NONE ? "" : " with this trend", p,
                     p < 1.5 * least ? ", the least that these simulations can give" : "",
                     left_out ? " This model leaves that out." : "");
    else if (warns_of(fit, CDPP_WARNING_NO_REPULSION))
        dpp_conclude(list, CDPP_VERDICT_CLUSTERING,
                     "There is no sign of repulsion (p = %.2g): the points cluster, which this "
                     "model cannot describe.",
                     p);
    else
        dpp_conclude(list, CDPP_VERDICT_NO_CLEAR_REPULSION,
                     "There is no clear sign of repulsion (p = %.2g), though the data cannot "
                     "exclude a strength of up to %.2g.",
                     p,
                     cdpp_estimates_upper(estimates, cdpp_estimates_find(estimates, "strength")));
    if (is_censored(estimates))
        dpp_conclude(list, CDPP_VERDICT_CENSORED,
                     "The strength is censored: the points are at or past the model's limit, and "
                     "more regular ones would give much the same.");
    if (cdpp_inference_fraction_used(inference) < 1)
        dpp_conclude(list, CDPP_VERDICT_SUBSAMPLED,
                     "to save time, as little as %.2g%% of the points were used: the test and the "
                     "intervals are valid, but less sharp than all would make them",
                     100 * cdpp_inference_fraction_used(inference));
}

static void word_rejection(const cdpp_envelope *envelope, cdpp_conclusions *list)
{
    char findings[DPP_CONCLUSION_SIZE] = "";
    for (size_t i = 0; i < cdpp_envelope_part_count(envelope); i++) {
        const char *finding = cdpp_envelope_part_finding(envelope, i);
        size_t used = strlen(findings);
        if (*finding)
            snprintf(findings + used, sizeof findings - used, "%s%s", used ? "; " : "", finding);
    }
    dpp_conclude(list, CDPP_VERDICT_REJECTED, "The model is rejected at the 5%% level: %s.",
                 findings);
}

void dpp_word_envelope(const cdpp_envelope *envelope, bool was_fitted, bool too_regular,
                       cdpp_conclusions *list)
{
    if (least_p_value(cdpp_envelope_simulations(envelope)) > DPP_LEVEL) {
        dpp_conclude(list, CDPP_VERDICT_TOO_FEW_SIMULATIONS,
                     "So few simulations can reject no model at the 5%% level.");
    } else if (cdpp_envelope_p_value(envelope) <= DPP_LEVEL) {
        word_rejection(envelope, list);
        if (too_regular)
            dpp_conclude(list, CDPP_VERDICT_TRY_GIBBS,
                         "The points may be more regular than any DPP: the model \"any\" also "
                         "tries a Gibbs process.");
    } else {
        dpp_conclude(
            list, CDPP_VERDICT_NOT_REJECTED,
            "The model is not rejected at the 5%% level: the data look like its simulations.");
        if (was_fitted)
            dpp_conclude(list, CDPP_VERDICT_LENIENT,
                         "The test is lenient on the data that the model was fitted to.");
    }
    if (cdpp_envelope_fraction_used(envelope) < 1)
        dpp_conclude(list, CDPP_VERDICT_SUBSAMPLED,
                     "to save time, a random %.2g%% of the data were tested; set the number of "
                     "simulations to test all",
                     100 * cdpp_envelope_fraction_used(envelope));
}

void dpp_word_comparison(const cdpp_comparison *comparison, size_t left_out,
                         const char *most_regular, cdpp_conclusions *list)
{
    static const char enough[] = "Four patterns in each of two groups are enough.",
                      too_few[] = "too few patterns to permute";
    double p = cdpp_comparison_p_value(comparison),
           least = cdpp_comparison_least_p_value(comparison);
    bool all_tried = isnan(p) || cdpp_comparison_is_exact(comparison);
    if (isnan(p)) {
        dpp_conclude(list, CDPP_VERDICT_TOO_FEW_PATTERNS,
                     "There are %s, so the groups cannot be tested. %s", too_few, enough);
    } else if (least > DPP_LEVEL && all_tried) {
        dpp_conclude(list, CDPP_VERDICT_TOO_FEW_PATTERNS,
                     "There are %s for a test at the 5%% level: p could be no lower than %.2g. %s",
                     too_few, least, enough);
    } else if (least > DPP_LEVEL) {
        dpp_conclude(list, CDPP_VERDICT_TOO_FEW_SIMULATIONS,
                     "So few permutations can show no difference at the 5%% level.");
    } else if (p <= DPP_LEVEL) {
        dpp_conclude(list, CDPP_VERDICT_GROUPS_DIFFER,
                     "The groups differ in their repulsion (p = %.2g).", p);
        dpp_conclude(list, CDPP_VERDICT_MOST_REGULAR_GROUP,
                     "For its density, %s has the fewest close pairs.", most_regular);
    } else {
        dpp_conclude(list, CDPP_VERDICT_NO_CLEAR_DIFFERENCE,
                     "No difference in the groups' repulsion shows at the 5%% level (p = %.2g).",
                     p);
    }
    if (left_out > 0)
        dpp_conclude(list, CDPP_VERDICT_PATTERNS_LEFT_OUT,
                     "the test leaves out %zu pattern%s with too few points to show a spacing",
                     left_out, left_out == 1 ? "" : "s");
    if (least > DPP_LEVEL)
        dpp_conclude(list, CDPP_VERDICT_NO_POWER, "there are %s for a test at the 5%% level",
                     all_tried ? too_few : "too few permutations");
}
