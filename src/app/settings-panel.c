/* A control for each row of the settings table, under the presets. */
#include "app/panels.h"
#include "app/widgets.h"
#include "core/format.h"
#include "model/editing.h"

#include <glib/gi18n.h>

typedef struct {
    QtlDocument *document;
    const QtlSetting *setting;
    GtkWidget *control;
    bool is_showing; /* the review's value, so the change is not the user's */
} Row;

/* An optional number stands one step under its range when it is not given. */
static double not_given(const QtlSetting *setting)
{
    return isnan(setting->default_value) ? setting->minimum - setting->step : NAN;
}

/* Adding steps leaves 0.6000000000000001, which would not be the command line's 0.6. */
static double typed_value(GtkSpinButton *spin)
{
    return round(1e6 * gtk_spin_button_get_value(spin)) / 1e6;
}

static void on_control_changed(Row *row)
{
    if (row->is_showing || qtl_document_review(row->document) == NULL)
        return;
    const QtlSetting *setting = row->setting;
    const bool is_choice = setting->type == QTL_SETTING_CHOICE;
    const double value = is_choice ? gtk_drop_down_get_selected(GTK_DROP_DOWN(row->control))
                                   : typed_value(GTK_SPIN_BUTTON(row->control));
    qtl_edit_setting(row->document, setting, !is_choice && value < setting->minimum ? NAN : value);
    qtl_document_commit(row->document, is_choice ? NULL : setting->name);
}

static gboolean on_output(GtkSpinButton *spin, const Row *row)
{
    const double value = typed_value(spin);
    const int decimals = MAX(qtl_decimals_of(value), (int)gtk_spin_button_get_digits(spin));
    gtk_editable_set_text(GTK_EDITABLE(spin), value == not_given(row->setting)
                                                  ? ""
                                                  : qtl_format_number(value, decimals).text);
    return TRUE;
}

/* Empty text keeps the value, where GTK would take it for the least one. */
static int on_input(GtkSpinButton *spin, double *value, const Row *row)
{
    if (gtk_editable_get_text(GTK_EDITABLE(spin))[0] != '\0')
        return FALSE;
    *value =
        isnan(not_given(row->setting)) ? gtk_spin_button_get_value(spin) : not_given(row->setting);
    return TRUE;
}

/* The wheel scrolls the panel, and must not change a setting that passes under the pointer. */
static void ignore_wheel(GtkWidget *spin)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(spin);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
    }
}

static GtkWidget *new_control(Row *row)
{
    const QtlSetting *setting = row->setting;
    if (setting->type == QTL_SETTING_NUMBER) {
        GtkWidget *spin = gtk_spin_button_new_with_range(fmin(setting->minimum, not_given(setting)),
                                                         setting->maximum, setting->step);
        gtk_editable_set_width_chars(GTK_EDITABLE(spin), 4);
        gtk_editable_set_enable_undo(GTK_EDITABLE(spin), FALSE);
        gtk_spin_button_set_update_policy(GTK_SPIN_BUTTON(spin), GTK_UPDATE_IF_VALID);
        gtk_spin_button_set_numeric(GTK_SPIN_BUTTON(spin), FALSE); /* it would refuse decimals */
        ignore_wheel(spin);
        g_signal_connect(spin, "input", G_CALLBACK(on_input), row);
        g_signal_connect(spin, "output", G_CALLBACK(on_output), row);
        g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(on_control_changed), row);
        return spin;
    }
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const QtlChoice *choice = setting->choices; choice->name != NULL; choice++)
        gtk_string_list_append(labels, _(choice->label));
    GtkWidget *menu = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    g_signal_connect_swapped(menu, "notify::selected", G_CALLBACK(on_control_changed), row);
    return menu;
}

static void refresh_row(GtkWidget *box, QtlDocument *document)
{
    Row *row = qtl_state(box);
    const double value = qtl_setting_get(row->setting, &qtl_document_review(document)->settings);
    row->is_showing = true;
    const double shown = isnan(value) ? not_given(row->setting) : value;
    if (row->setting->type == QTL_SETTING_CHOICE)
        gtk_drop_down_set_selected(GTK_DROP_DOWN(row->control), (guint)value);
    else if (shown != gtk_spin_button_get_value(GTK_SPIN_BUTTON(row->control)))
        gtk_spin_button_set_value(GTK_SPIN_BUTTON(row->control), shown);
    row->is_showing = false;
}

GtkWidget *qtl_setting_row_new(QtlDocument *document, const QtlSetting *setting)
{
    GtkWidget *label = qtl_wrapped_label_new(_(setting->label), NULL);
    gtk_widget_set_hexpand(label, TRUE);
    gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD);
    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 8, label, NULL);
    Row *row = qtl_state_new(box, sizeof *row);
    *row = (Row){.document = document, .setting = setting};
    row->control = new_control(row);
    gtk_widget_set_valign(row->control, GTK_ALIGN_CENTER);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row->control), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(setting->label), -1);
    gtk_widget_set_tooltip_text(box, _(setting->help));
    gtk_box_append(GTK_BOX(box), row->control);
    qtl_observe(box, document, QTL_CHANGE_HISTORY, refresh_row);
    return box;
}

static void refresh_rows(GtkWidget *rows, QtlDocument *document)
{
    const bool has_leads = qtl_document_analysis(document)->recording->leads->len > 0;
    for (GtkWidget *box = gtk_widget_get_first_child(rows); box != NULL;
         box = gtk_widget_get_next_sibling(box)) {
        const QtlSetting *setting = ((const Row *)qtl_state(box))->setting;
        gtk_widget_set_visible(
            box, qtl_setting_applies(setting, &qtl_document_review(document)->settings) &&
                     (has_leads || setting->stage != QTL_STAGE_MARKS));
    }
}

static void refresh_preset(GtkWidget *button, QtlDocument *document)
{
    const QtlSettings *settings = &qtl_document_review(document)->settings;
    QtlSettings with_preset = *settings;
    qtl_preset_apply(qtl_preset_find(gtk_widget_get_name(button)), &with_preset);
    const bool in_use = !qtl_settings_differ(settings, &with_preset, QTL_STAGE_LAG);
    (in_use ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(button, "suggested-action");
}

static GtkWidget *new_presets(QtlDocument *document)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(box, "linked");
    size_t count = 0;
    const QtlPreset *presets = qtl_presets_table(&count);
    for (const QtlPreset *preset = presets; preset < presets + count; preset++) {
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", _(preset->label), "name",
                                         preset->name, "hexpand", TRUE, NULL);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", preset->name);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.preset");
        qtl_observe(button, document, QTL_CHANGE_HISTORY, refresh_preset);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}

GtkWidget *qtl_settings_panel_new(QtlDocument *document)
{
    GtkWidget *rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 5);
    size_t count = 0;
    const QtlSetting *table = qtl_settings_table(&count);
    for (size_t i = 0; i < count; i++)
        gtk_box_append(GTK_BOX(rows), qtl_setting_row_new(document, &table[i]));
    qtl_observe(rows, document, QTL_CHANGE_HISTORY, refresh_rows);

    GtkWidget *box =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 10, qtl_label_new(_("Method"), "heading"),
                    new_presets(document), rows, qtl_times_panel_new(document), NULL);
    gtk_widget_add_css_class(box, "padded");
    GtkWidget *scroller = qtl_scroller_new(box);
    gtk_widget_add_css_class(scroller, "settings");
    return scroller;
}
