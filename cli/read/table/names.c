#include "read/table/names.h"

#include "base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define UNITS                                                                                      \
    "m|km|dm|cm|mm|um|\u00B5m|\u03BCm|nm|ft|feet|px|pixel|pixels|micron|microns|metre|metres|"     \
    "meter|meters|deg|degrees|dd|unit|units"

/* Of columns, as R, pandas, databases and the Single Cell Portal name them. */
#define TYPES                                                                                      \
    "numeric|number|num|double|dbl|float|float32|float64|f32|f64|real|decimal|double precision|"   \
    "integer|int|int32|int64|i32|i64|continuous"

/* Words that leave a coordinate a coordinate, as "min", "size" and "error" do not. */
#define QUALIFIERS                                                                                 \
    "coord|coords|coordinate|coordinates|pos|position|loc|location|point|centroid|center|centre|"  \
    "cell|spot|nucleus|utm|grid|map|gps|global|local|decimal|proj|projected|wgs84|axis|in"

/* Not "quadrat" or "tile": those are pieces of one window. */
#define REPLICATES                                                                                 \
    "image|img|imagenumber|imageid|imagename|file|filename|slide|slideid|slice|section|frame|roi|" \
    "fov|well|sample|sampleid|specimen|subject|patient|animal|replicate|rep|realisation|"          \
    "realization|sim|simulation|plot|plotid|site|siteid|timepoint|census|censusid"

static const char *const projected[] = {
    "x|xcoord|xcor|xpos|xloc|coordx|posx|utmx|gx|easting|eastings|east|utme",
    "y|ycoord|ycor|ypos|yloc|coordy|posy|utmy|gy|northing|northings|north|utmn",
    "z|zcoord|zcor|zpos|zloc|coordz|posz",
};

static const char *const geographic[] = {"longitude|lon|long|lng", "latitude|lat"};

static bool is_letter(char c)
{
    return isalnum((unsigned char)c) || (unsigned char)c >= 0x80;
}

/* A word also ends where camel case starts another: "CenterX", "XPosition". */
static size_t word_length(const char *word)
{
    const unsigned char *at = (const unsigned char *)word + 1;
    while (is_letter((char)*at) &&
           !(isupper(*at) && (islower(at[-1]) || (isupper(at[-1]) && islower(at[1])))))
        at++;
    return (size_t)((const char *)at - word);
}

/* Whether the word can be part of a coordinate's name. */
static bool take_word(struct meaning *meaning, const char *word, size_t length, bool after_utm)
{
    for (int axis = 0; axis < 3; axis++) {
        bool on_globe = axis < 2 && is_among(geographic[axis], word, length);
        if (on_globe || is_among(projected[axis], word, length) ||
            (after_utm && axis < 2 && is_among(axis ? "n" : "e", word, length))) {
            bool agrees = meaning->axis < 0 || meaning->axis == axis;
            meaning->axis = axis;
            meaning->geographic |= on_globe;
            return agrees;
        }
    }
    if (is_among(UNITS, word, length))
        return true;
    meaning->bare = false;
    return is_among(QUALIFIERS, word, length);
}

struct meaning column_meaning(const char *name)
{
    struct meaning meaning = {.axis = -1, .bare = true};
    bool after_utm = false;
    while (*name && *name != '(' && *name != '[') { /* a bracket holds a unit or a remark */
        size_t length = is_letter(*name) ? word_length(name) : 1;
        if (is_letter(*name) && !take_word(&meaning, name, length, after_utm))
            return (struct meaning){.axis = -1};
        after_utm |= is_among("utm", name, length);
        name += length;
    }
    return meaning;
}

int geographic_axis(const char *name)
{
    for (size_t length; *name; name += length) {
        length = is_letter(*name) ? word_length(name) : 1;
        for (int axis = 0; axis < 2; axis++)
            if (is_among(geographic[axis], name, length))
                return axis;
    }
    return -1;
}

bool is_numbered_name(const char *name, unsigned number)
{
    size_t length = strcspn(name, "0123456789");
    char *end;
    return is_among("|v|x|var|col|column|column |dim|field_", name, length) &&
           strtoul(name + length, &end, 10) + (length == 0) == number && !*end;
}

bool is_unit(const char *cell)
{
    size_t length = strlen(cell);
    if (length >= 3 && strspn(cell, "-=:") == length)
        return true;
    if (length >= 3 && strchr("([<", cell[0]) && strchr(")]>", cell[length - 1]))
        return !strpbrk(cell, "0123456789") || is_among(TYPES, cell + 1, length - 2);
    return is_among(UNITS, cell, length) || is_among(TYPES, cell, strcspn(cell, "("));
}

bool is_dash_or_blank(const char *cell)
{
    return is_among("|-|--|\u2013|\u2014|\u2212", cell, strlen(cell));
}

bool names_replicates(const char *name)
{
    bool found = false;
    while (*name) {
        size_t length = is_letter(*name) ? word_length(name) : 1;
        if (is_among(REPLICATES, name, length))
            found = true;
        else if (is_letter(*name) &&
                 !is_among("id|number|num|no|nr|name|index|code|label|metadata|n", name, length))
            return false;
        name += length;
    }
    return found;
}

bool is_missing(const char *cell)
{
    return is_among("|na|n/a|#n/a|nan|-nan|null|none|inf|-inf|infinity|?|.|-|\\N", cell,
                    strlen(cell));
}
