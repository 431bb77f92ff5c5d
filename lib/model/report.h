/* What a fit says of its own making. */
#ifndef DPP_MODEL_REPORT_H
#define DPP_MODEL_REPORT_H

#include "estimate/table.h"

#include <cdpp/likelihood_fit.h>

enum {
    DPP_LAST_WARNING = CDPP_WARNING_UNMIXED,
    DPP_MAX_WARNINGS = 16,
    DPP_MAX_CANDIDATES = 16,
    DPP_NAME_SIZE = 64
};

struct warning {
    cdpp_warning code;
    char message[DPP_MESSAGE_SIZE];
};

struct candidate_record {
    char name[DPP_NAME_SIZE];
    double score; /* NaN if it was skipped */
    char note[DPP_MESSAGE_SIZE];
};

/* A zeroed report is blank. Its texts are printable ASCII. */
struct report {
    struct arena arena; /* holds the history and the estimates */
    size_t pattern_count;
    double mean_count;

    cdpp_estimates estimates;
    double log_likelihood, df; /* of all the patterns; NaN where they are not known */

    double objective;
    size_t iterations;
    double *history; /* one objective for each iteration */
    cdpp_stop_reason stop_reason;

    size_t warning_count;
    struct warning warnings[DPP_MAX_WARNINGS];

    size_t candidate_count;
    struct candidate_record candidates[DPP_MAX_CANDIDATES];
    char choice[DPP_MESSAGE_SIZE];
    char finding[DPP_MESSAGE_SIZE]; /* how the model varies across its window, in plain words */
};

/* Records how a solver ended, copying its history, and warns if it ran out of iterations. */
cdpp_status dpp_report_solver(struct report *report, double objective, const double *history,
                              size_t iterations, cdpp_stop_reason stop_reason);

/* Adds a warning, unless there is one with that code. */
void dpp_report_warn(struct report *report, cdpp_warning code, const char *format, ...)
    DPP_PRINTF(3, 4);

void dpp_report_withdraw(struct report *report, cdpp_warning code);
bool dpp_report_has(const struct report *report, cdpp_warning code);

/* Copies what another report says of its solver and its likelihood, and its warnings. */
cdpp_status dpp_report_take_over(struct report *report, const struct report *other);

void dpp_report_write(const struct report *report, struct writer *writer);
cdpp_status dpp_report_read(struct reader *reader, struct report *report);

#endif
