/* The table of eval's --at: points, pairs of points, or distances. */
#include "commands/eval/evaluation.h"

#include "base/number.h"
#include "read/table/columns.h"

#include <string.h>

bool is_radial(const struct evaluation *evaluation)
{
    if (evaluation->quantity != PAIR_CORRELATION)
        return evaluation->quantity > PAIR_CORRELATION && evaluation->quantity < EIGENVALUES;
    return !evaluation->has_from && !evaluation->origins.dimension && evaluation->at.dimension <= 1;
}

static size_t count_numeric_columns(const struct table *table)
{
    size_t count = 0;
    for (size_t column = 0; column < table->width; column++)
        count += (!table->has_header || *table_column_name(table, column)) &&
                 column_holds(table, column, is_number);
    return count;
}

static bool holds_pairs(const struct evaluation *evaluation, const struct table *table)
{
    return evaluation->quantity != INTENSITY && evaluation->quantity <= PAIR_CORRELATION &&
           evaluation->dimension <= 3 && table_column_among(table, "x2") != NO_COLUMN &&
           table_column_among(table, evaluation->dimension > 1 ? "y1" : "x1") != NO_COLUMN;
}

static bool read_pairs(struct evaluation *evaluation, const struct table *table,
                       struct point_request request)
{
    static const char *const names[][2] = {
        {"x1", "x2"}, {"x1,y1", "x2,y2"}, {"x1,y1,z1", "x2,y2,z2"}};
    if (evaluation->has_from)
        return misuse("%s holds pairs of points, which leaves no use for --from", table->name);
    request.format.columns = names[evaluation->dimension - 1][0];
    if (!points_from_table(table, &request, &evaluation->origins))
        return false;
    request.format.columns = names[evaluation->dimension - 1][1];
    return points_from_table(table, &request, &evaluation->at) &&
           (evaluation->at.count == evaluation->origins.count ||
            fail("%s has more first points than second ones, or fewer", table->name));
}

static bool read_table(struct evaluation *evaluation, const struct table *table,
                       struct point_request request)
{
    request.dimension = evaluation->dimension;
    const char *columns = request.format.columns;
    if (!columns && holds_pairs(evaluation, table))
        return read_pairs(evaluation, table, request);

    size_t radius = table_column_among(table, "r|distance|frequency");
    bool one_column =
        columns ? !strchr(columns, ',')
                : count_numeric_columns(table) == 1 ||
                      (radius != NO_COLUMN && table_column_among(table, "x") == NO_COLUMN);
    if (is_radial(evaluation) && (evaluation->quantity != PAIR_CORRELATION || one_column)) {
        request.dimension = 1;
        if (!columns && radius != NO_COLUMN)
            request.format.columns = table_column_name(table, radius);
    }
    return points_from_table(table, &request, &evaluation->at) &&
           (!evaluation->at.unmatched || fail("%s", evaluation->at.unmatched));
}

bool read_sites(struct evaluation *evaluation)
{
    const struct arguments *arguments = &evaluation->session->arguments;
    const char *path = flag_text(arguments, "at");
    struct point_request request = {0};
    if (!path)
        return true;
    /* With files of patterns, the flags on how to read describe those. */
    if (arguments->operand_count == 1 && !describe_points(arguments, &request))
        return false;
    request.one_pattern = true;
    request.in_polygon =
        cdpp_window_ring_count(cdpp_likelihood_fit_window(evaluation->session->model)) > 0;

    struct table table;
    bool read =
        table_read(path, &request.format, &table) && read_table(evaluation, &table, request);
    table_free(&table);
    return read;
}
