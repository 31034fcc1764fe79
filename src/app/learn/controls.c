/* Sliders, choices, buttons and actions. */
#include "app/learn/learn.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

#define VALUE_CHARS 7

typedef struct {
    QtlDocument *bench;
    const QtlKnob *knob;
    GtkWidget *value_label; /* NULL for a choice */
    bool is_following;      /* the bench, so that the change must not be sent back to it */
} Control;

static void follow_bench(GtkWidget *widget, QtlDocument *bench)
{
    Control *control = qtl_state(widget);
    const QtlKnob *knob = control->knob;
    const QtlScene *scene = &qtl_bench(bench)->scene;
    const double value = qtl_knob_get(knob, scene);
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

static void on_turned(GtkWidget *widget)
{
    const Control *control = qtl_state(widget);
    const QtlKnob *knob = control->knob;
    if (control->is_following)
        return;
    qtl_bench_turn(control->bench, knob,
                   control->value_label == NULL
                       ? gtk_drop_down_get_selected(GTK_DROP_DOWN(widget))
                       : knob->step * round(gtk_range_get_value(GTK_RANGE(widget)) / knob->step));
}

static GtkWidget *new_choice(const QtlKnob *knob)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const QtlChoice *choice = qtl_knob_choices(knob); choice->name != NULL; choice++)
        gtk_string_list_append(labels, _(choice->label));
    GtkWidget *widget = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    gtk_widget_set_focus_on_click(gtk_widget_get_first_child(widget), FALSE);
    g_signal_connect(widget, "notify::selected", G_CALLBACK(on_turned), NULL);
    return widget;
}

static GtkWidget *new_slider(const QtlKnob *knob)
{
    GtkWidget *widget = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, knob->minimum,
                                                 knob->maximum, knob->step);
    gtk_scale_set_has_origin(GTK_SCALE(widget), knob->minimum >= 0);
    g_signal_connect(widget, "value-changed", G_CALLBACK(on_turned), NULL);
    return widget;
}

static GtkWidget *new_control(QtlDocument *bench, const QtlKnob *knob, GtkWidget *label)
{
    GtkWidget *widget = knob->unit != NULL ? new_slider(knob) : new_choice(knob);
    Control *control = qtl_state_new(widget, sizeof *control);
    *control = (Control){bench, knob, NULL, false};
    if (knob->unit != NULL) {
        control->value_label = qtl_label_new(NULL, "numeric knob-value");
        gtk_label_set_width_chars(GTK_LABEL(control->value_label), VALUE_CHARS);
        gtk_label_set_xalign(GTK_LABEL(control->value_label), 1);
    }
    gtk_widget_set_hexpand(widget, TRUE);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(widget, knob->name);
    gtk_widget_set_tooltip_text(label, _(knob->help));
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(knob->label), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   _(knob->help), -1);
    qtl_observe(widget, bench, QTL_CHANGE_RESULT | QTL_CHANGE_TRIAL_LAG | QTL_CHANGE_DISPLAY,
                follow_bench);
    return widget;
}

GtkWidget *qtl_knobs_new(QtlDocument *bench, const QtlKnob *const *knobs,
                         GtkOrientation orientation)
{
    const bool is_column = orientation == GTK_ORIENTATION_VERTICAL;
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", !is_column, "column-spacing",
                                 is_column ? 4 : 24, "row-spacing", 2, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "knobs");
    for (int i = 0; knobs[i] != NULL; i++) {
        GtkWidget *label = qtl_label_new(_(knobs[i]->label), NULL);
        GtkWidget *widget = new_control(bench, knobs[i], label);
        GtkWidget *value = ((Control *)qtl_state(widget))->value_label;
        if (is_column) {
            gtk_grid_attach(grid, label, 0, i, 1, 1);
            gtk_grid_attach(grid, widget, 1, i, value != NULL ? 1 : 2, 1);
            if (value != NULL)
                gtk_grid_attach(grid, value, 2, i, 1, 1);
        } else {
            gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
            if (value != NULL)
                gtk_label_set_xalign(GTK_LABEL(value), 0);
            gtk_grid_attach(grid, qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 8, label, value, NULL), i,
                            0, 1, 1);
            gtk_grid_attach(grid, widget, i, 1, 1, 1);
        }
    }
    return GTK_WIDGET(grid);
}

GtkWidget *qtl_learn_button_new(const char *icon, const char *label, const char *detailed_action)
{
    GtkWidget *button =
        icon != NULL ? gtk_button_new_from_icon_name(icon) : gtk_button_new_with_label(label);
    if (icon != NULL)
        qtl_name_control(button, label);
    gtk_widget_set_focus_on_click(button, FALSE);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), detailed_action);
    return button;
}

/* With this handler, a script cannot overwrite a state behind the page's back. */
static void keep_state(GSimpleAction *action, GVariant *value, void *data)
{
}

GSimpleAction *qtl_learn_action_add(QtlWindow *window, GtkWidget *owner, const char *name,
                                    const char *parameter_type, GVariant *state, QtlLearnRun run)
{
    const GVariantType *type = (const GVariantType *)parameter_type;
    g_autoptr(GSimpleAction) action = state != NULL
                                          ? g_simple_action_new_stateful(name, type, state)
                                          : g_simple_action_new(name, type);
    g_signal_connect_object(action, "activate", G_CALLBACK(run), owner, G_CONNECT_SWAPPED);
    g_signal_connect(action, "change-state", G_CALLBACK(keep_state), NULL);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
    return action;
}
