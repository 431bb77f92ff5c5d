/* Libraries that are loaded only when they are needed. */
#ifndef CLI_BASE_LOADING_H
#define CLI_BASE_LOADING_H

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

/* Sets the function pointer at `function`. ISO C has no cast to it from an object's address. */
static inline bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

#endif
