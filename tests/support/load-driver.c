/* Loads and unloads the module that is named. With a second argument, it also leaks. */
#include <dlfcn.h>
#include <stdlib.h>

static void *volatile last;

int main(int argc, char **argv)
{
    void *driver = dlopen(argv[1], RTLD_NOW);
    for (int i = 0; i < 2 && argc > 2; i++)
        last = malloc(77);
    return driver != NULL ? dlclose(driver) : 2;
}
