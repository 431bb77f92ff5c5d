/* Saves a model of each kind, and its numbers, in the current folder. It replaces no file: a
 * released model stays as it is. */
#include "kinds.h"

#include <stdio.h>

static int record(enum kind kind, struct handles *h)
{
    char path[64];
    double numbers[DIGEST_SIZE];
    if (prepare(kind, h) || make_fit(kind, h) || digest(h, numbers))
        return 1;
    snprintf(path, sizeof path, "%s.txt", name_of(kind));
    FILE *file = fopen(path, "wx");
    if (!file)
        return 0;
    for (size_t i = 0; i < DIGEST_SIZE; i++)
        fprintf(file, "%.17g\n", numbers[i]);
    snprintf(path, sizeof path, "%s.cdpp", name_of(kind));
    return fclose(file) || cdpp_likelihood_fit_save(h->likelihood_fit, path);
}

int main(void)
{
    for (enum kind kind = 0; kind < KINDS; kind++) {
        struct handles handles = {0};
        int failed = record(kind, &handles);
        free_handles(&handles);
        if (failed) {
            fprintf(stderr, "cannot record %s: %s\n", name_of(kind), cdpp_last_error());
            return 1;
        }
    }
    return 0;
}
