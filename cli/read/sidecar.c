#include "read/sidecar.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

char *find_sidecar(const struct source *source, const char *pattern)
{
    if (strcmp(source->path, "-") == 0)
        return NULL;
    size_t length = strlen(source->path);
    if (length > 3 && strcasecmp(source->path + length - 3, ".gz") == 0)
        length -= 3;
    char *path = allocate(length + strlen(pattern) + 1, 1);
    memcpy(path, source->path, length);
    char *suffix = strrchr(path, '.');
    if (*pattern == '+' || !suffix || strchr(suffix, '/'))
        suffix = path + length;
    stpcpy(suffix, pattern + (*pattern == '+'));
    if (is_regular(path))
        return path;
    for (; *suffix; suffix++)
        *suffix = (char)toupper((unsigned char)*suffix);
    if (is_regular(path))
        return path;
    free(path);
    return NULL;
}

bool has_sidecar(const struct source *source, const char *pattern)
{
    char *path = find_sidecar(source, pattern);
    struct stat status;
    bool found = path && stat(path, &status) == 0 && status.st_size > 0;
    free(path);
    return found;
}

bool read_prj(const struct source *source, char **wkt)
{
    char *path = find_sidecar(source, ".prj");
    struct text text = {0};
    bool read = !path || text_read(path, NULL, &text);
    free(path);
    *wkt = text.bytes;
    return read;
}
