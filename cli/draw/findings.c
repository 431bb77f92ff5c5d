#include "draw/findings.h"

#include "draw/panels.h"

static cdpp_verdict verdict_of(const cdpp_conclusions *conclusions)
{
    return cdpp_conclusions_verdict(conclusions, 0);
}

/* The test's, where it could answer, and otherwise the model's. */
static const char *lead(struct page *page, const struct subject *subject,
                        const cdpp_conclusions *test)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(subject->fit);
    bool answered = test && verdict_of(test) != CDPP_VERDICT_TOO_FEW_SIMULATIONS;
    const char *headline = cdpp_conclusions_headline(
        answered ? test : cdpp_likelihood_fit_conclusions(subject->fit), 0);
    double strength = subject_estimate(subject, "strength");
    bool censored =
        cdpp_estimates_is_censored(estimates, cdpp_estimates_find(estimates, "strength"));
    if (!(strength > 0) || (answered && verdict_of(test) != CDPP_VERDICT_REPULSION))
        return headline ? page_text(page, "%s.", headline) : NULL;
    if (subject_is_gibbs(subject))
        return page_text(page, "%s: core %s, packing %.2f.", headline,
                         label_distance(page, subject, subject_estimate(subject, "core")),
                         subject_estimate(subject, "packing"));
    return page_text(page, "%s: strength %.2f%s, radius %s.", headline, strength,
                     censored ? " (censored)" : "",
                     label_distance(page, subject, subject_estimate(subject, "radius")));
}

static void remark_on_strength(struct page *page, const cdpp_likelihood_fit *fit,
                               const cdpp_estimates *intervals)
{
    const cdpp_conclusions *model = cdpp_likelihood_fit_conclusions(fit);
    size_t row = cdpp_estimates_find(intervals, "strength");
    double lower = cdpp_estimates_lower(intervals, row),
           upper = cdpp_estimates_upper(intervals, row);
    const char *text = "";
    for (size_t i = 0; i < cdpp_conclusions_count(model); i++) {
        bool is_core = cdpp_conclusions_verdict(model, i) == CDPP_VERDICT_CORE;
        const char *clause =
            page_text(page, "%s%s", is_core ? "the core is " : "", cdpp_conclusions_text(model, i));
        text = page_text(page, "%s%s%s", text, i ? " " : "", page_sentence(page, clause));
        if (i == 0 && lower < upper)
            text = page_text(page, "%s The strength's 95%% interval is %.2f to %.2f.", text, lower,
                             upper);
    }
    if (*text)
        page_add_remark(page, "How strongly?", text);
}

/* NULL where there is none to be had, which leaves the page to speak of the model alone. */
static cdpp_inference *infer(const struct subject *subject)
{
    /* Of clustered points the fit has answered, and their intervals take many times the rest. */
    cdpp_inference *inference = NULL;
    if (verdict_of(cdpp_likelihood_fit_conclusions(subject->fit)) != CDPP_VERDICT_CLUSTERING &&
        subject->data)
        cdpp_inference_create(subject->fit, subject->data, subject->options, &inference);
    return inference;
}

void add_findings(struct page *page, const struct subject *subject, const cdpp_envelope *envelope)
{
    cdpp_inference *inference = infer(subject);
    const cdpp_conclusions *repulsion = cdpp_inference_conclusions(inference),
                           *fit = cdpp_envelope_conclusions(envelope);
    page->lead = lead(page, subject, repulsion);
    if (verdict_of(fit) == CDPP_VERDICT_REJECTED)
        page->caveat = page_text(page, "%s.", cdpp_conclusions_headline(fit, 0));
    if (repulsion)
        page_add_remark(page, "Do they repel?",
                        page_text(page, "%s", cdpp_conclusions_paragraph(repulsion)));
    remark_on_strength(page, subject->fit, cdpp_inference_estimates(inference));
    if (fit)
        page_add_remark(page, "Does it fit?",
                        page_text(page, "%s The test gives p = %.2g.",
                                  cdpp_conclusions_paragraph(fit),
                                  cdpp_envelope_p_value(envelope)));
    cdpp_inference_free(inference);
}
