/* What lies between the cells of a table. */
#ifndef CLI_READ_TABLE_SEPARATOR_H
#define CLI_READ_TABLE_SEPARATOR_H

#include "read/text.h"

/* The one that best explains the top of the file. `columns` is as for find_start(). */
char find_separator(const struct text *text, const char *columns);

#endif
