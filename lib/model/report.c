#include "model/report.h"

#include <math.h>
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

bool dpp_report_has(const struct report *report, cdpp_warning code)
{
    for (size_t i = 0; i < report->warning_count; i++)
        if (report->warnings[i].code == code)
            return true;
    return false;
}

void dpp_report_warn(struct report *report, cdpp_warning code, const char *format, ...)
{
    if (dpp_report_has(report, code))
        return;
    struct warning *warning = &report->warnings[report->warning_count++];
    warning->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->message, sizeof warning->message, format, arguments);
    va_end(arguments);
}

void dpp_report_withdraw(struct report *report, cdpp_warning code)
{
    size_t kept = 0;
    for (size_t i = 0; i < report->warning_count; i++)
        if (report->warnings[i].code != code)
            report->warnings[kept++] = report->warnings[i];
    report->warning_count = kept;
}

cdpp_status dpp_report_take_over(struct report *report, const struct report *other)
{
    for (size_t i = 0; i < other->warning_count; i++)
        dpp_report_warn(report, other->warnings[i].code, "%s", other->warnings[i].message);
    report->log_likelihood = other->log_likelihood;
    report->df = other->df;
    return dpp_report_solver(report, other->objective, other->history, other->iterations,
                             other->stop_reason);
}

void dpp_report_write(const struct report *report, struct writer *writer)
{
    dpp_write_integer(writer, report->pattern_count);
    dpp_write_double(writer, report->mean_count);
    dpp_write_double(writer, report->objective);
    dpp_write_integer(writer, report->stop_reason);
    dpp_write_integer(writer, report->iterations);
    dpp_write_doubles(writer, report->history, report->iterations);

    dpp_write_integer(writer, report->warning_count);
    for (size_t i = 0; i < report->warning_count; i++) {
        dpp_write_integer(writer, report->warnings[i].code);
        dpp_write_text(writer, report->warnings[i].message);
    }
    dpp_write_integer(writer, report->candidate_count);
    for (size_t i = 0; i < report->candidate_count; i++) {
        dpp_write_text(writer, report->candidates[i].name);
        dpp_write_double(writer, report->candidates[i].score);
        dpp_write_text(writer, report->candidates[i].note);
    }
    dpp_write_text(writer, report->choice);
    if (writer->version < 2)
        return;
    dpp_write_text(writer, report->finding);
    dpp_write_double(writer, report->log_likelihood);
    dpp_write_double(writer, report->df);
    dpp_estimates_write(&report->estimates, writer);
}

cdpp_status dpp_report_read(struct reader *reader, struct report *report)
{
    report->pattern_count = dpp_read_integer(reader, SIZE_MAX);
    report->mean_count = dpp_read_double(reader);
    report->objective = dpp_read_double(reader);
    report->stop_reason = (cdpp_stop_reason)dpp_read_integer(reader, CDPP_STOP_ROUND_OFF);
    report->iterations = dpp_read_count(reader, sizeof(double));
    report->history = dpp_read_array(reader, &report->arena, report->iterations, 1);

    report->warning_count = dpp_read_integer(reader, DPP_MAX_WARNINGS);
    for (size_t i = 0; i < report->warning_count; i++) {
        struct warning *warning = &report->warnings[i];
        warning->code = (cdpp_warning)dpp_read_integer(reader, DPP_LAST_WARNING);
        dpp_read_text(reader, warning->message, sizeof warning->message);
    }
    report->candidate_count = dpp_read_integer(reader, DPP_MAX_CANDIDATES);
    for (size_t i = 0; i < report->candidate_count; i++) {
        struct candidate_record *candidate = &report->candidates[i];
        dpp_read_text(reader, candidate->name, sizeof candidate->name);
        candidate->score = dpp_read_double(reader);
        dpp_read_text(reader, candidate->note, sizeof candidate->note);
    }
    dpp_read_text(reader, report->choice, sizeof report->choice);
    report->log_likelihood = report->df = NAN;
    if (reader->version < 2)
        return reader->status;
    dpp_read_text(reader, report->finding, sizeof report->finding);
    report->log_likelihood = dpp_read_double(reader);
    report->df = dpp_read_double(reader);
    return dpp_estimates_read(reader, &report->arena, &report->estimates);
}
