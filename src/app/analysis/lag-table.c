/* τe, τr and Δτ in rows, with their intervals; and above them the verdict, as a button that shows
 * the "findings" page of the stack in `tabs`. The rows are every method; or with `is-review`, the
 * reviewed lags and the automatic ones. */
#include "app/widgets/panel.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n.h>

enum { TABS = 1, IS_REVIEW, N_PROPERTIES };

typedef struct {
    GtkLabel *name;
    GtkLabel *values[QTL_N_MARKERS];
    GtkLabel *intervals[QTL_N_MARKERS]; /* NULL in a row without them */
} Row;

G_DECLARE_FINAL_TYPE(QtlLagTable, qtl_lag_table, QTL, LAG_TABLE, QtlPanel)

struct _QtlLagTable {
    QtlPanel parent;
    GtkLabel *grade, *gist;
    GtkGrid *grid;
    GtkStack *tabs;
    bool is_review;
    Row rows[3];
};

G_DEFINE_FINAL_TYPE(QtlLagTable, qtl_lag_table, QTL_TYPE_PANEL)

static const char *const marker_classes[QTL_N_MARKERS] = {"exercise", "recovery", "difference"};

/* An ellipsis keeps a changing number from resizing the table during a drag. */
static GtkLabel *add_cell(GtkGrid *grid, int column, int line, const char *text,
                          const char *classes)
{
    GtkLabel *label = GTK_LABEL(qtl_label_new(text, classes));
    gtk_label_set_xalign(label, column == 0 ? 0 : 1);
    gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(label, 1);
    gtk_widget_set_hexpand(GTK_WIDGET(label), TRUE);
    gtk_widget_set_valign(GTK_WIDGET(label), GTK_ALIGN_BASELINE);
    gtk_grid_attach(grid, GTK_WIDGET(label), column == 0 ? 0 : 1 + 4 * column, line,
                    column == 0 ? 5 : 4, 1);
    return label;
}

/* The first line holds the headings, and a row with intervals takes two. */
static Row add_row(GtkGrid *grid, int line, const char *name, const char *meaning,
                   bool has_intervals)
{
    const bool is_main = line == 1;
    Row row = {0};
    row.name = add_cell(grid, 0, line, name, is_main ? "heading" : NULL);
    gtk_widget_set_tooltip_text(GTK_WIDGET(row.name), meaning);
    if (has_intervals)
        add_cell(grid, 0, line + 1, _("95 % interval"), "caption dim-label interval");
    for (int i = 0; i < QTL_N_MARKERS; i++) {
        row.values[i] = add_cell(grid, 1 + i, line, NULL, is_main ? "numeric main-lag" : "numeric");
        if (is_main)
            gtk_widget_add_css_class(GTK_WIDGET(row.values[i]), marker_classes[i]);
        if (has_intervals)
            row.intervals[i] =
                add_cell(grid, 1 + i, line + 1, NULL, "numeric caption dim-label interval");
    }
    return row;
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

static void show_methods(const Row *rows, const QtlResult *result)
{
    const bool corrected = result->settings.peak_correction != QTL_CORRECTION_NONE;
    gtk_label_set_label(rows[0].name, qtl_summary_correction_label(result, corrected));
    gtk_label_set_label(rows[1].name, qtl_summary_correction_label(result, !corrected));
    if (!qtl_result_protocol(result)->has_episodes)
        show_row(&rows[1], qtl_result_markers_corrected(result, !corrected));
    else
        for (int i = 0; i < QTL_N_MARKERS; i++)
            gtk_label_set_label(rows[1].values[i], i < QTL_N_RAMPS
                                                       ? qtl_text("%zu", result->n_measured[i]).text
                                                       : NULL);
    show_row(&rows[2], qtl_result_markers(result, QTL_METHOD_WHOLE_TEST));
}

static void show_verdict(const QtlLagTable *self, const QtlVerdict *verdict)
{
    const char *classes[] = {"grade", qtl_grade_name(verdict->grade), NULL};
    if (!gtk_widget_has_css_class(GTK_WIDGET(self->grade), classes[1]))
        gtk_widget_set_css_classes(GTK_WIDGET(self->grade), classes);
    gtk_label_set_label(self->grade, qtl_grade_label(verdict->grade));
    gtk_label_set_label(self->gist, verdict->findings->len > 0
                                        ? qtl_verdict_finding(verdict, 0)->message
                                        : _("No finding casts doubt on the lags."));
}

static void refresh(QtlPanel *panel, QtlDocument *document, QtlChange change)
{
    const QtlLagTable *self = QTL_LAG_TABLE(panel);
    const QtlResult *result = qtl_document_result(document);
    const QtlResult *automatic = qtl_document_automatic_result(document);
    const QtlMarkers pending = {{NAN, NAN, NAN}, {QTL_SPAN_NONE, QTL_SPAN_NONE, QTL_SPAN_NONE}};
    show_verdict(self, result->verdict);
    show_row(&self->rows[0], qtl_result_markers(result, QTL_METHOD_PUBLISHED));
    if (self->is_review)
        show_row(&self->rows[1],
                 automatic != NULL ? qtl_result_markers(automatic, QTL_METHOD_PUBLISHED) : pending);
    else
        show_methods(self->rows, result);
}

static void show_findings(QtlLagTable *self)
{
    gtk_stack_set_visible_child_name(self->tabs, "findings");
}

static void add_rows(Row *rows, GtkGrid *grid, bool is_review)
{
    if (is_review) {
        rows[0] =
            add_row(grid, 1, _("Reviewed"), _("The published method, after your edits"), true);
        rows[1] = add_row(grid, 3, _("Automatic"),
                          _("The same settings, with nothing edited or placed by hand"), false);
        return;
    }
    rows[0] = add_row(grid, 1, NULL, _("The published method, under the settings in use"), true);
    rows[1] = add_row(
        grid, 3, NULL,
        _("The same with the other peak correction; in sport, how many episodes were measured"),
        false);
    rows[2] =
        add_row(grid, 4, _("Whole test"),
                _("A first-order response fitted to every beat; not clinically validated"), true);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *property)
{
    QtlLagTable *self = QTL_LAG_TABLE(object);
    if (id == TABS) {
        self->tabs = g_value_get_object(value);
    } else {
        self->is_review = g_value_get_boolean(value);
        add_rows(self->rows, self->grid, self->is_review);
    }
}

static void qtl_lag_table_class_init(QtlLagTableClass *klass)
{
    GParamSpec *properties[N_PROPERTIES] = {
        [TABS] = g_param_spec_object("tabs", NULL, NULL, GTK_TYPE_STACK, G_PARAM_WRITABLE),
        g_param_spec_boolean("is-review", NULL, NULL, FALSE,
                             G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY),
    };
    G_OBJECT_CLASS(klass)->set_property = set_property;
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPERTIES, properties);
    QTL_PANEL_CLASS(klass)->refresh = refresh;
    QTL_PANEL_CLASS(klass)->follows = QTL_CHANGE_RESULT | QTL_CHANGE_REFINED;
    QTL_SET_TEMPLATE(klass, "analysis/lag-table.ui");
    QTL_BIND_CHILDREN(klass, QtlLagTable, grade, gist, grid);
    QTL_BIND_CALLBACKS(klass, show_findings);
}

static void qtl_lag_table_init(QtlLagTable *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
