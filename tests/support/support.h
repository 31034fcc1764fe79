/* What the C tests, studies and benchmarks share. */
#pragma once

#include <glib.h>

/* Starts GLib's test framework and the core. */
void qtl_test_init(int *argc, char ***argv);

/* The path of `relative` in the reference data (docs/data.md), or NULL where it is absent; inside a
 * test, that also marks the test as skipped. The caller frees it. */
char *qtl_test_data(const char *relative);

/* A path for `name` in a folder of this test's own, removed at exit. The caller frees it. */
char *qtl_test_scratch(const char *name);

/* The median wall time of `runs` calls, in milliseconds. For benchmarks only. */
double qtl_bench_median_ms(void (*work)(void *data), void *data, int runs);
