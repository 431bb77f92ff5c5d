#include "read/table/header.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/shape/wkt.h"
#include "read/table/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NO_ROW SIZE_MAX

/* The first rows that are not comments. */
struct head {
    const struct table *table;
    const char *columns;
    size_t count;
    const struct row *rows[HEAD_ROWS];
    size_t values[HEAD_ROWS];
};

enum naming {
    NAMES_NOTHING,
    NAMES_X,
    NAMES_ALL_AMONG_VALUES,
    NAMES_ALL
};

bool is_value(const char *cell)
{
    return is_number(cell) || is_wkt(cell);
}

size_t count_values(const struct table *table, const struct row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->width; i++)
        count += is_wkt(row_cell(table, row, i)) ? 2 : is_number(row_cell(table, row, i));
    return count;
}

size_t filled_width(const struct table *table, const struct row *row)
{
    size_t width = row->width;
    while (width > 0 && !*row_cell(table, row, width - 1))
        width--;
    return width;
}

static size_t count_cells(const struct table *table, const struct row *row,
                          bool (*test)(const char *))
{
    size_t count = 0;
    for (size_t i = 0; i < row->width; i++)
        count += test(row_cell(table, row, i));
    return count;
}

static bool holds_names(const struct table *table, const struct row *row, const char *names)
{
    size_t length = strcspn(names, ",");
    char *name = copy_text(names, length);
    bool found = false;
    for (size_t i = 0; !found && !is_number(name) && i < row->width; i++)
        found = alike(name, row_cell(table, row, i));
    free(name);
    return found && (!names[length] || holds_names(table, row, names + length + 1));
}

static enum naming naming(const struct head *head, const struct row *row, size_t values)
{
    bool x = false, y = false, bare_x = false;
    for (size_t i = 0; i < row->width; i++) {
        struct meaning meaning = column_meaning(row_cell(head->table, row, i));
        x |= meaning.axis == 0;
        y |= meaning.axis == 1;
        bare_x |= meaning.axis == 0 && meaning.bare;
    }
    if ((x && y) || (head->columns && holds_names(head->table, row, head->columns)))
        return values ? NAMES_ALL_AMONG_VALUES : NAMES_ALL;
    return bare_x && !values ? NAMES_X : NAMES_NOTHING;
}

/* The row that best names the coordinates: of equals, the last before any values. */
static size_t named_header(const struct head *head)
{
    size_t best = NO_ROW;
    enum naming strongest = NAMES_NOTHING;
    bool values_since = true;
    for (size_t i = 0; i < head->count; i++) {
        enum naming strength = naming(head, head->rows[i], head->values[i]);
        if (strength > strongest || (strength == strongest && !values_since)) {
            best = i;
            strongest = strength;
            values_since = false;
        } else {
            values_since |= head->values[i] > 0;
        }
    }
    return best;
}

static bool is_dashes(const struct table *table, const struct row *row)
{
    return filled_width(table, row) > 0 && count_cells(table, row, is_dash_or_blank) == row->width;
}

static bool is_units_row(const struct head *head, size_t i)
{
    return i < head->count && !head->values[i] &&
           (count_cells(head->table, head->rows[i], is_unit) ||
            is_dashes(head->table, head->rows[i]));
}

/* Whether a row is like another but for its values, which are all missing. */
static bool lacks_values(const struct table *table, const struct row *row, const struct row *whole)
{
    for (size_t i = 0; i < whole->width; i++)
        if (is_value(row_cell(table, whole, i)) && !is_missing(row_cell(table, row, i)))
            return false;
    return row->width == whole->width;
}

/* The first row that is like the table's typical one. A faulty row just above it is data too, so
 * that the fault is reported. */
static size_t first_data(const struct head *head)
{
    size_t typical = 0, most = 0;
    for (size_t i = 0; i < head->count; i++) {
        size_t same = 0;
        for (size_t j = 0; j < head->count && head->values[i]; j++)
            same +=
                head->values[j] == head->values[i] && head->rows[j]->width == head->rows[i]->width;
        if (same >= most) {
            typical = i;
            most = same;
        }
    }
    if (most == 0)
        return head->count;
    size_t first = 0, enough = head->values[typical] > 1 ? 2 : 1;
    while (head->values[first] < enough)
        first++;
    for (; first > 0; first--) {
        const struct row *above = head->rows[first - 1];
        if (first > 1 && is_dashes(head->table, above))
            break;
        if (!head->values[first - 1] &&
            count_cells(head->table, above, is_missing) < above->width &&
            (first == 1 || !lacks_values(head->table, above, head->rows[typical])))
            break;
    }
    return first;
}

/* pandas writes ",0,1" above an array and its row numbers. */
static bool is_pandas_header(const struct table *table, const struct row *row)
{
    double number;
    for (size_t i = 1; i < row->width; i++)
        if (!parse_plain(row_cell(table, row, i), &number) || number != (double)i - 1)
            return false;
    return row->width > 2 && !*row_cell(table, row, 0);
}

/* R's write.table leaves its row names out of the header. They are text, or numbers that rise. */
static bool has_row_names(const struct head *head, const struct row *header, size_t body)
{
    double last = -1, number;
    for (size_t i = body; i < head->count; i++) {
        const struct row *row = head->rows[i];
        const char *name = row_cell(head->table, row, 0);
        if (i == body && filled_width(head->table, row) != header->width + 1)
            return false;
        if (!is_number(name) || (row->quoted && !strpbrk(name, ".,")))
            continue;
        if (!parse_plain(name, &number) || number != floor(number) || number <= last)
            return false;
        last = number;
    }
    return body < head->count;
}

static bool fits_over(const struct head *head, const struct row *row, size_t body)
{
    return body == head->count ||
           filled_width(head->table, row) >= filled_width(head->table, head->rows[body]) ||
           (row->quoted && has_row_names(head, row, body));
}

/* NumPy and gnuplot put the header in a comment. */
static const struct row *comment_header(const struct head *head, size_t body)
{
    const struct table *table = head->table;
    if (table->row_count == 0)
        return NULL;
    const struct row *row = body < head->count ? head->rows[body] : table->rows + table->row_count;
    for (uint32_t width = body < head->count ? row->width : 0;
         row > table->rows && row[-1].comment;) {
        row--;
        if ((!width || row->width == width) && !strchr(row_cell(table, row, 0), ':') &&
            naming(head, row, 0) != NAMES_NOTHING)
            return row;
    }
    return NULL;
}

static const struct row *find_header(const struct head *head, size_t *body, bool *named)
{
    size_t header = named_header(head);
    *named = header != NO_ROW;
    if (*named) {
        for (*body = header + 1; is_units_row(head, *body);)
            ++*body;
        return head->rows[header];
    }
    *body = first_data(head);
    if (*body < head->count && is_pandas_header(head->table, head->rows[*body]))
        return head->rows[(*body)++];
    const struct row *comment = comment_header(head, *body);
    *named = comment != NULL;
    if (comment || *body == 0)
        return comment;
    if (*body == head->count) { /* with no values at all, let the first row be the header */
        *body = 1;
        return head->rows[0];
    }
    for (header = *body - 1; header > 0 && is_units_row(head, header);)
        header--;
    return fits_over(head, head->rows[header], *body) ? head->rows[header] : NULL;
}

struct start find_start(struct table *table, const char *columns)
{
    struct head head = {.table = table, .columns = columns};
    for (size_t i = 0; i < table->row_count && head.count < HEAD_ROWS; i++) {
        if (table->rows[i].comment)
            continue;
        head.rows[head.count] = &table->rows[i];
        head.values[head.count++] = count_values(table, &table->rows[i]);
    }
    size_t body;
    struct start start = {.header = NO_ROW, .body = table->row_count};
    const struct row *header = find_header(&head, &body, &start.named);
    if (body < head.count) {
        start.body = (size_t)(head.rows[body] - table->rows);
        table->width = head.rows[body]->width;
    } else if (head.count == HEAD_ROWS) {
        start.body = (size_t)(head.rows[body - 1] - table->rows) + 1;
    }
    if (header) {
        start.header = (size_t)(header - table->rows);
        table->has_header = true;
        table->header = *header;
        table->unnamed = has_row_names(&head, header, body);
        table->width = header->width + table->unnamed;
    }
    return start;
}
