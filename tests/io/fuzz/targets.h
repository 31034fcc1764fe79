/* A fuzz target for each parser. Each saves its input as a file, opens that as the program would,
 * and aborts where the result breaks a promise of the reader's interface. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef void (*QtlFuzzTarget)(const uint8_t *data, size_t size);

/* Aborts where there is none of that name. Also makes a scratch folder, removed at exit. */
QtlFuzzTarget qtl_fuzz_start(const char *name);
