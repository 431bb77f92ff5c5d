#include "destination.h"

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/words.h"
#include "read/source.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const char *input, const struct stat *output)
{
    struct stat own;
    char *path = source_path(input);
    bool found = (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &own) : stat(path, &own)) == 0;
    free(path);
    return found && own.st_dev == output->st_dev && own.st_ino == output->st_ino;
}

static bool is_input(const struct arguments *arguments, const struct stat *output)
{
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (is_same_file(arguments->operands[i], output))
            return true;
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const char *flag = arguments->settings[i].flag->name, *value = arguments->settings[i].value;
        if (find_choice("covariate|offset", flag) >= 0 && strchr(value, '='))
            value = strchr(value, '=') + 1;
        if (find_choice("window|nodes|covariate|offset|crs", flag) >= 0 &&
            is_same_file(value, output))
            return true;
    }
    return false;
}

/* In "cdpp fit -o *.csv" the first file has become the output. */
static bool is_named_as_data(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension &&
           is_among(".csv|.tsv|.wkt|.geojson|.xlsx|.gpkg|.shp|.shx|.dbf|.prj|.tif|.tiff", extension,
                    strlen(extension));
}

static bool check_folder(const char *path)
{
    char *copy = copy_text(path, strlen(path));
    const char *folder = dirname(copy);
    bool writable = access(folder, W_OK | X_OK) == 0 ||
                    fail("cannot write %s: %s: %s", path, folder, strerror(errno));
    free(copy);
    return writable;
}

bool saves_to_standard_output(const struct arguments *arguments)
{
    const char *path = flag_text(arguments, "output");
    return path && strcmp(path, "-") == 0;
}

bool check_destination(const struct arguments *arguments)
{
    const char *path = flag_text(arguments, "output");
    if (!path)
        return true;
    if (!*path)
        return misuse("-o needs the name of a file");
    if (saves_to_standard_output(arguments))
        return (!flag_text(arguments, "json") && !isatty(STDOUT_FILENO)) ||
               misuse("-o - writes the model's bytes to standard output, which must be a pipe or a "
                      "file, and cannot take --json too");
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? check_folder(path)
                               : fail("cannot write %s: %s", path, strerror(errno));
    if (S_ISDIR(old.st_mode))
        return fail("cannot write %s: it is a folder", path);
    if (!S_ISREG(old.st_mode))
        return true;
    if (is_input(arguments, &old))
        return misuse("-o would overwrite %s, which is an input: choose another name", path);
    if (old.st_size > 0 && is_named_as_data(path))
        return misuse("-o would overwrite %s, which is named as data: choose another name, or "
                      "delete it first",
                      path);
    return check_folder(path);
}

/* Writes to a stream, which may be NULL for one that could not be opened, and closes it. */
static bool write_model(const cdpp_likelihood_fit *model, FILE *stream, const char *name)
{
    if (!stream)
        return fail("cannot write %s: %s", name, strerror(errno));
    size_t size = cdpp_likelihood_fit_saved_size(model);
    void *bytes = allocate(size, 1);
    bool packed = succeeded(cdpp_likelihood_fit_save_bytes(model, bytes, size));
    bool written = packed && fwrite(bytes, 1, size, stream) == size;
    written &= (stream == stdout ? fflush(stream) : fclose(stream)) == 0;
    if (packed && !written)
        set_failure("cannot write %s: %s", name, strerror(errno));
    free(bytes);
    return written;
}

static bool replace_model(const cdpp_likelihood_fit *model, const char *path)
{
    hold_interrupts();
    bool saved = succeeded(cdpp_likelihood_fit_save(model, path));
    release_interrupts();
    return saved;
}

static void rescue(const cdpp_likelihood_fit *model)
{
    char reason[MESSAGE_SIZE], path[MESSAGE_SIZE];
    const char *folder = getenv("TMPDIR");
    snprintf(reason, sizeof reason, "%s", failure());
    snprintf(path, sizeof path, "%s/cdpp-model-XXXXXX", folder && *folder ? folder : "/tmp");
    hold_interrupts();
    int file = mkstemp(path);
    bool saved = file >= 0 && write_model(model, fdopen(file, "wb"), path);
    if (file >= 0 && !saved)
        unlink(path);
    release_interrupts();
    if (saved)
        set_failure("%s. The model was saved as %s instead", reason, path);
    else
        set_failure("%s. The model was not saved", reason);
}

bool save_model(const struct session *session)
{
    const char *path = flag_text(&session->arguments, "output");
    if (!path)
        return true;
    struct stat old;
    bool saved;
    if (saves_to_standard_output(&session->arguments))
        saved = write_model(session->model, stdout, "to standard output");
    else if (stat(path, &old) == 0 && !S_ISREG(old.st_mode)) /* a rename would replace a device */
        saved = write_model(session->model, fopen(path, "wb"), path);
    else
        saved = replace_model(session->model, path);
    if (!saved && cdpp_likelihood_fit_pattern_count(session->model) > 0)
        rescue(session->model);
    return saved;
}
