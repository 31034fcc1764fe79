#include <stdlib.h>

void *qtl_held_for_good;

__attribute__((constructor)) static void start(void)
{
    qtl_held_for_good = malloc(128);
}
