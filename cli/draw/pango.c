#include "draw/pango.h"

#include "base/loading.h"
#include "base/message.h"

#ifdef __APPLE__
#define LIBRARY "libpangocairo-1.0.0.dylib"
#else
#define LIBRARY "libpangocairo-1.0.so.0"
#endif

const struct pango *load_pango(void)
{
    static struct pango pango;
    void *library = dlopen(LIBRARY, RTLD_LAZY);
    bool found = library != NULL;
#define FIND(name) found = found && find_function(library, "pango_" #name, &pango.name);
    PANGO_CALLS(FIND)
    if (!found)
        set_failure("pictures need Pango 1.44 or later: %s", dlerror());
    return found ? &pango : NULL;
}
