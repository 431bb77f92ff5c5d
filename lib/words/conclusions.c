#include "words/conclusions.h"

#include "support/numbers.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char repels[] = "In this model the points repel each other";

static const struct heading {
    const char *name, *topic, *headline;
} headings[] = {
    [CDPP_VERDICT_NONE] = {"none", NULL, NULL},
    [CDPP_VERDICT_INDEPENDENT] = {"independent", "Repulsion",
                                  "In this model the points are independent"},
    [CDPP_VERDICT_NEGLIGIBLE] = {"negligible", "Repulsion",
                                 "In this model the points hardly repel"},
    [CDPP_VERDICT_WEAK] = {"weak", "Repulsion", repels},
    [CDPP_VERDICT_MODERATE] = {"moderate", "Repulsion", repels},
    [CDPP_VERDICT_STRONG] = {"strong", "Repulsion", repels},
    [CDPP_VERDICT_REACH] = {"reach", "Reach", ""},
    [CDPP_VERDICT_CENSORED] = {"censored", "Censored", ""},
    [CDPP_VERDICT_CORE] = {"core", "Core", ""},
    [CDPP_VERDICT_REPULSION] = {"repulsion", "Repulsion", "The points repel each other"},
    [CDPP_VERDICT_NO_CLEAR_REPULSION] = {"no_clear_repulsion", "Repulsion",
                                         "There is no clear sign that the points repel each other"},
    [CDPP_VERDICT_CLUSTERING] = {"clustering", "Repulsion",
                                 "The fitted points cluster, which this model cannot describe"},
    [CDPP_VERDICT_REPULSION_LEFT_OUT] =
        {"repulsion_left_out", "Repulsion",
         "The points repel each other, which this model leaves out"},
    [CDPP_VERDICT_REJECTED] = {"rejected", "Fit", "The model does not fit these data"},
    [CDPP_VERDICT_NOT_REJECTED] = {"not_rejected", "Fit", "No misfit was found"},
    [CDPP_VERDICT_LENIENT] = {"lenient", "Fit", ""},
    [CDPP_VERDICT_TRY_GIBBS] = {"try_gibbs", "Fit", ""},
    [CDPP_VERDICT_GROUPS_DIFFER] = {"groups_differ", "Groups", "The groups differ in repulsion"},
    [CDPP_VERDICT_NO_CLEAR_DIFFERENCE] = {"no_clear_difference", "Groups", "No difference shows"},
    [CDPP_VERDICT_MOST_REGULAR_GROUP] = {"most_regular_group", "Groups", ""},
    [CDPP_VERDICT_TOO_FEW_PATTERNS] = {"too_few_patterns", "Groups", "The patterns are too few"},
    [CDPP_VERDICT_TOO_FEW_SIMULATIONS] = {"too_few_simulations", "Test",
                                          "The simulations are too few"},
    [CDPP_VERDICT_SUBSAMPLED] = {"subsampled", "Warning", ""},
    [CDPP_VERDICT_PATTERNS_LEFT_OUT] = {"patterns_left_out", "Warning", ""},
    [CDPP_VERDICT_NO_POWER] = {"no_power", "Warning", ""},
};

void dpp_conclude(cdpp_conclusions *list, cdpp_verdict verdict, const char *format, ...)
{
    char text[DPP_CONCLUSION_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(list->texts[list->count], text, sizeof text);
    list->verdicts[list->count++] = verdict;
    size_t used = strlen(list->paragraph);
    if (!cdpp_conclusions_is_caveat(list, list->count - 1))
        snprintf(list->paragraph + used, sizeof list->paragraph - used, "%s%s", used ? " " : "",
                 text);
}

const char *cdpp_verdict_name(cdpp_verdict verdict)
{
    return (size_t)verdict < COUNT_OF(headings) && headings[verdict].name ? headings[verdict].name
                                                                          : "unknown";
}

size_t cdpp_conclusions_count(const cdpp_conclusions *conclusions)
{
    return conclusions ? conclusions->count : 0;
}

cdpp_verdict cdpp_conclusions_verdict(const cdpp_conclusions *conclusions, size_t index)
{
    return index < cdpp_conclusions_count(conclusions) ? conclusions->verdicts[index]
                                                       : CDPP_VERDICT_NONE;
}

const char *cdpp_conclusions_text(const cdpp_conclusions *conclusions, size_t index)
{
    return index < cdpp_conclusions_count(conclusions) ? conclusions->texts[index] : NULL;
}

const char *cdpp_conclusions_topic(const cdpp_conclusions *conclusions, size_t index)
{
    return headings[cdpp_conclusions_verdict(conclusions, index)].topic;
}

const char *cdpp_conclusions_headline(const cdpp_conclusions *conclusions, size_t index)
{
    return headings[cdpp_conclusions_verdict(conclusions, index)].headline;
}

int cdpp_conclusions_is_caveat(const cdpp_conclusions *conclusions, size_t index)
{
    return cdpp_conclusions_verdict(conclusions, index) >= CDPP_VERDICT_SUBSAMPLED;
}

const char *cdpp_conclusions_paragraph(const cdpp_conclusions *conclusions)
{
    return conclusions ? conclusions->paragraph : NULL;
}
