#include "app/learn/learn.h"
#include "app/widgets/widgets.h"

#define VALUE_CHARS 7
#define MOST_KNOBS 16

typedef struct {
    QtlDocument *bench;
    const QtlParameter *knob;
    GtkWidget *widget;
    GtkWidget *value_label; /* NULL for a choice */
    bool is_following;      /* the bench, so that the change must not be sent back to it */
} Control;

struct _QtlKnobsPanel {
    QtlPanel parent;
    GtkGrid *grid;
    Control controls[MOST_KNOBS];
    int count;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlKnobsPanel, qtl_knobs_panel, QTL_TYPE_PANEL);

static void follow_bench(Control *control, const QtlScene *scene)
{
    GtkWidget *widget = control->widget;
    const QtlParameter *knob = control->knob;
    const double value = qtl_parameter_get(knob, scene);
    control->is_following = true;
    gtk_widget_set_sensitive(widget, qtl_knob_applies(knob, scene));
    if (control->value_label == NULL) {
        gtk_drop_down_set_selected(GTK_DROP_DOWN(widget), (guint)value);
    } else {
        const QtlText text = qtl_format_quantity(value, 0, _(knob->unit));
        gtk_range_set_value(GTK_RANGE(widget), value);
        gtk_label_set_label(GTK_LABEL(control->value_label), text.text);
        gtk_widget_set_sensitive(control->value_label, qtl_knob_applies(knob, scene));
    }
    control->is_following = false;
}

static void refresh(QtlKnobsPanel *self, QtlDocument *bench, QtlChange change)
{
    for (int i = 0; i < self->count; i++)
        follow_bench(&self->controls[i], &qtl_bench(bench)->scene);
}

static void on_turned(const Control *control)
{
    GtkWidget *widget = control->widget;
    const QtlParameter *knob = control->knob;
    if (control->is_following)
        return;
    qtl_bench_turn(control->bench, knob,
                   control->value_label == NULL
                       ? gtk_drop_down_get_selected(GTK_DROP_DOWN(widget))
                       : knob->step * round(gtk_range_get_value(GTK_RANGE(widget)) / knob->step));
}

static GtkWidget *new_choice(Control *control)
{
    GtkWidget *widget = gtk_drop_down_new(qtl_choice_labels(control->knob->choices), NULL);
    /* Space must go on playing and pausing, and GTK does not pass this on to the inner button. */
    gtk_widget_set_focus_on_click(gtk_widget_get_first_child(widget), FALSE);
    g_signal_connect_swapped(widget, "notify::selected", G_CALLBACK(on_turned), control);
    return widget;
}

static GtkWidget *new_slider(Control *control, bool is_column)
{
    const QtlParameter *knob = control->knob;
    GtkWidget *widget = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, knob->minimum,
                                                 knob->maximum, knob->step);
    gtk_scale_set_has_origin(GTK_SCALE(widget), knob->minimum >= 0);
    g_signal_connect_swapped(widget, "value-changed", G_CALLBACK(on_turned), control);
    control->value_label = qtl_label_new(NULL, "numeric knob-value");
    g_object_set(control->value_label, "width-chars", VALUE_CHARS, "xalign", 1.0 * is_column, NULL);
    return widget;
}

static void add_control(QtlKnobsPanel *self, const QtlParameter *knob, bool is_column)
{
    const int i = self->count++;
    Control *control = &self->controls[i];
    *control = (Control){.bench = self->parent.document, .knob = knob};
    GtkWidget *label = qtl_label_new(_(knob->label), NULL);
    GtkWidget *widget = control->widget =
        knob->unit != NULL ? new_slider(control, is_column) : new_choice(control);
    gtk_widget_set_hexpand(widget, TRUE);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(widget, knob->name);
    gtk_widget_set_tooltip_text(label, _(knob->help));
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(knob->label), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   _(knob->help), -1);
    if (is_column) {
        gtk_grid_attach(self->grid, label, 0, i, 1, 1);
        gtk_grid_attach(self->grid, widget, 1, i, control->value_label != NULL ? 1 : 2, 1);
        if (control->value_label != NULL)
            gtk_grid_attach(self->grid, control->value_label, 2, i, 1, 1);
    } else {
        gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
        gtk_grid_attach(self->grid, qtl_pair_new(8, label, control->value_label), i, 0, 1, 1);
        gtk_grid_attach(self->grid, widget, i, 1, 1, 1);
    }
}

void qtl_knobs_panel_show(QtlKnobsPanel *self, const QtlParameter *const *knobs, bool is_column)
{
    qtl_grid_clear(self->grid);
    g_object_set(self->grid, "column-homogeneous", !is_column, "column-spacing", is_column ? 4 : 24,
                 NULL);
    for (self->count = 0; self->count < MOST_KNOBS && knobs[self->count] != NULL;)
        add_control(self, knobs[self->count], is_column);
    gtk_widget_set_visible(GTK_WIDGET(self), self->count > 0);
    qtl_panel_refresh(&self->parent, QTL_CHANGE_ALL);
}

static void qtl_knobs_panel_class_init(QtlKnobsPanelClass *klass)
{
    qtl_panel_class_follow(klass, QTL_CHANGE_RESULT | QTL_CHANGE_TRIAL_LAG | QTL_CHANGE_DISPLAY,
                           (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "learn/knobs-panel.ui");
    QTL_BIND_CHILDREN(klass, QtlKnobsPanel, grid);
}
