#include "app/widgets.h"

typedef struct {
    GtkWidget *widget;
    QtlDocument *document;
    QtlChange mask;
    QtlRefresh refresh;
    bool is_stale;
} Observer;

static void refresh_if_stale(Observer *observer)
{
    if (observer->is_stale && gtk_widget_get_mapped(observer->widget) &&
        qtl_document_analysis(observer->document) != NULL) {
        observer->is_stale = false;
        observer->refresh(observer->widget, observer->document);
    }
}

static void on_changed(Observer *observer, QtlChange change)
{
    observer->is_stale |= (change & (observer->mask | QTL_CHANGE_OPENED)) != 0;
    refresh_if_stale(observer);
}

static void on_destroy(Observer *observer)
{
    g_signal_handlers_disconnect_by_data(observer->document, observer);
    g_signal_handlers_disconnect_by_data(observer->widget, observer);
    g_object_unref(observer->document);
    g_free(observer);
}

void qtl_observe(GtkWidget *widget, QtlDocument *document, QtlChange mask, QtlRefresh refresh)
{
    Observer *observer = g_new(Observer, 1);
    *observer = (Observer){widget, g_object_ref(document), mask, refresh, true};
    g_signal_connect_swapped(document, "changed", G_CALLBACK(on_changed), observer);
    g_signal_connect_data(widget, "map", G_CALLBACK(refresh_if_stale), observer, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_swapped(widget, "destroy", G_CALLBACK(on_destroy), observer);
}

static void on_shown_or_hidden(QtlDocument *document, GtkWidget *page)
{
    qtl_document_want(document, GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(page), "wants")),
                      gtk_widget_get_mapped(page));
}

void qtl_want_while_shown(GtkWidget *page, QtlDocument *document, QtlWant stage)
{
    const GConnectFlags flags = G_CONNECT_SWAPPED | G_CONNECT_AFTER;
    g_object_set_data(G_OBJECT(page), "wants", GUINT_TO_POINTER(stage));
    g_signal_connect_object(page, "map", G_CALLBACK(on_shown_or_hidden), document, flags);
    g_signal_connect_object(page, "unmap", G_CALLBACK(on_shown_or_hidden), document, flags);
}

void *qtl_state_new(void *widget, size_t size)
{
    void *state = g_malloc0(size);
    g_object_set_data_full(widget, "qtl-state", state, g_free);
    return state;
}

void *qtl_state(void *widget)
{
    return g_object_get_data(widget, "qtl-state");
}

GtkWidget *qtl_label_new(const char *text, const char *classes)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    g_auto(GStrv) names = g_strsplit(classes != NULL ? classes : "", " ", -1);
    gtk_widget_set_css_classes(label, (const char **)names);
    return label;
}

GtkWidget *qtl_wrapped_label_new(const char *text, const char *classes)
{
    GtkWidget *label = qtl_label_new(text, classes);
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD_CHAR);
    return label;
}

void qtl_name_control(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    gtk_widget_set_tooltip_text(widget, name);
}

GtkWidget *qtl_box_new(GtkOrientation orientation, int spacing, ...)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    va_list children;
    va_start(children, spacing);
    for (GtkWidget *child = NULL; (child = va_arg(children, GtkWidget *)) != NULL;)
        gtk_box_append(GTK_BOX(box), child);
    va_end(children);
    return box;
}

typedef struct {
    double share; /* the first child's, as it was made or last dragged */
    int size, least, most, position;
} Split;

/* GtkPaned forgets its share whenever a child's least size pushes the handle. A move under the same
 * size and limits is the user's; after any other, the share is put back. */
static void on_split_changed(GtkPaned *paned)
{
    Split *split = qtl_state(paned);
    Split now = {.share = split->share,
                 .size = gtk_widget_get_size(
                     GTK_WIDGET(paned), gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)))};
    g_object_get(paned, "min-position", &now.least, "max-position", &now.most, "position",
                 &now.position, NULL);
    if (now.size <= 1 || now.most < now.least)
        return;
    if (now.size != split->size || now.least != split->least || now.most != split->most)
        now.position = CLAMP((int)(now.size * now.share), now.least, now.most);
    else if (now.position != split->position)
        now.share = (double)now.position / now.size;
    *split = now;
    gtk_paned_set_position(paned, now.position);
}

GtkWidget *qtl_split_new(GtkOrientation orientation, double share, GtkWidget *first,
                         GtkWidget *second)
{
    GtkWidget *paned =
        g_object_new(GTK_TYPE_PANED, "orientation", orientation, "start-child", first, "end-child",
                     second, "shrink-start-child", FALSE, "shrink-end-child", FALSE, NULL);
    ((Split *)qtl_state_new(paned, sizeof(Split)))->share = share;
    g_signal_connect(paned, "notify::position", G_CALLBACK(on_split_changed), NULL);
    g_signal_connect(paned, "notify::min-position", G_CALLBACK(on_split_changed), NULL);
    g_signal_connect(paned, "notify::max-position", G_CALLBACK(on_split_changed), NULL);
    return paned;
}

GtkWidget *qtl_scroller_new(GtkWidget *child)
{
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "child", child, "scroll-to-focus", TRUE, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
}

GtkWidget *qtl_tabs_new(GtkStack **stack)
{
    *stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "vhomogeneous", FALSE, "hhomogeneous",
                          FALSE, NULL);
    GtkWidget *switcher = g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", *stack, NULL);
    gtk_widget_remove_css_class(switcher, "linked");
    gtk_widget_add_css_class(switcher, "tabs");
    return qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, switcher, *stack, NULL);
}

GtkWidget *qtl_row_new(const char *title, const char *subtitle)
{
    GtkWidget *box =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 1, qtl_wrapped_label_new(title, NULL), NULL);
    if (subtitle != NULL)
        gtk_box_append(GTK_BOX(box), qtl_wrapped_label_new(subtitle, "caption dim-label"));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    gtk_widget_add_css_class(row, "text-row");
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    return row;
}

void qtl_list_clear(GtkListBox *list)
{
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, 0)) != NULL;)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

void qtl_grid_show_table(GtkGrid *grid, const QtlSummaryTable *table)
{
    gtk_grid_set_column_spacing(grid, 12);
    gtk_grid_set_row_spacing(grid, 3);
    for (int row = 0; row < QTL_SUMMARY_MAX_ROWS; row++) {
        for (int column = 0; column < QTL_SUMMARY_MAX_COLUMNS; column++) {
            const bool is_used = (size_t)row < table->n_rows && (size_t)column < table->n_columns;
            GtkWidget *label = gtk_grid_get_child_at(grid, column, row);
            if (label == NULL && is_used) {
                label = qtl_label_new(NULL, row == 0 ? "caption dim-label" : "numeric");
                gtk_label_set_xalign(GTK_LABEL(label), column == 0 ? 0 : 1);
                gtk_widget_set_hexpand(label, TRUE);
                gtk_grid_attach(grid, label, column, row, 1, 1);
            }
            if (label != NULL)
                gtk_widget_set_visible(label, is_used);
            if (is_used)
                gtk_label_set_label(GTK_LABEL(label), table->cells[row][column].text);
        }
    }
}

GtkWidget *qtl_list_new(const char *when_empty)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    if (when_empty == NULL)
        return list;
    GtkWidget *placeholder = qtl_wrapped_label_new(when_empty, "dim-label padded");
    gtk_label_set_xalign(GTK_LABEL(placeholder), 0.5F);
    gtk_list_box_set_placeholder(GTK_LIST_BOX(list), placeholder);
    return list;
}

void qtl_scroll_into_view(GtkWidget *widget)
{
    GtkWidget *viewport =
        widget != NULL ? gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT) : NULL;
    graphene_rect_t bounds;
    if (viewport == NULL || gtk_widget_get_height(widget) == 0 ||
        !gtk_widget_compute_bounds(widget, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds))
        return;
    gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                              bounds.origin.y, bounds.origin.y + bounds.size.height);
}

GtkWindow *qtl_side_window_new(GtkWindow *parent, const char *title, GtkWidget *body)
{
    GtkWindow *window = g_object_new(
        ADW_TYPE_WINDOW, "title", title, "transient-for", parent, "destroy-with-parent", TRUE,
        "default-width", 1040, "default-height", 700, "content",
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, adw_header_bar_new(), body, NULL), NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(GTK_WIDGET(window), keys);
    return window;
}
