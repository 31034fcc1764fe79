/* τe, τr and Δτ in rows, with their intervals; and the verdict above them. */
#include "app/panels.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

#define MOST_ROWS 4

typedef struct {
    GtkLabel *name;
    GtkLabel *values[QTL_N_MARKERS];
    GtkLabel *intervals[QTL_N_MARKERS]; /* NULL in a row without them */
} Row;

typedef struct {
    Row rows[MOST_ROWS];
    int n_rows, n_lines;
} Table;

static const char *const marker_classes[QTL_N_MARKERS] = {"exercise", "recovery", "difference"};

/* An ellipsis keeps a changing number from resizing the table during a drag. */
static GtkLabel *add_cell(GtkWidget *grid, int column, int line, const char *text,
                          const char *classes)
{
    GtkLabel *label = GTK_LABEL(qtl_label_new(text, classes));
    gtk_label_set_xalign(label, column == 0 ? 0 : 1);
    gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(label, 1);
    gtk_widget_set_hexpand(GTK_WIDGET(label), TRUE);
    gtk_widget_set_valign(GTK_WIDGET(label), GTK_ALIGN_BASELINE);
    gtk_grid_attach(GTK_GRID(grid), GTK_WIDGET(label), column == 0 ? 0 : 1 + 4 * column, line,
                    column == 0 ? 5 : 4, 1);
    return label;
}

static GtkWidget *new_table(void)
{
    GtkWidget *grid =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(grid, "lag-table");
    Table *table = qtl_state_new(grid, sizeof *table);
    const char *const meanings[] = {_("The lag in exercise"), _("The lag in recovery"),
                                    _("τr less τe")};
    add_cell(grid, 0, 0, NULL, NULL);
    for (int i = 0; i < QTL_N_MARKERS; i++) {
        GtkWidget *heading = GTK_WIDGET(add_cell(grid, 1 + i, 0, qtl_marker_symbols[i], "heading"));
        gtk_widget_add_css_class(heading, marker_classes[i]);
        gtk_widget_set_tooltip_text(heading, meanings[i]);
    }
    table->n_lines = 1;
    return grid;
}

static void add_row(GtkWidget *grid, const char *name, const char *meaning, bool is_main,
                    bool has_intervals)
{
    Table *table = qtl_state(grid);
    Row *row = &table->rows[table->n_rows++];
    const int line = table->n_lines;
    table->n_lines += has_intervals ? 2 : 1;
    row->name = add_cell(grid, 0, line, name, is_main ? "heading" : NULL);
    gtk_widget_set_tooltip_text(GTK_WIDGET(row->name), meaning);
    if (has_intervals)
        add_cell(grid, 0, line + 1, _("95 % interval"), "caption dim-label interval");
    for (int i = 0; i < QTL_N_MARKERS; i++) {
        row->values[i] =
            add_cell(grid, 1 + i, line, NULL, is_main ? "numeric main-lag" : "numeric");
        if (is_main)
            gtk_widget_add_css_class(GTK_WIDGET(row->values[i]), marker_classes[i]);
        if (has_intervals)
            row->intervals[i] =
                add_cell(grid, 1 + i, line + 1, NULL, "numeric caption dim-label interval");
    }
}

static void show_row(const Row *row, QtlMarkers markers)
{
    for (int i = 0; i < QTL_N_MARKERS; i++) {
        gtk_label_set_label(
            row->values[i],
            qtl_format_quantity(markers.lag_s[i], fabs(markers.lag_s[i]) < 99.95, "s").text);
        const bool is_pending =
            isfinite(markers.lag_s[i]) && !qtl_span_is_set(markers.interval_s[i]);
        if (row->intervals[i] != NULL)
            gtk_label_set_label(row->intervals[i],
                                is_pending ? "—" : qtl_format_interval(markers.interval_s[i]).text);
    }
}

static void refresh_results(GtkWidget *grid, QtlDocument *document)
{
    const Table *table = qtl_state(grid);
    const QtlResult *result = qtl_document_result(document);
    const bool corrected = result->settings.peak_correction != QTL_CORRECTION_NONE;
    gtk_label_set_label(table->rows[0].name, qtl_summary_correction_label(result, corrected));
    gtk_label_set_label(table->rows[1].name, qtl_summary_correction_label(result, !corrected));
    show_row(&table->rows[0], qtl_result_markers(result, QTL_METHOD_PUBLISHED));
    if (result->sport == NULL)
        show_row(&table->rows[1], qtl_result_markers_corrected(result, !corrected));
    for (int i = 0; result->sport != NULL && i < QTL_N_MARKERS; i++)
        gtk_label_set_label(table->rows[1].values[i],
                            i < QTL_N_RAMPS ? qtl_text("%zu", result->sport->n_measured[i]).text
                                            : NULL);
    show_row(&table->rows[2], qtl_result_markers(result, QTL_METHOD_WHOLE_TEST));
}

GtkWidget *qtl_results_table_new(QtlDocument *document)
{
    GtkWidget *grid = new_table();
    add_row(grid, NULL, _("The published method, under the settings in use"), true, true);
    add_row(grid, NULL,
            _("The same with the other peak correction; in sport, how many episodes were measured"),
            false, false);
    add_row(grid, _("Whole test"),
            _("A first-order response fitted to every beat; not clinically validated"), false,
            true);
    qtl_observe(grid, document, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED, refresh_results);
    return grid;
}

static void refresh_review(GtkWidget *grid, QtlDocument *document)
{
    const Table *table = qtl_state(grid);
    const QtlResult *automatic = qtl_document_automatic_result(document);
    const QtlMarkers pending = {{NAN, NAN, NAN}, {QTL_SPAN_NONE, QTL_SPAN_NONE, QTL_SPAN_NONE}};
    show_row(&table->rows[0],
             qtl_result_markers(qtl_document_result(document), QTL_METHOD_PUBLISHED));
    show_row(&table->rows[1],
             automatic != NULL ? qtl_result_markers(automatic, QTL_METHOD_PUBLISHED) : pending);
}

GtkWidget *qtl_review_table_new(QtlDocument *document)
{
    GtkWidget *grid = new_table();
    add_row(grid, _("Reviewed"), _("The published method, after your edits"), true, true);
    add_row(grid, _("Automatic"), _("The same settings, with nothing edited or placed by hand"),
            false, false);
    qtl_observe(grid, document, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED, refresh_review);
    return grid;
}

typedef struct {
    GtkWidget *grade;
    GtkWidget *gist;
} Verdict;

static void refresh_verdict(GtkWidget *button, QtlDocument *document)
{
    const Verdict *labels = qtl_state(button);
    const QtlVerdict *verdict = qtl_document_result(document)->verdict;
    const char *classes[] = {"grade", qtl_grade_name(verdict->grade), NULL};
    if (!gtk_widget_has_css_class(labels->grade, classes[1]))
        gtk_widget_set_css_classes(labels->grade, classes);
    gtk_label_set_label(GTK_LABEL(labels->grade), qtl_grade_label(verdict->grade));
    gtk_label_set_label(GTK_LABEL(labels->gist), verdict->findings->len > 0
                                                     ? qtl_verdict_finding(verdict, 0)->message
                                                     : _("No finding casts doubt on the lags."));
}

static void show_findings(GtkStack *tabs)
{
    gtk_stack_set_visible_child_name(tabs, "findings");
}

GtkWidget *qtl_verdict_button_new(QtlDocument *document, GtkStack *tabs)
{
    GtkWidget *button = gtk_button_new();
    Verdict *labels = qtl_state_new(button, sizeof *labels);
    labels->grade = qtl_label_new(NULL, NULL);
    labels->gist = qtl_wrapped_label_new(NULL, "caption");
    g_object_set(labels->gist, "ellipsize", PANGO_ELLIPSIZE_END, "lines", 2, "max-width-chars", 1,
                 "hexpand", TRUE, NULL);
    gtk_widget_set_valign(labels->grade, GTK_ALIGN_CENTER);
    gtk_button_set_child(GTK_BUTTON(button), qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 8,
                                                         labels->grade, labels->gist, NULL));
    gtk_widget_add_css_class(button, "flat");
    gtk_widget_add_css_class(button, "verdict");
    qtl_name_control(button, _("Show the findings"));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(show_findings), tabs);
    qtl_observe(button, document, QTL_CHANGE_RESULT, refresh_verdict);
    return button;
}
