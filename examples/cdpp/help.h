/* --help and the manual page, both from the commands' tables. */
#ifndef CDPP_PROGRAM_HELP_H
#define CDPP_PROGRAM_HELP_H

#include "arguments.h"

#include <stdio.h>

void print_overview(FILE *stream);
void print_help(const struct command *command);
void print_manual(void);

#endif
