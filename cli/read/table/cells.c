#include "read/table/cells.h"

#include <string.h>

static const char *skip_blanks(struct dialect dialect, const char *at)
{
    while (*at == ' ' || (*at == '\t' && dialect.separator != '\t'))
        at++;
    return at;
}

static bool is_break(struct dialect dialect, char c)
{
    return !c || c == '\n' || c == dialect.separator || (c == '\t' && dialect.separator == ' ');
}

static bool is_escape(struct dialect dialect, const char *at)
{
    if (at[0] == '\\' && dialect.escapes != DOUBLED)
        return at[1] == '"' || (at[1] == '\\' && dialect.escapes == BACKSLASH_BOTH);
    return at[0] == '"' && at[1] == '"';
}

static bool closes(struct dialect dialect, const char *quote)
{
    return is_break(dialect,
                    *(dialect.separator == ' ' ? quote + 1 : skip_blanks(dialect, quote + 1)));
}

/* Finds the quote that closes the cell. One that ends no cell is text, as in "a "big" oak". After
 * it the cell stays on its line; and if it pairs off with the first, as in "Old" oak, the cell was
 * never quoted. */
static const char *find_closing(struct dialect dialect, struct cell *cell, bool one_line)
{
    size_t strays = 0;
    bool broken = false;
    for (const char *at = cell->start + 1; *at; at++) {
        if (strays % 2 == 1 && is_break(dialect, *at))
            return NULL;
        if (*at == '\n' && (one_line || strays > 0))
            break;
        broken |= *at == '\n';
        if (is_escape(dialect, at)) {
            at++;
        } else if (*at == '"' && closes(dialect, at)) {
            return at;
        } else if (*at == '"') {
            cell->odd = true;
            strays++;
            if (broken)
                break;
        }
    }
    cell->unclosed = broken || strays % 2 == 0;
    return NULL;
}

struct cell scan_cell(struct dialect dialect, const char *at, bool one_line)
{
    struct cell cell = {.start = at = skip_blanks(dialect, at)};
    const char *closing = *at == '"' ? find_closing(dialect, &cell, one_line) : NULL;
    if (closing) {
        cell.quoted = true;
        cell.start++;
        cell.end = closing;
        at = closing + 1;
    } else {
        for (; !is_break(dialect, *at); at++)
            cell.odd |= *at == '"';
        cell.end = at;
    }
    at = skip_blanks(dialect, at);
    if (dialect.separator == ' ' && at[0] == '#' && at[1] == ' ') /* a closing remark */
        at += strcspn(at, "\n");
    cell.last = !*at || *at == '\n';
    cell.next = at + (!cell.last && dialect.separator != ' ');
    return cell;
}

size_t unescape(struct dialect dialect, struct cell cell, char *text)
{
    size_t length = 0;
    for (const char *at = cell.start; at < cell.end; at++) {
        at += is_escape(dialect, at);
        text[length++] = *at;
    }
    return length;
}
