#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *shared_path(const char *name)
{
    static char path[4096];
    const char *folder = getenv("CDPP_SHARED");
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "../shared", name);
    return path;
}

bool have_shared(const char *what)
{
    if (access(shared_path("reference.json"), R_OK) == 0)
        return true;
    printf("SKIP %s: ../shared is absent\n", what);
    fflush(stdout);
    return false;
}

bool is_brief(void)
{
    return getenv("CDPP_BRIEF") != NULL;
}

bool is_thorough(void)
{
    return getenv("CDPP_SLOW") != NULL;
}

cdpp_window *unit_box(size_t dimension)
{
    double lower[64] = {0}, upper[64];
    for (size_t k = 0; k < dimension; k++)
        upper[k] = 1;
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_box(dimension, lower, upper, &window));
    return window;
}

static void read_last_fields(char *line, size_t count, double *values)
{
    for (size_t k = count; k-- > 0;) {
        char *comma = strrchr(line, ',');
        values[k] = strtod(comma ? comma + 1 : line, NULL);
        if (comma)
            *comma = '\0';
    }
}

void add_csv(cdpp_dataset *dataset, const cdpp_window *window, const char *path, size_t first,
             size_t count)
{
    static double points[3 * 4096];
    char line[256];
    FILE *file = fopen(path, "r");
    ck_assert_msg(file && fgets(line, sizeof line, file), "cannot read %s", path);

    bool labelled = strncmp(line, "pattern,", 8) == 0, more = true;
    size_t dimension = cdpp_window_dimension(window), size = 0, index = 0;
    long label = 0;
    while (more) {
        more = fgets(line, sizeof line, file) != NULL;
        long next = more && labelled ? strtol(line, NULL, 10) : 0;
        if (size > 0 && (!more || next != label)) {
            if (index >= first && index - first < count)
                ck_ok(cdpp_dataset_add(dataset, window, points, size));
            index++;
            size = 0;
        }
        label = next;
        if ((size + 1) * dimension > sizeof points / sizeof *points)
            ck_abort_msg("%s is too long", path);
        if (more)
            read_last_fields(line, dimension, points + dimension * size++);
    }
    fclose(file);
}
