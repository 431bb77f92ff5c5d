#include "lists.h"

#include <string.h>

SEXP field(SEXP list, const char *name)
{
    SEXP names = Rf_getAttrib(list, R_NamesSymbol);
    for (R_xlen_t i = 0; i < Rf_xlength(names); i++)
        if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0)
            return VECTOR_ELT(list, i);
    return R_NilValue;
}

size_t *sizes_of(SEXP vector)
{
    size_t *sizes = (size_t *)R_alloc(length_of(vector), sizeof *sizes);
    for (size_t i = 0; i < length_of(vector); i++)
        sizes[i] = (size_t)INTEGER(vector)[i];
    return sizes;
}

SEXP start_list(void)
{
    return PROTECT(Rf_cons(R_NilValue, R_NilValue));
}

SEXP finish_list(SEXP list)
{
    SEXP vector = Rf_coerceVector(CDR(list), VECSXP);
    UNPROTECT(1);
    return vector;
}

SEXP put(SEXP list, const char *name, SEXP value)
{
    while (CDR(list) != R_NilValue)
        list = CDR(list);
    SEXP cell = SETCDR(list, Rf_cons(value, R_NilValue));
    SET_TAG(cell, Rf_install(name));
    return value;
}

void put_number(SEXP list, const char *name, double value)
{
    put(list, name, Rf_ScalarReal(ISNAN(value) ? NA_REAL : value));
}

void put_text(SEXP list, const char *name, const char *text)
{
    set_text(put_texts(list, name, 1), 0, text);
}

double *put_numbers(SEXP list, const char *name, size_t count)
{
    return REAL(put(list, name, Rf_allocVector(REALSXP, (R_xlen_t)count)));
}

SEXP put_texts(SEXP list, const char *name, size_t count)
{
    return put(list, name, Rf_allocVector(STRSXP, (R_xlen_t)count));
}

void set_text(SEXP texts, size_t index, const char *text)
{
    SET_STRING_ELT(texts, (R_xlen_t)index, Rf_mkCharCE(text, CE_UTF8));
}

SEXP point_matrix(const double *points, size_t dimension, size_t count)
{
    SEXP matrix = Rf_allocMatrix(REALSXP, (int)dimension, (int)count);
    if (count > 0)
        memcpy(REAL(matrix), points, dimension * count * sizeof *points);
    return matrix;
}
