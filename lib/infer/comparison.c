/* Pattern i has the ratio y_i of close pairs, whose variance goes as 1 / w_i. What is permuted is
 *
 *     e_i = (y_i - the weighted mean) / sqrt(1 / w_i - 1 / sum w),
 *
 * which is about as noisy for a sparse pattern as for a dense one. Permuting the y_i themselves,
 * even with weights, rejects 9% of the time where one group is four times as dense. The statistic
 * is Welch's, summed over the scales:
 *
 *     the sum over groups of (mean_g - mean)^2 / V_g,
 *
 * where V_g estimates the variance of the group's mean, and `mean` weighs the groups by 1 / V_g. */
#include "infer/closeness.h"
#include "infer/permutation.h"
#include "linalg/runtime.h"
#include "pattern/groups.h"
#include "words/verdicts.h"

#include <cdpp/comparison.h>

#include <stdio.h>
#include <string.h>

enum {
    NAME_BYTES = 200
};

/* A group's variance borrows this many degrees of freedom from that of all the patterns, so that a
 * group of one or two has one, and none is near zero by chance. */
static const double borrowed_freedoms = 1;

/* Weighted sums of one ratio. */
struct moments {
    double count, weight, sum, squares;
};

struct cdpp_comparison {
    struct arena arena;
    struct closeness *closeness; /* of each pattern */
    size_t count, left_out;
    size_t groups, *numbers;     /* the caller's, of the groups in which a pattern was measured */
    struct moments *close_pairs; /* of each of those */
    size_t most_regular;         /* the caller's number of the one that has the fewest */
    struct permutation_test test;
    cdpp_conclusions conclusions;
};

struct trial {
    struct closeness *members; /* the patterns that could be measured, with e for their ratios */
    struct grouping grouping;
    struct moments *groups;
};

static void add(struct moments *moments, double weight, double value)
{
    moments->count++;
    moments->weight += weight;
    moments->sum += weight * value;
    moments->squares += weight * square(value);
}

static double mean_of_ratio(struct moments moments)
{
    return moments.sum / moments.weight;
}

static double scatter_of(struct moments moments)
{
    return greater(moments.squares - square(moments.sum) / moments.weight, 0);
}

static void standardise(struct closeness *members, size_t count)
{
    for (size_t scale = 0; scale < DPP_CLOSENESS_SCALES && count > 1; scale++) {
        struct moments all = {0};
        for (struct closeness *x = members; x < members + count; x++)
            add(&all, x->weight, x->ratios[scale]);
        for (struct closeness *x = members; x < members + count; x++)
            x->ratios[scale] =
                (x->ratios[scale] - all.sum / all.weight) / sqrt(1 / x->weight - 1 / all.weight);
    }
}

static double welch_at(const struct trial *trial, const size_t *labels, size_t scale)
{
    struct moments all = {0}, means = {0};
    memset(trial->groups, 0, trial->grouping.groups * sizeof *trial->groups);
    for (size_t i = 0; i < trial->grouping.count; i++) {
        add(&all, 1, trial->members[i].ratios[scale]);
        add(&trial->groups[labels[i]], 1, trial->members[i].ratios[scale]);
    }
    double common = scatter_of(all) / (all.count - 1);
    if (!(common > 0))
        return 0;
    for (const struct moments *g = trial->groups; g < trial->groups + trial->grouping.groups; g++) {
        double variance =
            (scatter_of(*g) + borrowed_freedoms * common) / (g->count - 1 + borrowed_freedoms);
        add(&means, g->weight / variance, g->sum / g->weight);
    }
    return scatter_of(means);
}

static double welch(void *trial, const size_t *labels)
{
    double sum = 0;
    for (size_t scale = 0; scale < DPP_CLOSENESS_SCALES; scale++)
        sum += welch_at(trial, labels, scale);
    return sum;
}

static cdpp_status measure_group(struct patterns patterns, struct group group,
                                 const struct job *job, struct arena *scratch,
                                 struct closeness *closeness)
{
    const struct set_covariance *covariance;
    TRY(dpp_set_covariance_create(group.window, scratch, &covariance));
    for (const size_t *i = group.members; i < group.members + group.count; i++) {
        TRY(dpp_job_poll(job));
        TRY(dpp_measure_closeness(&patterns.items[*i], covariance, &closeness[*i]));
    }
    return CDPP_OK;
}

static cdpp_status measure(struct patterns patterns, const struct job *job, struct arena *scratch,
                           struct closeness *closeness)
{
    struct groups windows;
    TRY(dpp_group_by_window(patterns, scratch, &windows));
    for (size_t w = 0; w < windows.count; w++) {
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner,
                             measure_group(patterns, windows.items[w], job, &inner, closeness)));
    }
    return CDPP_OK;
}

/* The place of one of the caller's groups; the number of groups if it has none. */
static size_t label_of(const cdpp_comparison *comparison, size_t group)
{
    size_t label = 0;
    while (label < comparison->groups && comparison->numbers[label] != group)
        label++;
    return label;
}

/* Numbers the caller's groups from 0, over the patterns that could be measured. */
static cdpp_status enlist(cdpp_comparison *comparison, const size_t *groups, struct arena *arena,
                          struct trial *trial)
{
    size_t count = comparison->count;
    *trial = (struct trial){NEW(arena, struct closeness, count),
                            {.labels = NEW(arena, size_t, count)},
                            NEW(arena, struct moments, count)};
    TRY(arena->status);
    struct grouping *grouping = &trial->grouping;
    for (size_t i = 0; i < count; i++) {
        struct closeness closeness = comparison->closeness[i];
        if (closeness.weight == 0)
            continue;
        size_t label = label_of(comparison, groups[i]);
        comparison->numbers[label] = groups[i];
        comparison->groups = grouping->groups = max_size(grouping->groups, label + 1);
        add(&comparison->close_pairs[label], closeness.weight, closeness.ratios[0]);
        trial->members[grouping->count] = closeness;
        grouping->labels[grouping->count++] = label;
    }
    comparison->left_out = count - grouping->count;
    return CDPP_OK;
}

static size_t most_regular(const cdpp_comparison *comparison)
{
    size_t best = 0;
    for (size_t g = 1; g < comparison->groups; g++)
        if (mean_of_ratio(comparison->close_pairs[g]) <
            mean_of_ratio(comparison->close_pairs[best]))
            best = g;
    return comparison->numbers[best];
}

static cdpp_status compare(struct patterns patterns, const size_t *groups, const struct job *job,
                           struct arena *scratch, cdpp_comparison *comparison)
{
    if (patterns.count == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no pattern, so there is nothing to compare");
    if (patterns.items->window->dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a comparison needs 1 to 3 dimensions, and the points have %zu",
                    patterns.items->window->dimension);
    struct trial trial;
    comparison->count = patterns.count;
    comparison->closeness = NEW(&comparison->arena, struct closeness, patterns.count);
    comparison->numbers = NEW(&comparison->arena, size_t, patterns.count);
    comparison->close_pairs = NEW(&comparison->arena, struct moments, patterns.count);
    TRY(comparison->arena.status);
    TRY(measure(patterns, job, scratch, comparison->closeness));
    TRY(enlist(comparison, groups, scratch, &trial));
    standardise(trial.members, trial.grouping.count);
    TRY(dpp_permutation_test(trial.grouping, welch, &trial, job, scratch, &comparison->test));
    char name[NAME_BYTES];
    comparison->most_regular = most_regular(comparison);
    snprintf(name, sizeof name, "group %zu", comparison->most_regular);
    dpp_word_comparison(comparison, comparison->left_out, name, &comparison->conclusions);
    return CDPP_OK;
}

cdpp_status cdpp_comparison_create(const cdpp_dataset *dataset, const size_t *groups,
                                   const cdpp_options *options, cdpp_comparison **comparison)
{
    REQUIRE_OUTPUT(comparison);
    REQUIRE(dataset);
    REQUIRE(groups);
    cdpp_comparison *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct job job = dpp_job_start(options, false);
    struct arena scratch = {0};
    cdpp_status status = dpp_arena_finish(
        &scratch, compare(dpp_dataset_patterns(dataset), groups, &job, &scratch, made));
    if (status == CDPP_OK)
        *comparison = made;
    else
        cdpp_comparison_free(made);
    return status;
}

void cdpp_comparison_free(cdpp_comparison *comparison)
{
    if (comparison)
        dpp_arena_free(&comparison->arena);
}

double cdpp_comparison_p_value(const cdpp_comparison *comparison)
{
    return comparison ? comparison->test.p_value : NAN;
}

double cdpp_comparison_least_p_value(const cdpp_comparison *comparison)
{
    return comparison ? comparison->test.least_p_value : NAN;
}

size_t cdpp_comparison_permutations(const cdpp_comparison *comparison)
{
    return comparison ? comparison->test.permutations : 0;
}

int cdpp_comparison_is_exact(const cdpp_comparison *comparison)
{
    return comparison && comparison->test.exact;
}

double cdpp_comparison_close_pairs(const cdpp_comparison *comparison, size_t pattern)
{
    if (!comparison || pattern >= comparison->count || comparison->closeness[pattern].weight == 0)
        return NAN;
    return comparison->closeness[pattern].ratios[0];
}

double cdpp_comparison_group_close_pairs(const cdpp_comparison *comparison, size_t group)
{
    if (!comparison || label_of(comparison, group) == comparison->groups)
        return NAN;
    return mean_of_ratio(comparison->close_pairs[label_of(comparison, group)]);
}

const cdpp_conclusions *cdpp_comparison_conclusions(const cdpp_comparison *comparison)
{
    return comparison ? &comparison->conclusions : NULL;
}

/* The conclusions name only the most regular group. */
cdpp_status cdpp_comparison_set_group_name(cdpp_comparison *comparison, size_t group,
                                           const char *name)
{
    REQUIRE(comparison);
    REQUIRE(name);
    if (group != comparison->most_regular)
        return CDPP_OK;
    size_t length = strnlen(name, NAME_BYTES);
    while (length > 0 && (name[length] & 0xC0) == 0x80) /* within a character of UTF-8 */
        length--;
    char quoted[NAME_BYTES + sizeof "\"\""];
    snprintf(quoted, sizeof quoted, "\"%.*s\"", (int)length, name);
    comparison->conclusions = (cdpp_conclusions){0};
    dpp_word_comparison(comparison, comparison->left_out, quoted, &comparison->conclusions);
    return CDPP_OK;
}
