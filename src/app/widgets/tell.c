#include "app/widgets/tell.h"

#include "core/format.h"

#include <glib/gi18n.h>

static GtkWidget *main_window_of(GtkWidget *widget)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    while (gtk_window_get_transient_for(window) != NULL)
        window = gtk_window_get_transient_for(window);
    return GTK_WIDGET(window);
}

void qtl_tell(void *widget, GtkMessageType type, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gtk_widget_activate_action(main_window_of(widget), "message.tell", "(is)", type, valid);
}

void qtl_toast(void *widget, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gtk_widget_activate_action(main_window_of(widget), "message.toast", "s", valid);
}

void qtl_report_saved(void *widget, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    gtk_widget_activate_action(main_window_of(widget), "message.clear-errors", NULL);
    if (error != NULL)
        qtl_tell(widget, GTK_MESSAGE_ERROR, error->message);
    else
        qtl_toast(widget, qtl_text(_("Saved “%s”"), name).text);
}
