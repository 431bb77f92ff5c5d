/* Numbers as text. The program never calls setlocale, so the C library's own use a point. */
#ifndef CLI_BASE_NUMBER_H
#define CLI_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum {
    NUMBER_SIZE = 32
};

/* Reads a whole text as a finite number, such as -12, .0224 or 1e-3. */
bool parse_plain(const char *text, double *value);

/* The same with '.' or ',' as the decimal mark. The other mark, a space or an apostrophe may group
 * the thousands. */
bool parse_number(const char *text, char decimal, double *value);

/* Whether it is a number with either mark. */
bool is_number(const char *text);

/* Reads plain numbers between commas. Returns how many; 0 if there are too many, or other text. */
size_t parse_list(const char *text, double *values, size_t capacity);

/* Writes text that reads back as exactly `value`, and returns it. */
char *format_number(double value, char text[NUMBER_SIZE]);

/* For qsort and bsearch: the smallest double first. */
int compare_numbers(const void *one, const void *other);

#endif
