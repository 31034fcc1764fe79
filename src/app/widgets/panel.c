#include "app/widgets/panel.h"

typedef struct {
    QtlDocument *document;
    QtlChange pending;
} QtlPanelPrivate;

G_DEFINE_TYPE_WITH_PRIVATE(QtlPanel, qtl_panel, GTK_TYPE_BOX)

static QtlPanelPrivate *private_of(void *panel)
{
    return qtl_panel_get_instance_private(QTL_PANEL(panel));
}

QtlDocument *qtl_panel_document(void *panel)
{
    return private_of(panel)->document;
}

GActionMap *qtl_panel_actions(void *panel)
{
    return G_ACTION_MAP(gtk_widget_get_root(panel));
}

static void refresh(QtlPanel *self, QtlChange change)
{
    const QtlPanelClass *class = QTL_PANEL_GET_CLASS(self);
    QtlPanelPrivate *private = private_of(self);
    const QtlChange pending = private->pending |= change & class->follows;
    if (pending != 0 && gtk_widget_get_mapped(GTK_WIDGET(self)) &&
        qtl_document_analysis(private->document) != NULL) {
        private->pending = 0;
        class->refresh(self, private->document, pending);
    }
}

void qtl_panel_invalidate(void *panel)
{
    refresh(panel, QTL_CHANGE_ALL);
}

static void on_changed(QtlPanel *self, QtlChange change, QtlDocument *document)
{
    if (QTL_PANEL_GET_CLASS(self)->changed != NULL)
        QTL_PANEL_GET_CLASS(self)->changed(self, document, change);
    refresh(self, change);
}

static void on_shown_or_hidden(QtlPanel *self)
{
    const QtlWant wants = QTL_PANEL_GET_CLASS(self)->wants;
    if (wants != 0)
        qtl_document_want(qtl_panel_document(self), wants, gtk_widget_get_mapped(GTK_WIDGET(self)));
    refresh(self, 0);
}

static void root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(qtl_panel_parent_class)->root(widget);
    if (QTL_PANEL_GET_CLASS(widget)->actions != NULL)
        qtl_actions_add(qtl_panel_actions(widget), QTL_PANEL_GET_CLASS(widget)->actions, widget);
}

static void unroot(GtkWidget *widget)
{
    if (QTL_PANEL_GET_CLASS(widget)->actions != NULL)
        qtl_actions_remove(qtl_panel_actions(widget), QTL_PANEL_GET_CLASS(widget)->actions);
    GTK_WIDGET_CLASS(qtl_panel_parent_class)->unroot(widget);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *property)
{
    g_value_set_object(value, qtl_panel_document(object));
}

/* A panel keeps the first document that it is given. */
static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *property)
{
    QtlDocument *document = g_value_get_object(value);
    if (document == NULL || qtl_panel_document(object) != NULL)
        return;
    private_of(object)->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), object, G_CONNECT_SWAPPED);
    on_changed(QTL_PANEL(object), QTL_CHANGE_ALL, document);
}

static void finalize(GObject *object)
{
    g_clear_object(&private_of(object)->document);
    G_OBJECT_CLASS(qtl_panel_parent_class)->finalize(object);
}

static void qtl_panel_class_init(QtlPanelClass *klass)
{
    G_OBJECT_CLASS(klass)->get_property = get_property;
    G_OBJECT_CLASS(klass)->set_property = set_property;
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->root = root;
    GTK_WIDGET_CLASS(klass)->unroot = unroot;
    g_object_class_install_property(
        G_OBJECT_CLASS(klass), 1,
        g_param_spec_object("document", NULL, NULL, QTL_TYPE_DOCUMENT, G_PARAM_READWRITE));
}

static void qtl_panel_init(QtlPanel *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    g_signal_connect_after(self, "map", G_CALLBACK(on_shown_or_hidden), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(on_shown_or_hidden), NULL);
}
