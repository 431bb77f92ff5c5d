#include "read/table/split.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/bounds.h"
#include "read/table/cells.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct splitter {
    struct dialect dialect;
    struct table *table;
    const char *at;
    uint32_t line;
    size_t rows; /* that are not comments */
    char *unescaped;
    size_t capacity;
};

char declared_separator(const struct text *text)
{
    const char *line = text->bytes + (text->bytes[0] == '"');
    if (strncasecmp(line, "sep=", 4) == 0 && line[4] && strchr(",;\t|", line[4]))
        return line[4];
    return '\0';
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

static size_t count_odd_cells(struct dialect dialect, const char *at, size_t most_rows)
{
    size_t count = 0;
    for (size_t rows = 0; *at && rows < most_rows;) {
        struct cell cell = scan_cell(dialect, at, false);
        count += cell.odd || cell.unclosed;
        rows += cell.last;
        at = cell.last ? next_line(cell.next) : cell.next;
    }
    return count;
}

/* "C:\plots\" ends in a backslash, and "12\" wide" holds a quote. A file has one way, which is the
 * one that leaves the fewest quotes unexplained. */
static struct dialect find_dialect(const struct text *text, char separator, size_t most_rows)
{
    struct dialect best = {separator, DOUBLED};
    size_t fewest = strstr(text->bytes, "\\\"") ? count_odd_cells(best, text->bytes, most_rows) : 0;
    for (int escapes = BACKSLASH; fewest > 0 && escapes < ESCAPE_COUNT; escapes++) {
        struct dialect dialect = {separator, (enum escapes)escapes};
        size_t count = count_odd_cells(dialect, text->bytes, most_rows);
        if (count < fewest) {
            best = dialect;
            fewest = count;
        }
    }
    return best;
}

/* How many cells a line has when it is read alone; 0 if none is a number. */
static size_t width_alone(struct dialect dialect, const char *at)
{
    size_t width = 0;
    bool numeric = false;
    for (struct cell cell = {.next = at}; !cell.last; width++) {
        cell = scan_cell(dialect, cell.next, true);
        char *text = copy_text(cell.start, (size_t)(cell.end - cell.start));
        numeric = numeric || is_number(text);
        free(text);
    }
    return numeric ? width : 0;
}

/* Whether a row that starts at `line` would take in lines, up to `end`, that are mostly rows as it
 * is. Two inch marks or ditto marks make valid CSV of that kind. */
static bool swallows_rows(struct dialect dialect, const char *line, const char *end)
{
    size_t width = width_alone(dialect, line), lines = 0, rows = 0;
    while (width >= 2 && *(line = next_line(line)) && line <= end) {
        lines += *line != '\n';
        rows += width_alone(dialect, line) == width;
    }
    return rows > 0 && 2 * rows >= lines;
}

/* Whether the line alone is like the row above it, or the line below. */
static bool fits_in(const struct splitter *splitter, const char *line)
{
    const struct table *table = splitter->table;
    size_t width = width_alone(splitter->dialect, line);
    return width >= 2 &&
           width == (table->row_count ? table->rows[table->row_count - 1].width
                                      : width_alone(splitter->dialect, next_line(line)));
}

static bool add_cell(struct splitter *splitter, struct cell cell)
{
    size_t length = (size_t)(cell.end - cell.start);
    if (!cell.quoted)
        return table_add_cell(splitter->table, cell.start, length);
    splitter->unescaped = reserve(splitter->unescaped, &splitter->capacity, length, 1);
    length = unescape(splitter->dialect, cell, splitter->unescaped);
    return table_add_string(splitter->table, splitter->unescaped, length);
}

static uint32_t count_breaks(struct cell cell)
{
    uint32_t count = 0;
    for (const char *at = cell.start; cell.quoted && at < cell.end; at++)
        count += *at == '\n';
    return count;
}

static bool split_row(struct splitter *splitter)
{
    struct table *table = splitter->table;
    const char *line = splitter->at + strspn(splitter->at, " ");
    size_t mark = comment_mark(line);
    struct row row = {.place = splitter->line, .comment = mark, .quoted = *line == '"'};
    bool one_line = row.comment, filled = false;
    struct cell cell = {.next = line + mark};
    while (!cell.last) {
        const char *at = cell.next;
        cell = scan_cell(splitter->dialect, at, one_line);
        if (!one_line && cell.unclosed && (splitter->line > row.place || !fits_in(splitter, line)))
            return fail("%s, line %u: a quote opens here and is not closed at the end of its cell",
                        table->name, splitter->line);
        if (!one_line && (cell.unclosed || (splitter->line == row.place && count_breaks(cell) &&
                                            swallows_rows(splitter->dialect, line, cell.end)))) {
            table->stray_quote = table->stray_quote ? table->stray_quote : row.place;
            cell = scan_cell(splitter->dialect, at, one_line = true);
        }
        splitter->line += count_breaks(cell);
        if (!add_cell(splitter, cell))
            return false;
        filled |= table->strings[table->cells[table->cell_count - 1]] != '\0';
    }
    splitter->at = cell.next;
    splitter->rows += filled && !row.comment;
    if (!filled)
        table_drop_cells(table);
    return !filled || table_add_row(table, row);
}

bool split_rows(const struct text *text, size_t most_rows, struct table *table)
{
    struct splitter splitter = {find_dialect(text, table->separator, most_rows), table, text->bytes,
                                .line = 1};
    bool split = true;
    while (split && *splitter.at && splitter.rows < most_rows) {
        if (strcspn(splitter.at, "\n") > MAX_LINE_BYTES)
            split = fail("%s, line %u passes the limit of %d MiB for a line: give a row for each "
                         "point",
                         text->name, splitter.line, MAX_LINE_BYTES / MIB);
        else if (splitter.line > 1 || !declared_separator(text))
            split = split_row(&splitter);
        splitter.at = next_line(splitter.at);
        splitter.line++;
    }
    free(splitter.unescaped);
    return split;
}
