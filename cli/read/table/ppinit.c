#include "read/table/ppinit.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

struct preamble {
    double count, bounds[4], scale;
    const char *body;
};

/* Moves past the next word of the line, if that is a finite number. */
static bool take_number(const char **at, double *value)
{
    const char *word = *at + strspn(*at, BLANKS);
    size_t length = strcspn(word, BLANKS "\n");
    char *end = NULL;
    *value = length ? strtod(word, &end) : NAN;
    *at = end == word + length && isfinite(*value) ? end : word;
    return *at != word;
}

static bool take_line_end(const char **at)
{
    *at += strspn(*at, BLANKS);
    if (**at && **at != '\n')
        return false;
    *at += **at == '\n';
    return true;
}

static bool read_preamble(const char *at, struct preamble *preamble)
{
    double *bounds = preamble->bounds;
    if (!take_number(&at, &preamble->count) || !take_line_end(&at))
        return false;
    at += strcspn(at, "\n");
    bool read = take_line_end(&at);
    for (size_t i = 0; read && i < 4; i++)
        read = take_number(&at, &bounds[i]);
    read = read && take_number(&at, &preamble->scale) && take_line_end(&at);
    preamble->body = at;
    return read && preamble->count == floor(preamble->count) && preamble->scale > 0 &&
           bounds[0] != bounds[1] && bounds[2] != bounds[3];
}

/* A table of five columns may lie under a count and a header too, and then goes on with five. */
bool is_ppinit(const struct text *text)
{
    struct preamble preamble;
    if (!read_preamble(text->bytes, &preamble))
        return false;
    size_t numbers = 0;
    const char *at = preamble.body + strspn(preamble.body, BLANKS "\n");
    for (double value; take_number(&at, &value);)
        numbers++;
    return numbers != 5 && (numbers > 0 || preamble.count == 0);
}

static bool add_pairs(const struct preamble *preamble, struct table *table)
{
    uint32_t line = 4;
    size_t numbers = 0;
    for (const char *at = preamble->body; *at; line++) {
        char text[NUMBER_SIZE];
        for (double value; take_number(&at, &value);) {
            format_number(value / preamble->scale, text);
            if (!table_add_cell(table, text, strlen(text)) ||
                (++numbers % 2 == 0 && !table_add_row(table, (struct row){.place = line})))
                return false;
        }
        if (comment_mark(at))
            at += strcspn(at, "\n");
        if (!take_line_end(&at))
            return fail("%s, line %u: \"%.*s\" is not a number", table->name, line,
                        (int)fmin(40, (double)strcspn(at, BLANKS "\n")), at);
    }
    return numbers % 2 == 0 || fail("%s ends in an x that has no y", table->name);
}

bool ppinit_table(const struct text *text, struct table *table)
{
    struct preamble preamble;
    if (!read_preamble(text->bytes, &preamble) || !table_add_cell(table, "x", 1) ||
        !table_add_cell(table, "y", 1) || !table_add_header(table) || !add_pairs(&preamble, table))
        return false;
    table->has_window = true;
    for (size_t axis = 0; axis < 2; axis++) {
        const double *ends = preamble.bounds + 2 * axis;
        table->lower[axis] = fmin(ends[0], ends[1]) / preamble.scale;
        table->upper[axis] = fmax(ends[0], ends[1]) / preamble.scale;
    }
    if ((double)table->row_count != preamble.count)
        warn_user("%s, line 1 counts %.0f points, but there are %zu", table->name, preamble.count,
                  table->row_count);
    return true;
}
