#include "commands/commands.h"
#include "describe.h"
#include "output.h"

#include "base/memory.h"

#include <string.h>

static const struct flag flags[] = {
    {"summary", "k|l|pcf|nearest|combined", .help = "what to test (default: combined)"},
    {"simulations", "N", .help = "how many datasets to simulate"},
    {"seed", "N", .help = "the seed of the simulations (default: 1)"},
    {"json", .help = "print one JSON object, with the curves"},
    {0}};

enum {
    COMBINED = CDPP_SUMMARY_NEAREST_NEIGHBOUR + 1
};

/* In the order of cdpp_summary. */
static const struct {
    const char *key, *title;
} summaries[] = {{"k", "Ripley's K"},
                 {"l", "the L function"},
                 {"pcf", "the pair correlation"},
                 {"nearest", "the nearest-neighbour distances"},
                 {"combined", "several summaries at once"}};

static void print_parts(const cdpp_envelope *envelope)
{
    char text[MESSAGE_SIZE] = "";
    for (size_t i = 0; i < cdpp_envelope_part_count(envelope); i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s %.3g", i ? ", " : "",
                 cdpp_envelope_part_name(envelope, i), cdpp_envelope_part_p_value(envelope, i));
    print_field("By part", "%s", text);
}

static json_t *parts_of(const cdpp_envelope *envelope)
{
    json_t *parts = allocated(json_array());
    for (size_t i = 0; i < cdpp_envelope_part_count(envelope); i++) {
        json_t *part = allocated(json_object());
        put_text(part, "name", cdpp_envelope_part_name(envelope, i));
        put_number(part, "p_value", cdpp_envelope_part_p_value(envelope, i));
        put_text(part, "finding", cdpp_envelope_part_finding(envelope, i));
        push(parts, part);
    }
    return parts;
}

static void report(const struct session *session, const cdpp_envelope *envelope, int summary)
{
    static const char *const curves[] = {"r", "observed", "mean", "lower", "upper"};
    const cdpp_conclusions *conclusions = cdpp_envelope_conclusions(envelope);
    if (!flag_text(&session->arguments, "json")) {
        print_field("Test", "global rank envelope of %s, from %zu simulations%s",
                    summaries[summary].title, cdpp_envelope_simulations(envelope),
                    cdpp_envelope_is_tiled(envelope) ? ", pooled over tiles of the window" : "");
        print_field("p-value", "%.4g", cdpp_envelope_p_value(envelope));
        if (summary == COMBINED)
            print_parts(envelope);
        print_field("Conclusion", "%s", cdpp_conclusions_paragraph(conclusions));
        return;
    }
    json_t *object = allocated(json_object());
    put_number(object, "p_value", cdpp_envelope_p_value(envelope));
    put_conclusions(object, conclusions);
    put_text(object, "summary", summaries[summary].key);
    put(object, "parts", parts_of(envelope));
    put_count(object, "simulations", cdpp_envelope_simulations(envelope));
    put(object, "tiled", json_boolean(cdpp_envelope_is_tiled(envelope)));
    put_number(object, "fraction_used", cdpp_envelope_fraction_used(envelope));
    for (size_t curve = 0; curve < COUNT_OF(curves); curve++)
        put(object, curves[curve],
            numbers(cdpp_envelope_curve(envelope, (cdpp_curve)curve),
                    cdpp_envelope_size(envelope)));
    put(object, "warnings", json_incref(session->warnings));
    print_json(object);
}

static cdpp_status test(const struct session *session, int summary, cdpp_envelope **envelope)
{
    if (summary == COMBINED)
        return cdpp_envelope_create_combined(session->model, session->dataset, session->options,
                                             envelope);
    return cdpp_envelope_create(session->model, session->dataset, (cdpp_summary)summary,
                                session->options, envelope);
}

static bool run(struct session *session)
{
    int summary = COMBINED;
    cdpp_envelope *envelope;
    if (!flag_choice(&session->arguments, "summary", &summary) || !load_model(session) ||
        !load_patterns(session, 1) || !succeeded(test(session, summary, &envelope)))
        return false;
    warn_of_caveats(cdpp_envelope_conclusions(envelope));
    report(session, envelope, summary);
    cdpp_envelope_free(envelope);
    return true;
}

const struct command check_command = {
    .name = "check",
    .usage = "MODEL FILE... [--window WINDOW]",
    .summary = "test whether a model could have produced the patterns",
    .description =
        "Ranks the patterns among simulations from the model, in one global test of the L "
        "function, the close pairs, their directions and the quadrat counts, and names what fails. "
        "With --summary it tests one function of distance. A small p-value rejects the model; the "
        "exit status is 0 either way. The test is conservative on the data that were fitted.",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .flags = {flags, pattern_flags},
    .run = run,
};
