/* libFuzzer's way in. The program's name, fuzz-TARGET, chooses the target. */
#include "targets.h"

#include <string.h>

static QtlFuzzTarget target;

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the type */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *dash = strrchr((*argv)[0], '-');
    target = qtl_fuzz_start(dash != NULL ? dash + 1 : "");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    target(data, size);
    return 0;
}
