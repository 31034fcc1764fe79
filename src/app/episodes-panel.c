/* The sport protocol's episodes in a table, under the cost curve of the chosen one. */
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "model/sport.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

enum { NUMBER, START, DURATION, AMPLITUDE, SLOPE, LAG, N_COLUMNS };

static GtkWidget *new_cells(const char *classes)
{
    GtkWidget *cells = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    for (int column = 0; column < N_COLUMNS; column++) {
        GtkWidget *label = qtl_label_new(NULL, classes);
        g_object_set(label, "xalign", column == NUMBER ? 0.0 : 1.0, "ellipsize",
                     PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
        gtk_box_append(GTK_BOX(cells), label);
    }
    return cells;
}

static void fill_cells(GtkWidget *cells, const QtlText *texts)
{
    for (GtkWidget *label = gtk_widget_get_first_child(cells); label != NULL;
         label = gtk_widget_get_next_sibling(label))
        gtk_label_set_label(GTK_LABEL(label), texts++->text);
}

static void fill_row(GtkListBoxRow *row, const QtlResult *result, size_t index)
{
    const QtlEpisode *episode = &result->sport->episodes[index];
    const double lag_s = qtl_result_episode_lag_s(result, episode);
    const QtlText texts[N_COLUMNS] = {
        qtl_text("%zu %s", index + 1, episode->kind == QTL_EXERCISE ? "↑" : "↓"),
        qtl_format_time(episode->span.from_s, 0),
        qtl_format_number(episode->duration_s, 0),
        qtl_format_number(episode->amplitude_bpm, 0),
        qtl_format_number(episode->slope_bpm_per_s, 2),
        qtl_format_number(lag_s, 1),
    };
    GtkWidget *cells = gtk_list_box_row_get_child(row);
    const char *classes[] = {isnan(lag_s)                    ? "dim-label"
                             : episode->kind == QTL_EXERCISE ? "exercise"
                                                             : "recovery",
                             NULL};
    fill_cells(cells, texts);
    if (!gtk_widget_has_css_class(cells, classes[0]))
        gtk_widget_set_css_classes(cells, classes);
    const QtlText words = qtl_text("%s: %s", qtl_episode_kind_label(episode->kind),
                                   qtl_episode_state_label(episode->state));
    if (g_strcmp0(gtk_widget_get_tooltip_text(GTK_WIDGET(row)), words.text) != 0)
        qtl_name_control(GTK_WIDGET(row), words.text);
}

/* Rows are reused, so that the list keeps its place and its focus during a drag. */
static void refresh(GtkWidget *widget, QtlDocument *document)
{
    GtkListBox *list = GTK_LIST_BOX(widget);
    const QtlResult *result = qtl_document_result(document);
    const int count = result->sport != NULL ? (int)result->sport->n_episodes : 0;
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, count)) != NULL;)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    for (int i = 0; i < count; i++) {
        if (gtk_list_box_get_row_at_index(list, i) == NULL)
            gtk_list_box_append(list, new_cells("numeric"));
        fill_row(gtk_list_box_get_row_at_index(list, i), result, (size_t)i);
    }
    const QtlEpisode *chosen = count > 0 ? qtl_view_episode(document, QTL_N_RAMPS) : NULL;
    GtkListBoxRow *row =
        chosen != NULL
            ? gtk_list_box_get_row_at_index(list, (int)(chosen - result->sport->episodes))
            : NULL;
    gtk_list_box_select_row(list, row);
    qtl_scroll_into_view(GTK_WIDGET(row));
}

static void on_activated(QtlDocument *document, GtkListBoxRow *row)
{
    const QtlSport *sport = qtl_document_result(document)->sport;
    qtl_view_go_to(document,
                   qtl_span_middle_s(sport->episodes[gtk_list_box_row_get_index(row)].span));
}

static GtkWidget *new_button(const char *label, const char *action, const char *help)
{
    return g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, "tooltip-text",
                        help, NULL);
}

GtkWidget *qtl_episodes_panel_new(QtlDocument *document)
{
    GtkWidget *cost = qtl_plot_widget_new(&qtl_episode_cost_plot, document);
    qtl_plot_widget_set_controls(
        QTL_PLOT_WIDGET(cost),
        qtl_box_new(
            GTK_ORIENTATION_HORIZONTAL, 0,
            new_button(_("Add"), "win.add-episode",
                       _("Add an episode over the chosen stretch, or round the cursor (E)")),
            new_button(_("Remove"), "win.remove-episode", _("Remove the chosen episode (Shift+E)")),
            NULL));

    const QtlText headings[N_COLUMNS] = {
        qtl_text("%s", _("Episode")), qtl_text("%s", _("Start")), qtl_text("%s", _("Change, s")),
        qtl_text("%s", _("Δ bpm")),   qtl_text("%s", _("bpm/s")), qtl_text("%s", _("Lag, s"))};
    GtkWidget *heading = new_cells("caption dim-label");
    fill_cells(heading, headings);
    gtk_widget_add_css_class(heading, "list-heading");
    GtkWidget *list = qtl_list_new(_("No acceleration or deceleration was found."));
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(list), GTK_SELECTION_SINGLE);
    gtk_widget_add_css_class(list, "table");
    g_signal_connect_object(list, "row-activated", G_CALLBACK(on_activated), document,
                            G_CONNECT_SWAPPED);
    qtl_observe(list, document, QTL_CHANGE_RESULT | QTL_CHANGE_CURSOR, refresh);
    return qtl_split_new(
        GTK_ORIENTATION_VERTICAL, 0.42, cost,
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, heading, qtl_scroller_new(list), NULL));
}
