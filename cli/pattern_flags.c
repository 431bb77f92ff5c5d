/* The flags that say how to read files of points. */
#include "session.h"

#include "base/number.h"

#include <string.h>

const struct flag pattern_flags[] = {
    {"window", "WINDOW",
     "where the points were observed: x0,x1[,y0,y1[,z0,z1]], circle:X,Y,R, or a file of WKT, "
     "GeoJSON or vertices, a shapefile, a GeoPackage or a mask; once, or once for each FILE. A "
     "table or a layer that has a pattern column gives each pattern its own",
     .repeats = true},
    {"columns", "NAME,NAME", .help = "the coordinates' columns, by name or by number from 1"},
    {"pattern-column", "NAME",
     "the column that splits a file into patterns; repeat it where several do so together, and "
     "give '' "
     "to say that no other does (default: one named pattern)",
     .repeats = true},
    {"where", "COLUMN=VALUE",
     "keep only such rows; repeat it to allow several values, or to test several columns",
     .repeats = true},
    {"duplicates", "refuse|drop|jitter",
     .help = "what to do with a repeated point; jitter moves rounded points within their cells "
             "(default: refuse)"},
    {"outside", "refuse|drop", .help = "what to do with a point outside (default: refuse)"},
    {"missing", "refuse|drop",
     .help = "what to do with a row that lacks a coordinate (default: refuse)"},
    {"separator", "comma|semicolon|tab|space|bar|none",
     .help = "what lies between a table's cells (default: found from the file)"},
    {"decimal", "point|comma", .help = "the decimal mark (default: found from the file)"},
    {"encoding", "NAME", .help = "the encoding of text that is not Unicode, such as CP1251"},
    {"crs", "SYSTEM", .help = CRS_HELP},
    {"from-crs", "SYSTEM",
     .help = "the coordinate system of the files of points and windows that state none"},
    {"nodata", "[NAME=]VALUE",
     "a value that marks cells with no data, in every raster and mask, or only in the "
     "covariate or offset NAME; may be repeated",
     .repeats = true},
    {0}};

/* Whether a flag such as --covariate is given as NAME=FILE, where `text` is NAME=VALUE. */
static bool is_named_by(const struct arguments *arguments, const char *flag, const char *text)
{
    for (size_t i = 0; i < flag_count(arguments, flag); i++)
        if (strncmp(flag_text_at(arguments, flag, i), text, strcspn(text, "=") + 1) == 0)
            return true;
    return false;
}

bool describe_no_data(const struct arguments *arguments, const char *name, struct no_data *no_data)
{
    *no_data = (struct no_data){0};
    for (size_t i = 0; i < flag_count(arguments, "nodata"); i++) {
        const char *text = flag_text_at(arguments, "nodata", i), *equals = strchr(text, '=');
        double marker;
        if (!parse_plain(equals ? equals + 1 : text, &marker))
            return misuse("--nodata takes a number, such as -9999 or height=-9999, and not \"%s\"",
                          text);
        if (equals && !is_named_by(arguments, "covariate", text) &&
            !is_named_by(arguments, "offset", text))
            return misuse("--nodata %s names no --covariate or --offset", text);
        size_t length = equals ? (size_t)(equals - text) : 0;
        if (equals && !(name && strlen(name) == length && strncmp(name, text, length) == 0))
            continue;
        if (no_data->count == MAX_MARKERS)
            return misuse("--nodata passes the limit of %d values for one raster", MAX_MARKERS);
        no_data->markers[no_data->count++] = marker;
    }
    return true;
}

bool describe_points(const struct arguments *arguments, struct point_request *request)
{
    int separator = -1, decimal = -1, missing = 0;
    if (!flag_choice(arguments, "separator", &separator) ||
        !flag_choice(arguments, "decimal", &decimal) ||
        !flag_choice(arguments, "missing", &missing))
        return false;
    *request = (struct point_request){.format = {.encoding = flag_text(arguments, "encoding"),
                                                 .columns = flag_text(arguments, "columns"),
                                                 .separator = "\0,;\t |\n"[separator + 1],
                                                 .decimal = "\0.,"[decimal + 1],
                                                 .has_options = true,
                                                 .has_decimal_option = true},
                                      .drop_missing = missing,
                                      .group_column = flag_text(arguments, "group-column"),
                                      .condition_count = flag_count(arguments, "where")};
    if (request->condition_count > MAX_CONDITIONS)
        return misuse("--where passes the limit of %d conditions", MAX_CONDITIONS);
    for (size_t i = 0; i < request->condition_count; i++) {
        request->conditions[i] = flag_text_at(arguments, "where", i);
        if (!strchr(request->conditions[i], '='))
            return misuse("--where takes COLUMN=VALUE, and not \"%s\"", request->conditions[i]);
    }
    if (flag_count(arguments, "pattern-column") > MAX_PATTERN_COLUMNS)
        return misuse("--pattern-column passes the limit of %d columns", MAX_PATTERN_COLUMNS);
    for (size_t i = 0; i < MAX_PATTERN_COLUMNS; i++)
        request->pattern_columns[i] = flag_text_at(arguments, "pattern-column", i);
    return describe_no_data(arguments, NULL, &request->format.no_data);
}
