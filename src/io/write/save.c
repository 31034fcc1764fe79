#include "io/write/save.h"

#include <glib/gi18n.h>
#include <stdlib.h>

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

bool qtl_save_bytes(const char *path, const void *bytes, size_t size, GError **error)
{
    /* The new file is renamed over the old, which would put it in the place of a link or a
     * device. So a link is followed first, and a device is written to directly. */
    g_autofree char *target = realpath(path, NULL);
    const bool is_special =
        g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
    const GFileSetContentsFlags flags =
        is_special ? G_FILE_SET_CONTENTS_NONE
                   : G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    g_autoptr(GError) failure = NULL;
    if (g_file_set_contents_full(target != NULL ? target : path, bytes, (gssize)size, flags, 0666,
                                 &failure))
        return true;
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE, _("“%s” could not be saved: %s."), shown,
                explain(failure));
    return false;
}
