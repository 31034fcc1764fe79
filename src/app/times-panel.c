/* Exact entry of the windows, the ramps and the peak. An empty entry is automatic, and shows the
 * automatic time faintly. */
#include "app/panels.h"
#include "app/widgets.h"
#include "app/window.h"
#include "model/editing.h"
#include "model/view.h"

#include <glib/gi18n.h>

#define PEAK QTL_N_SPANS

typedef struct {
    QtlDocument *document;
    int id; /* a QtlSpanId, or PEAK */
    bool is_end;
} Field;

static double time_in(const Field *field, const QtlSpan *spans, double peak_s)
{
    if (field->id == PEAK)
        return peak_s;
    return field->is_end ? spans[field->id].to_s : spans[field->id].from_s;
}

static QtlText text_by_hand(const Field *field)
{
    const QtlPlacement *placement = &qtl_document_result(field->document)->placement;
    const double time_s = time_in(field, placement->spans, placement->peak_s);
    return isnan(time_s) ? (QtlText){""} : qtl_format_time(time_s, time_s == round(time_s) ? 0 : 2);
}

static void refresh(GtkWidget *entry, QtlDocument *document)
{
    const Field *field = qtl_state(entry);
    const QtlEstimate *estimate = qtl_document_result(document)->estimate;
    gtk_editable_set_text(GTK_EDITABLE(entry), text_by_hand(field).text);
    gtk_entry_set_placeholder_text(
        GTK_ENTRY(entry),
        qtl_format_time(time_in(field, estimate->spans, estimate->peak_s), 0).text);
}

/* Returns why the time cannot be used, or NULL after using it. */
static const char *use_time(const Field *field, double time_s)
{
    QtlDocument *document = field->document;
    const QtlSpan bounds = qtl_view_bounds(document);
    if (time_s > bounds.to_s || time_s < floor(bounds.from_s))
        return _("That time is outside the recording.");
    if (field->id == PEAK) {
        qtl_edit_peak(document, time_s);
        return NULL;
    }
    /* Passing the other end takes it along, so that the two can be typed in either order. */
    const QtlSpan in_use = qtl_document_result(document)->estimate->spans[field->id];
    QtlSpan span = qtl_document_review(document)->placement.spans[field->id];
    *(field->is_end ? &span.to_s : &span.from_s) = time_s;
    if (field->is_end && time_s <= in_use.from_s)
        span.from_s = fmax(bounds.from_s, time_s - qtl_span_length_s(in_use));
    if (!field->is_end && time_s >= in_use.to_s)
        span.to_s = fmin(bounds.to_s, time_s + qtl_span_length_s(in_use));
    if (span.to_s <= span.from_s)
        return _("The start must come before the end.");
    qtl_edit_span(document, (QtlSpanId)field->id, span);
    return NULL;
}

static void on_entered(GtkWidget *entry)
{
    const Field *field = qtl_state(entry);
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    if (!gtk_widget_get_mapped(entry) || qtl_document_analysis(field->document) == NULL ||
        g_str_equal(text, text_by_hand(field).text))
        return;
    double time_s = NAN;
    const char *fault = text[0] == '\0' || qtl_parse_time(text, &time_s)
                            ? use_time(field, time_s)
                            : _("Give a time as m:ss, or in seconds.");
    if (fault != NULL)
        qtl_window_toast(qtl_window_of(entry), fault);
    else
        qtl_document_commit(field->document, NULL);
    refresh(entry, field->document);
}

static GtkWidget *new_entry(Field field, const char *name)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 7, "max-width-chars", 7,
                                    "xalign", 1.0, "enable-undo", FALSE, NULL);
    *(Field *)qtl_state_new(entry, sizeof field) = field;
    qtl_name_control(entry, name);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_entered), entry);
    gtk_widget_add_controller(entry, focus);
    g_signal_connect(entry, "activate", G_CALLBACK(on_entered), NULL);
    qtl_observe(entry, field.document, QTL_CHANGE_RESULT, refresh);
    return entry;
}

static void refresh_panel(GtkWidget *panel, QtlDocument *document)
{
    gtk_widget_set_visible(gtk_widget_get_first_child(panel),
                           qtl_document_result(document)->sport == NULL);
}

GtkWidget *qtl_times_panel_new(QtlDocument *document)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 5, "column-spacing", 6, NULL);
    GtkWidget *heading = qtl_label_new(_("Times"), "heading");
    gtk_widget_set_hexpand(heading, TRUE);
    gtk_grid_attach(grid, heading, 0, 0, 1, 1);
    gtk_grid_attach(grid, qtl_label_new(_("From"), "caption dim-label"), 1, 0, 1, 1);
    gtk_grid_attach(grid, qtl_label_new(_("To"), "caption dim-label"), 2, 0, 1, 1);
    for (int id = 0; id < QTL_N_SPANS; id++) {
        const char *name = qtl_span_label((QtlSpanId)id);
        gtk_grid_attach(grid, qtl_wrapped_label_new(name, NULL), 0, id + 1, 1, 1);
        gtk_grid_attach(
            grid, new_entry((Field){document, id, false}, qtl_text(_("Start of %s"), name).text), 1,
            id + 1, 1, 1);
        gtk_grid_attach(grid,
                        new_entry((Field){document, id, true}, qtl_text(_("End of %s"), name).text),
                        2, id + 1, 1, 1);
    }
    gtk_grid_attach(grid, qtl_label_new(_("Peak"), NULL), 0, PEAK + 1, 1, 1);
    gtk_grid_attach(grid, new_entry((Field){document, PEAK, false}, _("Peak")), 1, PEAK + 1, 1, 1);

    GtkWidget *reset = gtk_button_new_with_mnemonic(_("Make All _Automatic"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(reset), "win.reset-placement");
    GtkWidget *panel = qtl_box_new(GTK_ORIENTATION_VERTICAL, 8, grid, reset, NULL);
    qtl_observe(panel, document, QTL_CHANGE_RESULT, refresh_panel);
    return panel;
}
