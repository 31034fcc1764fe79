#include "io/review/save.h"

#include "core/core.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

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

static const char *explain(const GError *failure)
{
    switch (failure->code) {
    case G_FILE_ERROR_NOSPC:
        return _("the disk is full");
    case G_FILE_ERROR_ACCES:
    case G_FILE_ERROR_PERM:
    case G_FILE_ERROR_ROFS:
        return _("the folder is read-only");
    case G_FILE_ERROR_NOENT:
    case G_FILE_ERROR_NOTDIR:
        return _("the folder does not exist");
    case G_FILE_ERROR_ISDIR:
        return _("a folder has that name");
    default:
        return failure->message;
    }
}

bool qtl_save_file(const char *path, const void *contents, gssize length,
                   const QtlRecording *recording, GError **error)
{
    if (!qtl_check_not_recording(path, recording, error))
        return false;

    /* The new file is renamed over the old, which would put it in the place of a link or a
     * device. So a link is followed first, and a device is written to directly. */
    g_autofree char *target = realpath(path, NULL);
    const bool is_special = target != NULL && !g_file_test(target, G_FILE_TEST_IS_REGULAR);
    const GFileSetContentsFlags flags =
        is_special ? G_FILE_SET_CONTENTS_NONE
                   : G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    g_autoptr(GError) failure = NULL;
    if (g_file_set_contents_full(target != NULL ? target : path, contents, length, flags, 0666,
                                 &failure))
        return true;
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE, _("“%s” could not be saved: %s."), shown,
                explain(failure));
    return false;
}
