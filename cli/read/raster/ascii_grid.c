/* An ESRI ASCII grid: keywords with their values, and then the cells, row by row from the top. */
#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/raster/raster.h"
#include "read/table/names.h"

#include <math.h>
#include <string.h>

enum key {
    COLUMNS,
    ROWS,
    X_CORNER,
    Y_CORNER,
    X_CENTRE,
    Y_CENTRE,
    CELL_SIZE,
    X_STEP, /* GDAL writes these two for cells that are not square */
    Y_STEP,
    NO_DATA,
    KEYS
};

static const char *const keys[KEYS] = {"ncols",
                                       "nrows",
                                       "xllcorner",
                                       "yllcorner",
                                       "xllcenter|xllcentre",
                                       "yllcenter|yllcentre",
                                       "cellsize",
                                       "dx",
                                       "dy",
                                       "nodata_value|nodata"};

static const char blanks[] = " \t\n";

/* What ESRI's description of the format gives as the default. */
static const double usual_no_data = -9999;

struct scanner {
    const struct text *text;
    const char *word;
    size_t length;
};

/* False at the end of the file. */
static bool next_word(struct scanner *scanner)
{
    scanner->word += scanner->length;
    scanner->word = skip_comments(scanner->word + strspn(scanner->word, blanks));
    scanner->length = strcspn(scanner->word, blanks);
    return scanner->length > 0;
}

static enum key key_of(const struct scanner *scanner)
{
    enum key key = COLUMNS;
    while (key < KEYS && !is_among(keys[key], scanner->word, scanner->length))
        key++;
    return key;
}

static bool refuse_word(const struct scanner *scanner, const char *reason)
{
    const struct text *text = scanner->text;
    return fail("%s, line %zu: \"%.*s\" %s", text->name,
                text_line(text, (size_t)(scanner->word - text->bytes)),
                (int)(scanner->length < 40 ? scanner->length : 40), scanner->word, reason);
}

/* NaN for a word such as NA. A grid never groups thousands, so a comma is a decimal mark. */
static bool read_value(const struct scanner *scanner, double *value)
{
    char word[400]; /* %f spells the least float in 47 characters, and the least double in 317 */
    if (scanner->length >= sizeof word)
        return refuse_word(scanner, "is not a number");
    memcpy(word, scanner->word, scanner->length);
    word[scanner->length] = '\0';
    if (strchr(word, ','))
        *strchr(word, ',') = '.';
    if (parse_plain(word, value))
        return true;
    *value = NAN;
    return is_missing(word + (*word == '-')) || refuse_word(scanner, "is not a finite number");
}

bool is_ascii_grid(const struct text *text)
{
    struct scanner scanner = {text, text->bytes, 0};
    return next_word(&scanner) && key_of(&scanner) <= CELL_SIZE;
}

/* Leaves the scanner at the first cell. A value that is not given is NaN. */
static bool read_header(struct scanner *scanner, double header[KEYS])
{
    bool seen[KEYS] = {0};
    for (enum key key = COLUMNS; key < KEYS; key++)
        header[key] = key == NO_DATA ? usual_no_data : NAN;
    while (next_word(scanner) && key_of(scanner) < KEYS) {
        enum key key = key_of(scanner);
        if (seen[key])
            return refuse_word(scanner, "is given twice");
        seen[key] = true;
        next_word(scanner);
        if (!read_value(scanner, &header[key]))
            return false;
    }
    return true;
}

static bool place_axis(const struct text *text, const double header[KEYS], size_t axis,
                       struct raster *raster)
{
    double count = header[COLUMNS + axis], corner = header[X_CORNER + axis];
    double step = isnan(header[X_STEP + axis]) ? header[CELL_SIZE] : header[X_STEP + axis];
    if (!(count >= 1 && count <= 1e9 && count == floor(count)))
        return fail("%s: its header needs %s, a whole number from 1", text->name,
                    keys[COLUMNS + axis]);
    if (!(step > 0))
        return fail("%s: its header needs a cellsize above zero", text->name);
    if (isnan(corner) == isnan(header[X_CENTRE + axis]))
        return fail("%s: its header needs one of %cllcorner and %cllcenter", text->name, "xy"[axis],
                    "xy"[axis]);
    raster->sizes[axis] = (size_t)count;
    raster->lower[axis] = isnan(corner) ? header[X_CENTRE + axis] - step / 2 : corner;
    raster->upper[axis] = raster->lower[axis] + count * step;
    return true;
}

static bool read_cells(struct scanner *scanner, double no_data, struct raster *raster)
{
    size_t columns = raster->sizes[0], rows = raster->sizes[1], count = 0;
    for (struct scanner ahead = *scanner; ahead.length > 0; next_word(&ahead))
        count++;
    if ((double)count != (double)columns * (double)rows)
        return fail("%s has %zu value%s, and its header promises %zu columns by %zu rows",
                    scanner->text->name, count, plural(count), columns, rows);
    raster->cells = allocate(count, sizeof *raster->cells);
    for (size_t i = 0; i < count; i++, next_word(scanner)) {
        double *cell = &raster->cells[(rows - 1 - i / columns) * columns + i % columns];
        if (!read_value(scanner, cell))
            return false;
        *cell = is_marker(*cell, no_data) ? NAN : *cell;
    }
    return true;
}

bool ascii_grid_parse(const struct text *text, struct raster *raster)
{
    struct scanner scanner = {text, text->bytes, 0};
    double header[KEYS];
    *raster = (struct raster){.dimension = 2};
    return read_header(&scanner, header) && place_axis(text, header, 0, raster) &&
           place_axis(text, header, 1, raster) && read_cells(&scanner, header[NO_DATA], raster);
}
