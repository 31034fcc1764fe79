/* Preloaded under LeakSanitizer. A GL driver may hold memory in its globals for good, as Mesa's
 * does on some processors. Once the driver is unloaded, that looks like a leak from an unknown
 * module. Keeping it loaded suppresses nothing. */
#include <dlfcn.h>

int dlclose(void *handle)
{
    return 0;
}
