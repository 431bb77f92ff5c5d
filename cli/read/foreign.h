/* Forms that are not read, so that a message can say what a file is and how to convert it. */
#ifndef CLI_READ_FOREIGN_H
#define CLI_READ_FOREIGN_H

#include <stddef.h>

/* What follows "FILE is ", or NULL if the bytes are of no such form. */
const char *foreign_form(const char *bytes, size_t size);

#endif
