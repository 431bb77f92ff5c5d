#include "read/shape/wkt.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/bounds.h"
#include "read/shape/arcs.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\n"

/* What a type's brackets hold. */
enum content {
    POSITIONS,
    SEGMENTS, /* the vertices of a line */
    ARCS,     /* those of a line that goes on by an arc through each two */
    CURVES,   /* lines that are joined end to end */
    RINGS,
    MEMBERS
};

struct type {
    const char *name;
    enum content content;
    enum content untagged; /* of a member that does not name its type */
};

static const struct type types[] = {
    {"point", POSITIONS, POSITIONS},    {"multipoint", MEMBERS, POSITIONS},
    {"linestring", SEGMENTS, SEGMENTS}, {"linearring", SEGMENTS, SEGMENTS},
    {"circularstring", ARCS, ARCS},     {"compoundcurve", CURVES, SEGMENTS},
    {"multicurve", MEMBERS, SEGMENTS},  {"multilinestring", MEMBERS, SEGMENTS},
    {"polygon", RINGS, SEGMENTS},       {"curvepolygon", RINGS, SEGMENTS},
    {"triangle", RINGS, SEGMENTS},      {"multipolygon", MEMBERS, RINGS},
    {"multisurface", MEMBERS, RINGS},   {"geometrycollection", MEMBERS, POSITIONS},
};

/* What comes before a bracket. */
struct tag {
    enum content content, untagged;
    bool measured; /* a third number is M, and not z */
};

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalpha((unsigned char)text[length]))
        length++;
    return length;
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, SPACES);
}

/* PostGIS writes SRID=32632; in front. */
static const char *skip_srid(const char *text, long *srid)
{
    if (strncasecmp(text, "SRID=", 5) != 0)
        return text;
    char *end;
    *srid = strtol(text + 5, &end, 10);
    return *end == ';' ? skip_spaces(end + 1) : text;
}

/* Past "POINT", "POINT ZM" or "POINTM", at the bracket or EMPTY; NULL if the text is no such tag.
 * One that says neither Z nor M leaves `measured` as its collection set it. */
static const char *read_tag(const char *text, struct tag *tag)
{
    for (const struct type *type = types;
         isalpha((unsigned char)*text) && type < types + COUNT_OF(types); type++) {
        if (strncasecmp(text, type->name, strlen(type->name)) != 0)
            continue;
        const char *at = skip_spaces(text + strlen(type->name));
        size_t length = word_length(at);
        if (is_among("z|m|zm", at, length)) {
            tag->measured = is_among("m", at, length);
            at = skip_spaces(at + length);
        }
        tag->content = type->content;
        tag->untagged = type->untagged;
        return *at == '(' || is_among("empty", at, word_length(at)) ? at : NULL;
    }
    return NULL;
}

static const char *find_body(const char *text)
{
    long srid;
    return read_tag(skip_srid(text, &srid), &(struct tag){0});
}

bool is_wkt(const char *text)
{
    return find_body(text) != NULL;
}

/* Where a geometry ends, which is with the text if a bracket stays open; NULL if there is none. */
static const char *find_end(const char *text)
{
    const char *at = find_body(text);
    if (!at || *at != '(')
        return at ? at + word_length(at) : NULL;
    size_t depth = 0;
    do {
        depth += *at == '(';
        depth -= *at++ == ')';
    } while (depth > 0 && *at);
    return at;
}

bool is_wkt_list(const struct text *text)
{
    const char *at = skip_comments(text->bytes);
    do
        at = find_end(at);
    while (at && *(at = skip_comments(at)));
    return at != NULL;
}

bool wkt_table(const struct text *text, struct table *table)
{
    table->width = 1;
    uint32_t line = 1;
    const char *counted = text->bytes, *end;
    for (const char *at = skip_comments(counted); (end = find_end(at)); at = skip_comments(end)) {
        for (; counted < at; counted++)
            line += *counted == '\n';
        if (!table_add_cell(table, at, (size_t)(end - at)) ||
            !table_add_row(table, (struct row){.place = line}))
            return false;
    }
    return true;
}

struct parser {
    const char *at;
    struct geometry *geometry;
    size_t depth;
};

static bool take(struct parser *parser, char mark)
{
    parser->at = skip_spaces(parser->at);
    if (*parser->at != mark)
        return false;
    parser->at = skip_spaces(parser->at + 1);
    return true;
}

static bool expected(const struct parser *parser, const char *what)
{
    return *parser->at ? fail("the WKT has \"%.30s\" where %s was expected", parser->at, what)
                       : fail("the WKT ends where %s was expected", what);
}

static bool read_position(struct parser *parser, bool measured, struct vertex *vertex)
{
    double numbers[4];
    size_t count = 0;
    for (char *end; count < COUNT_OF(numbers); count++, parser->at = skip_spaces(end)) {
        numbers[count] = strtod(parser->at, &end);
        if (end == parser->at || !strchr(SPACES ",)", *end))
            break;
    }
    if (count < 2)
        return expected(parser, "a number");
    *vertex = (struct vertex){numbers[0], numbers[1], count > 2U + measured ? numbers[2] : NAN};
    return true;
}

static bool read_vertex(struct parser *parser, bool measured, struct shape *shape)
{
    struct vertex vertex = {0};
    return read_position(parser, measured, &vertex) && shape_add_vertex(shape, vertex);
}

static bool read_arc(struct parser *parser, bool measured, struct shape *shape)
{
    struct vertex via = {0}, to = {0};
    return read_position(parser, measured, &via) &&
           (take(parser, ',') || expected(parser, "the end of an arc")) &&
           read_position(parser, measured, &to) &&
           add_arc(shape, shape->vertices[shape->count - 1], via, to);
}

static bool read_body(struct parser *parser, struct tag tag);

static bool read_line(struct parser *parser, struct tag tag)
{
    shape_add_ring(&parser->geometry->outlines, SHELL);
    if (!read_body(parser, tag))
        return false;
    geometry_end_line(parser->geometry);
    return true;
}

static bool is_line(struct tag tag)
{
    return tag.content == SEGMENTS || tag.content == ARCS || tag.content == CURVES;
}

/* Item `index` of a list whose items have brackets of their own. */
static bool read_member(struct parser *parser, struct tag list, size_t index)
{
    struct tag tag = {list.untagged, SEGMENTS, list.measured};
    const char *body = read_tag(parser->at, &tag);
    parser->at = body ? body : parser->at;
    if (list.content != MEMBERS && !is_line(tag))
        return expected(parser, "a line");
    if (list.content == RINGS)
        shape_add_ring(&parser->geometry->outlines, index ? HOLE : SHELL);
    if (list.content == MEMBERS && is_line(tag))
        return read_line(parser, tag);
    if (tag.content == POSITIONS && *parser->at != '(' && !isalpha((unsigned char)*parser->at))
        return read_vertex(parser, tag.measured, &parser->geometry->points); /* in a MULTIPOINT */
    return read_body(parser, tag);
}

static bool read_item(struct parser *parser, struct tag tag, size_t index)
{
    struct geometry *geometry = parser->geometry;
    if (tag.content == POSITIONS)
        return index ? fail("a POINT has one position, and a decimal mark in WKT is a point")
                     : read_vertex(parser, tag.measured, &geometry->points);
    if (tag.content == ARCS && index > 0)
        return read_arc(parser, tag.measured, &geometry->outlines);
    if (tag.content == ARCS || tag.content == SEGMENTS)
        return read_vertex(parser, tag.measured, &geometry->outlines);
    return read_member(parser, tag, index);
}

/* EMPTY, or items between brackets. */
static bool read_body(struct parser *parser, struct tag tag)
{
    size_t length = word_length(parser->at), index = 0;
    if (is_among("empty", parser->at, length)) {
        parser->at += length;
        return true;
    }
    if (!take(parser, '('))
        return expected(parser, "a bracket");
    if (++parser->depth > MAX_NESTING)
        return fail("the WKT passes the limit of %d nested brackets: flatten its collections",
                    MAX_NESTING);
    do {
        if (!read_item(parser, tag, index++))
            return false;
    } while (take(parser, ','));
    parser->depth--;
    return take(parser, ')') || expected(parser, "a comma or a closing bracket");
}

bool wkt_read(const char *text, struct geometry *geometry)
{
    *geometry = (struct geometry){0};
    struct tag tag = {0};
    struct parser parser = {read_tag(skip_srid(text, &geometry->srid), &tag), geometry, 0};
    if (parser.at && !(is_line(tag) ? read_line(&parser, tag) : read_body(&parser, tag)))
        return false;
    return (parser.at && !*parser.at) || fail("\"%.60s\" is not one WKT geometry", text);
}
