#include "cohorts.h"

#include "output.h"

#include "base/memory.h"

#include <stdlib.h>

static size_t find_or_add(struct cohorts *cohorts, json_t *label)
{
    for (size_t g = 0; g < cohorts->count; g++)
        if (json_equal(cohorts->items[g].label, label))
            return g;
    cohorts->items[cohorts->count] = (struct cohort){label, .name = printable_text(label)};
    return cohorts->count++;
}

static bool add_pattern(struct cohort *cohort, const cdpp_dataset *from, size_t pattern)
{
    size_t size = cdpp_dataset_pattern_size(from, pattern);
    cohort->points += size;
    return (cohort->data || succeeded(cdpp_dataset_create(&cohort->data))) &&
           succeeded(cdpp_dataset_add(cohort->data, cdpp_dataset_window(from, pattern),
                                      cdpp_dataset_points(from, pattern), size));
}

bool cohorts_gather(const struct session *session, struct cohorts *cohorts)
{
    size_t patterns = cdpp_dataset_pattern_count(session->dataset);
    *cohorts = (struct cohorts){allocate(patterns, sizeof *cohorts->items),
                                .of_pattern = allocate(patterns, sizeof(size_t))};
    for (size_t i = 0; i < patterns; i++) {
        json_t *label = json_array_get(session->pattern_groups, i);
        if (!json_is_string(label))
            return fail("%s has no row, and so no group",
                        json_string_value(json_array_get(session->pattern_names, i)));
        cohorts->of_pattern[i] = find_or_add(cohorts, label);
        if (!add_pattern(&cohorts->items[cohorts->of_pattern[i]], session->dataset, i))
            return false;
    }
    return cohorts->count > 1 ||
           fail("column \"%.60s\" names %zu group%s, and a comparison needs two or more",
                flag_text(&session->arguments, "group-column"), cohorts->count,
                plural(cohorts->count));
}

static void take_close_pairs(const cdpp_comparison *comparison, const size_t *of_pattern,
                             size_t group, struct cohort *cohort)
{
    size_t count = cdpp_dataset_pattern_count(cohort->data);
    cohort->close_pairs = allocate(count, sizeof *cohort->close_pairs);
    for (size_t i = 0, own = 0; own < count; i++)
        if (of_pattern[i] == group)
            cohort->close_pairs[own++] = cdpp_comparison_close_pairs(comparison, i);
    cohort->mean_close_pairs = cdpp_comparison_group_close_pairs(comparison, group);
}

bool cohorts_fit(const struct session *session, cdpp_comparison *comparison,
                 struct cohorts *cohorts)
{
    for (size_t g = 0; g < cohorts->count; g++) {
        struct cohort *cohort = &cohorts->items[g];
        take_close_pairs(comparison, cohorts->of_pattern, g, cohort);
        if (!succeeded(cdpp_comparison_set_group_name(comparison, g, cohort->name)) ||
            !succeeded(cdpp_likelihood_fit_create(cohort->data, session->options, &cohort->fit)))
            return fail("group \"%.60s\": %s", cohort->name, failure());
        for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(cohort->fit); i++)
            if (cdpp_likelihood_fit_warning(cohort->fit, i) != CDPP_WARNING_SEVERAL_WINDOWS)
                warn_user("group \"%.60s\": %s", cohort->name,
                          cdpp_likelihood_fit_warning_message(cohort->fit, i));
    }
    return true;
}

void cohorts_free(struct cohorts *cohorts)
{
    for (size_t g = 0; g < cohorts->count; g++) {
        free(cohorts->items[g].name);
        free(cohorts->items[g].close_pairs);
        cdpp_dataset_free(cohorts->items[g].data);
        cdpp_likelihood_fit_free(cohorts->items[g].fit);
    }
    free(cohorts->items);
    free(cohorts->of_pattern);
}
