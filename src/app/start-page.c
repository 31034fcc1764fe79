#include "app/pages.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

#define MOST_RECENT 4

static int newest_first(const void *a, const void *b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static GtkWidget *new_recent_row(const char *uri)
{
    g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *shown_folder = g_filename_display_name(folder);
    GtkWidget *row = qtl_row_new(name, shown_folder);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "s", uri);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
    return row;
}

static void show_recent(GtkListBox *list)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
    int count = 0;
    qtl_list_clear(list);
    for (const GList *link = items; link != NULL && count < MOST_RECENT; link = link->next) {
        if (gtk_recent_info_has_group(link->data, QTL_RECENT_GROUP) &&
            gtk_recent_info_exists(link->data)) {
            gtk_list_box_append(list, new_recent_row(gtk_recent_info_get_uri(link->data)));
            count++;
        }
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(list)), count > 0);
}

GtkWidget *qtl_start_page_new(void)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/org/qtlag/QTLag/start-page.ui");
    GtkWidget *page = GTK_WIDGET(gtk_builder_get_object(builder, "page"));
    GObject *recent = gtk_builder_get_object(builder, "recent");
    g_signal_connect_object(page, "map", G_CALLBACK(show_recent), recent, G_CONNECT_SWAPPED);
    return g_object_new(ADW_TYPE_BIN, "child", page, NULL);
}
