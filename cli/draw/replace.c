#include "draw/replace.h"

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40 /* as in Linux */
};

static bool done(bool success)
{
    return success || fail("%s", strerror(errno));
}

/* Up to and including the last slash. */
static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Sets `target` to the end of the chain of links from `path`, which need not exist. */
static bool find_target(const char *path, char target[PATH_MAX])
{
    char link[PATH_MAX];
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return fail("%s", strerror(ENAMETOOLONG));
    for (int links = 0; links <= MOST_LINKS; links++) {
        ssize_t length = readlink(target, link, sizeof link);
        if (length < 0)
            return done(errno == EINVAL || errno == ENOENT);
        size_t kept = link[0] == '/' ? 0 : folder_length(target), room = PATH_MAX - kept;
        if ((size_t)snprintf(target + kept, room, "%.*s", (int)length, link) >= room)
            return fail("%s", strerror(ENAMETOOLONG));
    }
    return fail("%s", strerror(ELOOP));
}

/* The owner and permissions of the old file, as far as the user and the file system allow, or those
 * that a new one would get. A group that is not the old one gets no more than everybody had. */
static void set_access(int file, const struct stat *old)
{
    mode_t mask = umask(0), mode = old ? old->st_mode & 0777 : 0666 & ~mask;
    umask(mask);
    if (old && fchown(file, old->st_uid, old->st_gid) != 0 &&
        fchown(file, (uid_t)-1, old->st_gid) != 0)
        mode &= S_IRWXU | (mode & S_IRWXO) << 3 | S_IRWXO;
    fchmod(file, mode);
}

/* So that the rename outlasts a power cut. The picture is in place, so this cannot fail. */
static void sync_folder(const char *name)
{
    int folder = open(*name ? name : ".", O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

static bool fill_and_close(int file, const char *bytes, size_t size)
{
    ssize_t written = 0;
    while (size > 0 && (written = write(file, bytes, size)) > 0) {
        bytes += written;
        size -= (size_t)written;
    }
    bool filled = done(size == 0 && (fsync(file) == 0 || errno == EINVAL));
    return (close(file) == 0 || (filled && done(false))) && filled;
}

static bool replace_target(const char *path, const void *bytes, size_t size)
{
    static const char name[] = ".cdpp-XXXXXX";
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return fail("it is not an ordinary file");
    if (exists && !done(access(path, W_OK) == 0))
        return false;

    size_t folder = folder_length(path);
    char *temporary = allocate(folder + sizeof name, 1);
    memcpy(temporary, path, folder);
    memcpy(temporary + folder, name, sizeof name);

    hold_interrupts();
    int file = mkstemp(temporary);
    bool replaced = done(file >= 0);
    if (replaced) {
        set_access(file, exists ? &old : NULL);
        replaced = fill_and_close(file, bytes, size) && done(rename(temporary, path) == 0);
        if (!replaced)
            unlink(temporary);
    }
    release_interrupts();
    temporary[folder] = '\0';
    if (replaced)
        sync_folder(temporary);
    free(temporary);
    return replaced;
}

bool replace_file(const char *path, const void *bytes, size_t size)
{
    char target[PATH_MAX];
    return find_target(path, target) && replace_target(target, bytes, size);
}
