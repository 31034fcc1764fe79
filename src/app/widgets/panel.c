#include "app/widgets/panel.h"

G_DEFINE_TYPE(QtlPanel, qtl_panel, GTK_TYPE_BOX)

static const QtlPanelClass *class_of(const QtlPanel *self)
{
    return G_TYPE_INSTANCE_GET_CLASS(self, QTL_TYPE_PANEL, QtlPanelClass);
}

void qtl_panel_class_follow(void *klass, QtlChange follows, QtlRefresh refresh)
{
    QTL_PANEL_CLASS(klass)->follows = follows;
    QTL_PANEL_CLASS(klass)->refresh = refresh;
}

void qtl_panel_refresh(QtlPanel *self, QtlChange change)
{
    const QtlChange pending = self->pending |= change & class_of(self)->follows;
    if (pending != 0 && gtk_widget_get_mapped(GTK_WIDGET(self)) &&
        qtl_document_analysis(self->document) != NULL) {
        self->pending = 0;
        class_of(self)->refresh(self, self->document, pending);
    }
}

void qtl_panel_enable_actions(QtlPanel *self, guint met)
{
    qtl_actions_enable(self->actions, class_of(self)->actions, met);
}

static void on_changed(QtlPanel *self, QtlChange change)
{
    if (class_of(self)->changed != NULL)
        class_of(self)->changed(self, self->document, change);
    qtl_panel_refresh(self, change);
}

static void on_shown_or_hidden(QtlPanel *self)
{
    if (class_of(self)->wants != 0)
        qtl_document_want(self->document, class_of(self)->wants,
                          gtk_widget_get_mapped(GTK_WIDGET(self)));
    qtl_panel_refresh(self, 0);
}

static void root(GtkWidget *widget)
{
    QtlPanel *self = (QtlPanel *)widget;
    GTK_WIDGET_CLASS(qtl_panel_parent_class)->root(widget);
    self->actions = G_IS_ACTION_MAP(gtk_widget_get_root(widget))
                        ? G_ACTION_MAP(gtk_widget_get_root(widget))
                        : NULL;
    if (class_of(self)->actions != NULL)
        qtl_actions_add(self->actions, class_of(self)->actions, self);
}

static void unroot(GtkWidget *widget)
{
    QtlPanel *self = (QtlPanel *)widget;
    if (class_of(self)->actions != NULL)
        qtl_actions_remove(self->actions, class_of(self)->actions);
    self->actions = NULL;
    GTK_WIDGET_CLASS(qtl_panel_parent_class)->unroot(widget);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *property)
{
    g_value_set_object(value, ((QtlPanel *)object)->document);
}

/* A panel keeps the first document that it is given. */
static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *property)
{
    QtlPanel *self = (QtlPanel *)object;
    if (self->document != NULL || !g_set_object(&self->document, g_value_get_object(value)))
        return;
    g_signal_connect_object(self->document, "changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    on_changed(self, QTL_CHANGE_ALL);
}

static void finalize(GObject *object)
{
    g_clear_object(&((QtlPanel *)object)->document);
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
