/* The files that lie beside a source, and belong to it. */
#ifndef CLI_READ_SIDECAR_H
#define CLI_READ_SIDECAR_H

#include "read/source.h"

/* The path of a regular file beside the source, which the caller frees; or NULL. `pattern` is
 * ".prj" to replace the extension, or "+.aux.xml" to follow it. Capitals serve too. */
char *find_sidecar(const struct source *source, const char *pattern);

/* Whether there is one, and it is not empty. */
bool has_sidecar(const struct source *source, const char *pattern);

/* Sets `*wkt` to the text of the .prj beside the source, which the caller frees, or to NULL. */
bool read_prj(const struct source *source, char **wkt);

#endif
