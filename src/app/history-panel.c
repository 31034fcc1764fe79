/* Every step of the review, the newest first. Choosing one goes back, or forward, to it. */
#include "app/panels.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = qtl_label_new(NULL, NULL);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_list_item_set_child(item, label);
}

/* A row's text is marked with its state, so that a change of position changes the row. */
static void on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    const char *text = gtk_string_object_get_string(gtk_list_item_get_item(item));
    const char *classes[] = {text[0] == '>'   ? "heading"
                             : text[0] == '-' ? "dim-label"
                                              : NULL,
                             NULL};
    GtkWidget *label = gtk_list_item_get_child(item);
    gtk_label_set_label(GTK_LABEL(label), text + 1);
    gtk_widget_set_css_classes(label, classes);
}

static void refresh(GtkWidget *view, QtlDocument *document)
{
    if (qtl_document_preview_label(document) != NULL)
        return;
    const QtlHistory *history = qtl_document_history(document);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    for (guint i = history->steps->len; i-- > 0;)
        g_ptr_array_add(rows, g_strconcat(i == history->position  ? ">"
                                          : i > history->position ? "-"
                                                                  : " ",
                                          qtl_history_step(history, i)->label, NULL));
    g_ptr_array_add(rows, NULL);
    GListModel *steps =
        gtk_no_selection_get_model(GTK_NO_SELECTION(gtk_list_view_get_model(GTK_LIST_VIEW(view))));
    gtk_string_list_splice(GTK_STRING_LIST(steps), 0, g_list_model_get_n_items(steps),
                           (const char *const *)rows->pdata);
}

static void on_activated(QtlDocument *document, guint row)
{
    qtl_document_go_to_step(document, qtl_document_history(document)->steps->len - 1 - row);
}

GtkWidget *qtl_history_panel_new(QtlDocument *document)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    GtkNoSelection *steps = gtk_no_selection_new(G_LIST_MODEL(gtk_string_list_new(NULL)));
    GtkWidget *view = gtk_list_view_new(GTK_SELECTION_MODEL(steps), factory);
    gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(view), TRUE);
    gtk_widget_add_css_class(view, "history");
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("History"), -1);
    g_signal_connect_object(view, "activate", G_CALLBACK(on_activated), document,
                            G_CONNECT_SWAPPED);
    qtl_observe(view, document, QTL_CHANGE_HISTORY, refresh);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hscrollbar-policy",
                        GTK_POLICY_NEVER, NULL);
}
