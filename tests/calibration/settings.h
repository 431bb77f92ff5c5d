/* What the environment asks of a calibration. */
#ifndef CALIBRATION_SETTINGS_H
#define CALIBRATION_SETTINGS_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static inline double setting(const char *name, double usual)
{
    const char *text = getenv(name);
    return text ? strtod(text, NULL) : usual;
}

static inline bool is_wanted(const char *name)
{
    const char *part = getenv("PART");
    return !part || strncmp(name, part, strlen(part)) == 0;
}

#endif
