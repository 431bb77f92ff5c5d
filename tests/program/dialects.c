/* Tables in random dialects, with awkward names and labels, give back every row. */
#include "reading.h"

#include "support/random.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_ROWS = 12
};

static const char *const axis_names[][2] = {
    {"x", "y"},
    {"Centroid X \u00B5m", "Centroid Y \u00B5m"},
    {"UTM Zone 33N Easting", "UTM Zone 33N Northing"},
    {"Atlas X mm", "Atlas Y mm"},
    {"Stage, X; left", "Stage, Y; top"},
};

static const char *const label_names[] = {"name", "Tree tag, old", "Class X Y", "size (\")"};

static const char *const labels[] = {
    "oak",    "oak, old",  "a;b",  "T cell 1",    "pine 12\"", "\"Old\" oak",  "1 2 3 4 5 6",
    "a\tb",   "two\nrows", "x|y",  "\u00E9rable", "#7",        "12\" wide",    "007",
    "O'Neil", "1,5",       "\"\"", "C:\\a b",     "x",         "say \"a\", b",
};

enum quoting {
    WHEN_NEEDED,
    ALL_TEXT,
    WITH_BACKSLASHES,
    SELDOM, /* a quote alone is no reason, as when people type */
    QUOTING_COUNT
};

struct writer {
    cdpp_rng rng;
    FILE *file;
    char separator, decimal;
    enum quoting quoting;
    const char *line_end;
    size_t label_column;
};

static size_t below(struct writer *writer, size_t limit)
{
    return (size_t)(cdpp_rng_uniform(&writer->rng) * (double)limit);
}

static void write_cell(const struct writer *writer, const char *text, bool is_text)
{
    bool needed =
        strchr(text, writer->separator) || strpbrk(text, "\n\t#") ||
        (writer->quoting == SELDOM ? strcmp(text, "\"\"") == 0 : strchr(text, '"') != NULL);
    bool always = writer->quoting == ALL_TEXT || writer->quoting == WITH_BACKSLASHES;
    if (!needed && !(is_text && always)) {
        fputs(text, writer->file);
        return;
    }
    fputc('"', writer->file);
    for (; *text; text++) {
        if (*text == '"')
            fputc(writer->quoting == WITH_BACKSLASHES ? '\\' : '"', writer->file);
        fputc(*text, writer->file);
    }
    fputc('"', writer->file);
}

static void write_row(const struct writer *writer, const char *label, const char *const pair[2],
                      bool is_header)
{
    for (size_t column = 0; column < 3; column++) {
        bool is_label = column == writer->label_column;
        write_cell(writer, is_label ? label : *pair++, is_label || is_header);
        fputs(column < 2 ? (char[]){writer->separator, 0} : writer->line_end, writer->file);
    }
}

static void write_point(struct writer *writer, const char *label, double point[2])
{
    char cells[2][32];
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = ((double)below(writer, 4000) - 1000) / 4;
        snprintf(cells[axis], sizeof *cells, "%.2f", point[axis]);
        *strchr(cells[axis], '.') = writer->decimal;
    }
    write_row(writer, label, (const char *[]){cells[0], cells[1]}, false);
}

static void check_table(int seed)
{
    struct writer writer = {.rng = dpp_rng_seeded(seed)};
    char *bytes, columns[8], label_column[2] = "";
    size_t size, rows = 1 + below(&writer, MOST_ROWS), first = below(&writer, COUNT_OF(labels));
    writer.file = open_memstream(&bytes, &size);
    writer.separator = ",;\t| "[below(&writer, 5)];
    writer.decimal = ".,"[below(&writer, 2)];
    writer.quoting = (enum quoting)below(&writer, QUOTING_COUNT);
    writer.line_end = (const char *[]){"\n", "\r\n", "\r", "\n\n"}[below(&writer, 4)];
    writer.label_column = 2 * below(&writer, 2);
    fputs((const char *[]){"", "", "\uFEFF", "# a \"note\n", "Survey\n"}[below(&writer, 5)],
          writer.file);
    const char *const *names = axis_names[below(&writer, COUNT_OF(axis_names))];
    write_row(&writer, label_names[below(&writer, COUNT_OF(label_names))], names, true);
    double written[MOST_ROWS][2];
    for (size_t row = 0; row < rows; row++)
        write_point(&writer, labels[(first + 7 * row) % COUNT_OF(labels)], written[row]);
    fclose(writer.file);

    label_column[0] = (char)('1' + writer.label_column);
    snprintf(columns, sizeof columns, "%s", writer.label_column ? "1,2" : "2,3");
    struct point_request request = {.format.columns = below(&writer, 2) ? columns : NULL,
                                    .pattern_columns = {label_column},
                                    .dimension = 2};
    struct text text;
    struct points points;
    ck_assert(text_decode("file", bytes, size, NULL, &text));
    ck_assert_msg(points_parse(&text, &request, &points), "%s in\n%s", failure(), bytes);
    ck_assert_msg(points.count == rows && points.pattern_count == rows, "rows are lost in\n%s",
                  bytes);
    for (size_t row = 0; row < rows; row++)
        ck_assert_msg(
            strcmp(points.patterns[row].label, labels[(first + 7 * row) % COUNT_OF(labels)]) == 0 &&
                points.coordinates[2 * row] == written[row][0] &&
                points.coordinates[2 * row + 1] == written[row][1],
            "row %zu is misread in\n%s", row + 1, bytes);
    points_free(&points);
    text_free(&text);
    free(bytes);
}

START_TEST(every_row_is_read_back)
{
    for (int seed = 200 * _i; seed < 200 * (_i + 1); seed++)
        check_table(seed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_row_is_read_back, 0, 20);
}
