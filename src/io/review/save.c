#include "io/review/save.h"

#include "io/write/save.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

bool qtl_check_not_recording(const char *path, const QtlRecording *recording, GError **error)
{
    GStatBuf target;
    if (recording == NULL || g_stat(path, &target) != 0)
        return true;
    for (guint i = 0; i < recording->files->len; i++) {
        GStatBuf source;
        if (g_stat(g_ptr_array_index(recording->files, i), &source) == 0 &&
            source.st_dev == target.st_dev && source.st_ino == target.st_ino) {
            g_autofree char *shown = g_filename_display_name(path);
            g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE,
                        _("“%s” is the recording itself, which is never written to. Choose "
                          "another name."),
                        shown);
            return false;
        }
    }
    return true;
}

bool qtl_save_file(const char *path, const void *contents, gssize length,
                   const QtlRecording *recording, GError **error)
{
    return qtl_check_not_recording(path, recording, error) &&
           qtl_save_bytes(path, contents, length < 0 ? strlen(contents) : (size_t)length, error);
}
