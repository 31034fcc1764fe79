#include "model/startup.h"

#include "config.h"
#include "core/core.h"

#include <locale.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

char *qtl_data_folder(const char *built, const char *installed)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program != NULL ? program : "");
    g_autofree char *beside = g_build_filename(folder, built, NULL);
    return program != NULL && g_file_test(beside, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&beside)
                                                                      : g_strdup(installed);
}

void qtl_startup(void)
{
#ifdef __GLIBC__
    /* By default glibc hands each frame's buffers back to the kernel, and the page faults of
     * getting them again triple the frame time. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
    setlocale(LC_ALL, "");
    g_autofree char *folder = qtl_data_folder("po", QTL_LOCALE_DIR);
    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    qtl_core_init();
}
