#include "support/support.h"

#include "core/core.h"

#include <gsl/gsl_statistics_double.h>

void qtl_test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    qtl_core_init();
}

char *qtl_test_data(const char *relative)
{
    const char *folder = g_getenv("QTLAG_TEST_DATA");
    g_autofree char *path =
        g_build_filename(folder != NULL ? folder : "../shared/data", relative, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    if (g_test_initialized())
        g_test_skip_printf("%s is absent; set QTLAG_TEST_DATA to the reference data", relative);
    return NULL;
}

char *qtl_test_scratch(const char *name)
{
    g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
    return g_build_filename(g_get_user_cache_dir(), name, NULL);
}

double qtl_bench_median_ms(void (*work)(void *data), void *data, int runs)
{
    g_autofree double *times_ms = g_new(double, runs);
    for (int i = 0; i < runs; i++) {
        const gint64 start_us = g_get_monotonic_time();
        work(data);
        times_ms[i] = (double)(g_get_monotonic_time() - start_us) / 1000;
    }
    return gsl_stats_median(times_ms, 1, runs);
}
