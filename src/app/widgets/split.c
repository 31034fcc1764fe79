/* Two widgets with a divider that can be dragged, at first `share` of the way along. The share is
 * kept when the window is resized. The other properties are those of GtkPaned. */
#include "app/widgets/template.h"

G_DECLARE_FINAL_TYPE(QtlSplit, qtl_split, QTL, SPLIT, AdwBin)

struct _QtlSplit {
    AdwBin parent;
    GtkPaned *paned;
    double share; /* the first child's, as it was made or last dragged */
    int size, least, most, position;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlSplit, qtl_split, ADW_TYPE_BIN);

enum { SHARE = 1, ORIENTATION, START_CHILD, END_CHILD, N_PROPERTIES };

/* GtkPaned forgets its share whenever a child's least size pushes the handle. A move under the same
 * size and limits is the user's; after any other, the share is put back. */
static void on_moved(GtkPaned *paned, GParamSpec *property, QtlSplit *self)
{
    const int size = gtk_widget_get_size(GTK_WIDGET(paned),
                                         gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)));
    int least = 0;
    int most = 0;
    int position = 0;
    g_object_get(paned, "min-position", &least, "max-position", &most, "position", &position, NULL);
    if (size <= 1 || most < least)
        return;
    if (size != self->size || least != self->least || most != self->most)
        position = CLAMP((int)(size * self->share), least, most);
    else if (position != self->position)
        self->share = (double)position / size;
    self->size = size;
    self->least = least;
    self->most = most;
    self->position = position;
    gtk_paned_set_position(paned, position);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *property)
{
    if (id == SHARE)
        QTL_SPLIT(object)->share = g_value_get_double(value);
    else
        g_object_set_property(G_OBJECT(QTL_SPLIT(object)->paned), property->name, value);
}

static void qtl_split_class_init(QtlSplitClass *klass)
{
    GParamSpec *properties[N_PROPERTIES] = {
        [SHARE] = g_param_spec_double("share", NULL, NULL, 0, 1, 0, G_PARAM_WRITABLE),
        g_param_spec_enum("orientation", NULL, NULL, GTK_TYPE_ORIENTATION, 0, G_PARAM_WRITABLE),
        g_param_spec_object("start-child", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE),
        g_param_spec_object("end-child", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE),
    };
    G_OBJECT_CLASS(klass)->set_property = set_property;
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPERTIES, properties);
    QTL_SET_TEMPLATE(klass, "widgets/split.ui");
    QTL_BIND_CHILDREN(klass, QtlSplit, paned);
    QTL_BIND_CALLBACKS(klass, on_moved);
}
