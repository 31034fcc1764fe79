/* Every step of the review, the newest first. Choosing one goes back, or forward, to it. */
#include "app/widgets/panel.h"
#include "app/widgets/widgets.h"

G_DECLARE_FINAL_TYPE(QtlHistoryPanel, qtl_history_panel, QTL, HISTORY_PANEL, QtlPanel)

struct _QtlHistoryPanel {
    QtlPanel parent;
    GtkStringList *steps;
    guint current_row;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlHistoryPanel, qtl_history_panel, QTL_TYPE_PANEL);

static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = qtl_label_new(NULL, NULL);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_list_item_set_child(item, label);
}

static void on_bind(QtlHistoryPanel *self, GtkListItem *item)
{
    const guint row = gtk_list_item_get_position(item);
    const char *classes[] = {row == self->current_row  ? "heading"
                             : row < self->current_row ? "dim-label"
                                                       : NULL,
                             NULL};
    GtkWidget *label = gtk_list_item_get_child(item);
    gtk_label_set_label(GTK_LABEL(label),
                        gtk_string_object_get_string(gtk_list_item_get_item(item)));
    gtk_widget_set_css_classes(label, classes);
}

/* Every row is made anew, since a change of position changes their looks. */
static void refresh(QtlHistoryPanel *self, QtlDocument *document, QtlChange change)
{
    if (qtl_document_preview_label(document) != NULL)
        return;
    const QtlHistory *history = qtl_document_history(document);
    g_autofree const char **labels = g_new0(const char *, history->steps->len + 1);
    for (guint i = 0; i < history->steps->len; i++)
        labels[history->steps->len - 1 - i] = qtl_history_step(history, i)->label;
    self->current_row = history->steps->len - 1 - history->position;
    gtk_string_list_splice(self->steps, 0, g_list_model_get_n_items(G_LIST_MODEL(self->steps)),
                           labels);
}

static void on_activated(QtlHistoryPanel *self, guint row)
{
    QtlDocument *document = self->parent.document;
    qtl_document_go_to_step(document, qtl_document_history(document)->steps->len - 1 - row);
}

static void qtl_history_panel_class_init(QtlHistoryPanelClass *klass)
{
    qtl_panel_class_follow(klass, QTL_CHANGE_HISTORY, (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "review/history-panel.ui");
    QTL_BIND_CHILDREN(klass, QtlHistoryPanel, steps);
    QTL_BIND_CALLBACKS(klass, on_setup, on_bind, on_activated);
}
