#include "base/number.h"

#include "base/words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define DIGITS "0123456789"

enum {
    LONGEST = 512 /* the largest double has 309 digits */
};

/* The ASCII character that typesetting has replaced; '?' if there is none. */
static char plain_character(utf8proc_int32_t character)
{
    if (character >= 0xFF01 && character <= 0xFF5E) /* full width */
        return (char)(character - 0xFF01 + '!');
    if (character == 0x2212 || character == 0x2013) /* minus, en dash */
        return '-';
    if (character == 0x2019)
        return '\'';
    return utf8proc_category(character) == UTF8PROC_CATEGORY_ZS ? ' ' : '?';
}

static bool to_ascii(const char *text, size_t length, char ascii[LONGEST])
{
    if (length >= LONGEST)
        return false;
    for (const char *end = text + length; text < end;) {
        if ((unsigned char)*text < 0x80) {
            *ascii++ = *text++;
            continue;
        }
        utf8proc_int32_t character;
        utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, end - text, &character);
        if (size <= 0)
            return false;
        *ascii++ = plain_character(character);
        text += size;
    }
    *ascii = '\0';
    return true;
}

/* Rewrites 1.234.567,8 as 1234567.8, leaving anything ill-formed for strtod to stop at. */
static void to_plain(char *text, char decimal)
{
    char *at = text + (*text == '-' || *text == '+');
    size_t leading = strspn(at, DIGITS);
    char group = at[leading];
    bool grouped = leading >= 1 && leading <= 3 && *at != '0' && group && group != decimal &&
                   strchr(".,' ", group);
    for (at += leading; grouped && *at == group && strspn(at + 1, DIGITS) == 3; at += 3)
        memmove(at, at + 1, strlen(at));
    if (decimal == ',' && *at == '.')
        *at = '?';
    else if (decimal == ',' && *at == ',' && strspn(at + 1, DIGITS) > 0)
        *at = '.';
}

static bool parse(const char *text, size_t length, char decimal, double *value)
{
    char ascii[LONGEST] = "", *end;
    if (!to_ascii(text, length, ascii))
        return false;
    if (decimal)
        to_plain(ascii, decimal);
    if (ascii[strspn(ascii, DIGITS "+-.eE")]) /* strtod would take nan, inf and 0x1 */
        return false;
    *value = strtod(ascii, &end);
    return end > ascii && !*end && isfinite(*value);
}

bool parse_plain(const char *text, double *value)
{
    return parse(text, strlen(text), 0, value);
}

bool parse_number(const char *text, char decimal, double *value)
{
    return parse(text, strlen(text), decimal, value);
}

bool is_number(const char *text)
{
    double value;
    return parse_number(text, '.', &value) || parse_number(text, ',', &value);
}

size_t parse_list(const char *text, double *values, size_t capacity)
{
    for (size_t count = 0; count < capacity;) {
        size_t length = strcspn(text, ",");
        const char *end = text + length;
        trim(&text, &length);
        if (!parse(text, length, 0, &values[count++]))
            return 0;
        if (!*end)
            return count;
        text = end + 1;
    }
    return 0;
}

char *format_number(double value, char text[NUMBER_SIZE])
{
    snprintf(text, NUMBER_SIZE, "%.15g", value);
    if (strtod(text, NULL) != value)
        snprintf(text, NUMBER_SIZE, "%.17g", value);
    return text;
}

int compare_numbers(const void *one, const void *other)
{
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}
