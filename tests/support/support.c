#include "support/support.h"

#include "core/core.h"

#include <ftw.h>
#include <gsl/gsl_statistics_double.h>
#include <stdio.h>
#include <string.h>

static char *home;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

static void remove_home(void)
{
    nftw(home, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(home);
}

static const char *chosen_folder(void)
{
    const char *folder = g_getenv("QTLAG_TEST_DATA");
    return folder != NULL && *folder != '\0' ? folder : NULL;
}

/* g_get_user_cache_dir() would keep its first answer, and give the tests the user's real cache. */
static void *find_data_folder(void *unused)
{
    if (chosen_folder() != NULL)
        return g_strdup(chosen_folder());
    const char *cache = g_getenv("XDG_CACHE_HOME");
    if (cache != NULL && g_path_is_absolute(cache))
        return g_build_filename(cache, "qtlag/data", NULL);
    return g_build_filename(g_get_home_dir(), ".cache/qtlag/data", NULL);
}

static const char *data_folder(void)
{
    static GOnce found = G_ONCE_INIT;
    return g_once(&found, find_data_folder, NULL);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but in GLib 2.74 it leaks, which fails LeakSanitizer.
 */
void qtl_test_init(int *argc, char ***argv)
{
    /* Found before XDG_CACHE_HOME is replaced. */
    data_folder();
    home = g_dir_make_tmp("qtlag-test-XXXXXX", NULL);
    g_assert_nonnull(home);
    atexit(remove_home);
    const char *const folders[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                   "XDG_STATE_HOME"};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *folder = g_build_filename(home, folders[i], NULL);
        g_setenv(folders[i], folder, TRUE);
    }
    g_test_init(argc, argv, NULL);
    qtl_core_init();
}

static void skip_for_lack_of(const char *relative)
{
    g_autofree char *set = g_strndup(relative, strcspn(relative, "/"));
    g_autoptr(GKeyFile) manifest = g_key_file_new();
    if (!g_key_file_load_from_file(manifest, "tests/data/manifest.ini", G_KEY_FILE_NONE, NULL))
        g_test_skip_printf("%s is absent; see docs/data.md", relative);
    else if (!g_key_file_has_group(manifest, set))
        g_test_skip_printf("%s is absent, and is not public; see docs/data.md", relative);
    else
        g_test_skip_printf("%s is absent; %srun `./run data %s`", relative,
                           chosen_folder() != NULL ? "unset QTLAG_TEST_DATA and " : "", set);
}

char *qtl_test_data(const char *relative)
{
    g_autofree char *path = g_build_filename(data_folder(), relative, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    if (g_test_initialized())
        skip_for_lack_of(relative);
    return NULL;
}

char *qtl_test_scratch(const char *name)
{
    g_autofree char *folder = g_build_filename(home, "scratch", g_test_get_path(), NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return g_build_filename(folder, name, NULL);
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
