#include "io/write/save.h"

#include <glib/gi18n.h>

bool qtl_save_bytes(const char *path, const void *bytes, size_t size, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (g_file_set_contents(path, bytes, (gssize)size, &cause))
        return true;
    /* GLib's message names its temporary file; the reason follows the last colon. */
    const char *colon = g_strrstr(cause->message, ": ");
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE, _("“%s” cannot be written: %s."), name,
                colon != NULL ? colon + 2 : cause->message);
    return false;
}
