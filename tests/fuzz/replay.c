/* Gives each file in the named folders to a fuzz target, without libFuzzer. */
#include "fuzz.h"

#include <glob.h>
#include <string.h>
#include <unistd.h>

static void replay(const char *path)
{
    static uint8_t bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    require(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    fprintf(stderr, "%s\n", path);
    uint8_t *exact = malloc(size + !size); /* so that a sanitizer sees a read past the end */
    require(exact);
    LLVMFuzzerTestOneInput(memcpy(exact, bytes, size), size);
    free(exact);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        glob_t files;
        require(chdir(argv[i]) == 0 && glob("*", 0, NULL, &files) == 0);
        for (size_t j = 0; j < files.gl_pathc; j++)
            replay(files.gl_pathv[j]);
        globfree(&files);
    }
    return 0;
}
