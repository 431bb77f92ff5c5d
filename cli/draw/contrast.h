/* The page that sets groups of patterns side by side. */
#ifndef CLI_DRAW_CONTRAST_H
#define CLI_DRAW_CONTRAST_H

#include "draw/page.h"

/* One group. */
struct cohort {
    struct json_t *label; /* as the file spells it; borrowed */
    char *name;           /* the same, fit to print */
    cdpp_dataset *data;
    size_t points;
    cdpp_likelihood_fit *fit;
    double *close_pairs, mean_close_pairs; /* as cdpp_comparison_close_pairs, for each pattern */
};

/* The value in that row of its fit's estimates. */
double cohort_estimate(const struct cohort *cohort, const char *name);
bool cohort_is_censored(const struct cohort *cohort);

/* Adds the panels to a page, which then borrows from the groups. */
bool contrast_compose(struct page *page, const struct cohort *cohorts, size_t count);

#endif
