/* What a window shows while nothing is open. */
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "app/window/commands.h"

#define MOST_RECENT 4

G_DECLARE_FINAL_TYPE(QtlStartPage, qtl_start_page, QTL, START_PAGE, AdwBin)

struct _QtlStartPage {
    AdwBin parent;
    GtkWidget *recent_box;
    GtkListBox *recent;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlStartPage, qtl_start_page, ADW_TYPE_BIN);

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

static void show_recent(QtlStartPage *self)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
    int count = 0;
    qtl_list_truncate(self->recent, 0);
    for (const GList *link = items; link != NULL && count < MOST_RECENT; link = link->next) {
        if (gtk_recent_info_has_group(link->data, QTL_RECENT_GROUP) &&
            gtk_recent_info_exists(link->data)) {
            gtk_list_box_append(self->recent, new_recent_row(gtk_recent_info_get_uri(link->data)));
            count++;
        }
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
    gtk_widget_set_visible(self->recent_box, count > 0);
}

static void qtl_start_page_class_init(QtlStartPageClass *klass)
{
    QTL_SET_TEMPLATE(klass, "window/start-page.ui");
    QTL_BIND_CHILDREN(klass, QtlStartPage, recent_box, recent);
    QTL_BIND_CALLBACKS(klass, show_recent);
}
