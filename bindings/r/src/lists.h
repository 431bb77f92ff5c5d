/* Reading and writing R's named lists. */
#ifndef LISTS_H
#define LISTS_H

#include "scope.h"

/* R_NilValue if there is none. */
SEXP field(SEXP list, const char *name);

static inline bool has(SEXP list, const char *name)
{
    return field(list, name) != R_NilValue;
}

static inline double number(SEXP list, const char *name)
{
    return Rf_asReal(field(list, name));
}

static inline size_t length_of(SEXP vector)
{
    return (size_t)Rf_xlength(vector);
}

/* A vector of whole numbers, in memory that R frees after the call. */
size_t *sizes_of(SEXP vector);

/* A list grows behind its first cell, which alone is protected. Lists are finished in the reverse
 * of the order in which they were started. */
SEXP start_list(void);
SEXP finish_list(SEXP list);

/* Returns the value, which the list now protects. */
SEXP put(SEXP list, const char *name, SEXP value);

void put_number(SEXP list, const char *name, double value);
void put_text(SEXP list, const char *name, const char *text);

/* Each adds a vector to be filled. */
double *put_numbers(SEXP list, const char *name, size_t count);
SEXP put_texts(SEXP list, const char *name, size_t count);

void set_text(SEXP texts, size_t index, const char *text);

/* A matrix with a column for each point. */
SEXP point_matrix(const double *points, size_t dimension, size_t count);

#endif
