/* The coordinate system that --crs or --from-crs names. */
#ifndef CLI_READ_NAMED_SYSTEM_H
#define CLI_READ_NAMED_SYSTEM_H

#include "read/gis/system.h"

/* `choice` is a code, with or without its authority, or a file that states a system. */
bool system_named(const char *flag, const char *choice, struct system *system);

#endif
