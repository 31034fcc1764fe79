/* Exact entry of the windows, the ramps, the peak and the chosen episode. An empty entry is
 * automatic, and shows the automatic time faintly. */
#include "app/panels.h"
#include "app/widgets.h"
#include "app/window.h"
#include "model/editing.h"
#include "model/sport.h"
#include "model/view.h"

#include <glib/gi18n.h>

typedef enum { STRESS_SPAN, PEAK, SPORT_WINDOW, EPISODE } Kind;

typedef struct {
    QtlDocument *document;
    Kind kind;
    int index; /* a QtlSpanId, or the sport window's */
    bool is_end;
} Field;

/* The peak is a span's start. */
typedef struct {
    QtlSpan in_use, by_hand;
} Times;

static Times times_of(const Field *field)
{
    const QtlResult *result = qtl_document_result(field->document);
    const QtlPlacement *placement = &result->placement;
    const QtlEpisode *episode = qtl_view_episode(field->document, QTL_N_RAMPS);
    if (field->kind == STRESS_SPAN)
        return (Times){result->estimate->spans[field->index], placement->spans[field->index]};
    if (field->kind == PEAK)
        return (Times){{result->estimate->peak_s, NAN}, {placement->peak_s, NAN}};
    if (field->kind == SPORT_WINDOW && result->sport != NULL)
        return (Times){result->sport->windows[field->index],
                       placement->sport_windows[field->index]};
    if (field->kind == EPISODE && episode != NULL)
        return (Times){episode->span, episode->is_by_hand ? episode->span : QTL_SPAN_NONE};
    return (Times){QTL_SPAN_NONE, QTL_SPAN_NONE};
}

static double end_of(const Field *field, QtlSpan span)
{
    return field->is_end ? span.to_s : span.from_s;
}

static QtlText text_by_hand(const Field *field)
{
    const double time_s = end_of(field, times_of(field).by_hand);
    return isnan(time_s) ? (QtlText){""} : qtl_format_time(time_s, time_s == round(time_s) ? 0 : 2);
}

static void refresh(GtkWidget *entry, QtlDocument *document)
{
    const Field *field = qtl_state(entry);
    gtk_editable_set_text(GTK_EDITABLE(entry), text_by_hand(field).text);
    gtk_entry_set_placeholder_text(GTK_ENTRY(entry),
                                   qtl_format_time(end_of(field, times_of(field).in_use), 0).text);
}

/* An episode is set or reset as a whole, and the cursor goes along so that it stays the chosen one.
 */
static const char *use_episode(QtlDocument *document, QtlSpan span)
{
    const QtlEpisode *episode = qtl_view_episode(document, QTL_N_RAMPS);
    if (episode == NULL)
        return _("There is no such episode.");
    if (!qtl_edit_move_episode(document, episode, span))
        return _("A review holds no more edits of episodes.");
    if (qtl_span_is_set(span))
        qtl_view_set_cursor(document, qtl_span_middle_s(span));
    return NULL;
}

/* Returns why the time cannot be used, or NULL after using it. */
static const char *use_time(const Field *field, double time_s)
{
    QtlDocument *document = field->document;
    const QtlSpan bounds = qtl_view_bounds(document);
    if (time_s > bounds.to_s || time_s < floor(bounds.from_s))
        return _("That time is outside the recording.");
    if (field->kind == PEAK) {
        qtl_edit_peak(document, time_s);
        return NULL;
    }
    /* Passing the other end takes it along, so that the two can be typed in either order. */
    const Times times = times_of(field);
    QtlSpan span = field->kind == EPISODE ? times.in_use : times.by_hand;
    *(field->is_end ? &span.to_s : &span.from_s) = time_s;
    if (field->is_end && time_s <= times.in_use.from_s)
        span.from_s = fmax(bounds.from_s, time_s - qtl_span_length_s(times.in_use));
    if (!field->is_end && time_s >= times.in_use.to_s)
        span.to_s = fmin(bounds.to_s, time_s + qtl_span_length_s(times.in_use));
    if (span.to_s <= span.from_s)
        return _("The start must come before the end.");
    if (field->kind == EPISODE)
        return use_episode(document, isnan(time_s) ? QTL_SPAN_NONE : span);
    if (field->kind == SPORT_WINDOW)
        qtl_edit_window(document, field->index, span);
    else
        qtl_edit_span(document, (QtlSpanId)field->index, span);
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
    qtl_observe(entry, field.document,
                QTL_CHANGE_RESULT | (field.kind == EPISODE ? QTL_CHANGE_CURSOR : 0), refresh);
    return entry;
}

static void refresh_panel(GtkWidget *panel, QtlDocument *document)
{
    const bool is_sport = qtl_document_result(document)->sport != NULL;
    GtkWidget *stress = gtk_widget_get_first_child(panel);
    gtk_widget_set_visible(stress, !is_sport);
    gtk_widget_set_visible(gtk_widget_get_next_sibling(stress), is_sport);
}

static GtkGrid *new_grid(void)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 5, "column-spacing", 6, NULL);
    GtkWidget *heading = qtl_label_new(_("Times"), "heading");
    gtk_widget_set_hexpand(heading, TRUE);
    gtk_grid_attach(grid, heading, 0, 0, 1, 1);
    gtk_grid_attach(grid, qtl_label_new(_("From"), "caption dim-label"), 1, 0, 1, 1);
    gtk_grid_attach(grid, qtl_label_new(_("To"), "caption dim-label"), 2, 0, 1, 1);
    return grid;
}

static void add_row(GtkGrid *grid, Field field, const char *name)
{
    const int row = field.index + 1;
    gtk_grid_attach(grid, qtl_wrapped_label_new(name, NULL), 0, row, 1, 1);
    gtk_grid_attach(
        grid, new_entry(field, field.kind == PEAK ? name : qtl_text(_("Start of %s"), name).text),
        1, row, 1, 1);
    field.is_end = true;
    if (field.kind != PEAK)
        gtk_grid_attach(grid, new_entry(field, qtl_text(_("End of %s"), name).text), 2, row, 1, 1);
}

GtkWidget *qtl_times_panel_new(QtlDocument *document)
{
    GtkGrid *stress = new_grid();
    for (int id = 0; id < QTL_N_SPANS; id++)
        add_row(stress, (Field){document, STRESS_SPAN, id, false}, qtl_span_label((QtlSpanId)id));
    add_row(stress, (Field){document, PEAK, QTL_N_SPANS, false}, _("Peak"));
    GtkGrid *sport = new_grid();
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        add_row(sport, (Field){document, SPORT_WINDOW, i, false}, qtl_text("W%d", i + 1).text);
    add_row(sport, (Field){document, EPISODE, QTL_N_SPORT_WINDOWS, false}, _("Chosen episode"));

    GtkWidget *reset = gtk_button_new_with_mnemonic(_("Make All _Automatic"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(reset), "win.reset-placement");
    GtkWidget *panel = qtl_box_new(GTK_ORIENTATION_VERTICAL, 8, stress, sport, reset, NULL);
    qtl_observe(panel, document, QTL_CHANGE_RESULT, refresh_panel);
    return panel;
}
