#include "model/report.h"

#include <stdarg.h>
#include <stdio.h>

cdpp_status dpp_report_solver(struct report *report, double objective, const double *history,
                              size_t iterations, cdpp_stop_reason stop_reason)
{
    report->history = COPY(&report->arena, double, history, iterations);
    TRY(report->arena.status);
    report->objective = objective;
    report->iterations = iterations;
    report->stop_reason = stop_reason;
    if (stop_reason == CDPP_STOP_MAX_ITERATIONS)
        dpp_report_warn(report, CDPP_WARNING_NOT_CONVERGED,
                        "not converged: the solver reached its limit of %zu iterations; allow more",
                        iterations);
    return CDPP_OK;
}

void dpp_report_warn(struct report *report, cdpp_warning code, const char *format, ...)
{
    for (size_t i = 0; i < report->warning_count; i++)
        if (report->warnings[i].code == code)
            return;
    struct warning *warning = &report->warnings[report->warning_count++];
    warning->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->message, sizeof warning->message, format, arguments);
    va_end(arguments);
}
