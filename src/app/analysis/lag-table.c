/* τe, τr and Δτ in rows, with their intervals; and above them the verdict, as a button that shows
 * the "findings" page of the stack in `tabs`. The rows are every method; or with `is-review`, the
 * reviewed lags and the automatic ones. */
#include "app/widgets/panel.h"
#include "core/format.h"
#include "report/summary.h"

enum { TABS = 1, IS_REVIEW, N_PROPERTIES };

/* Lines of the grid. The main one and the whole test's have their intervals on the next. */
enum { MAIN = 1, SECOND = 3, WHOLE_TEST = 4 };

G_DECLARE_FINAL_TYPE(QtlLagTable, qtl_lag_table, QTL, LAG_TABLE, QtlPanel)

struct _QtlLagTable {
    QtlPanel parent;
    GtkLabel *grade, *gist;
    GtkGrid *grid;
    GtkLabel *main_name, *second_name;
    GtkStack *tabs;
    bool is_review;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlLagTable, qtl_lag_table, QTL_TYPE_PANEL);

/* The names span five columns of the grid, and each marker four. */
static void show_cell(GtkGrid *grid, int marker, int line, const char *text)
{
    gtk_label_set_label(GTK_LABEL(gtk_grid_get_child_at(grid, 5 + 4 * marker, line)), text);
}

static void show_row(GtkGrid *grid, int line, QtlMarkers markers)
{
    for (int i = 0; i < QTL_N_MARKERS; i++) {
        const double lag_s = markers.lag_s[i];
        const bool is_pending = isfinite(lag_s) && !qtl_span_is_set(markers.interval_s[i]);
        show_cell(grid, i, line, qtl_format_quantity(lag_s, fabs(lag_s) < 99.95, "s").text);
        if (line != SECOND)
            show_cell(grid, i, line + 1,
                      is_pending ? "—" : qtl_format_interval(markers.interval_s[i]).text);
    }
}

static void show_methods(const QtlLagTable *self, const QtlResult *result)
{
    const bool corrected = result->settings.peak_correction != QTL_CORRECTION_NONE;
    gtk_label_set_label(self->main_name, qtl_summary_correction_label(result, corrected));
    gtk_label_set_label(self->second_name, qtl_summary_correction_label(result, !corrected));
    if (!qtl_result_protocol(result)->has_episodes)
        show_row(self->grid, SECOND, qtl_result_markers_corrected(result, !corrected));
    else
        for (int i = 0; i < QTL_N_MARKERS; i++)
            show_cell(self->grid, i, SECOND,
                      i < QTL_N_RAMPS ? qtl_text("%zu", result->n_measured[i]).text : NULL);
    show_row(self->grid, WHOLE_TEST, qtl_result_markers(result, QTL_METHOD_WHOLE_TEST));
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

static void refresh(QtlLagTable *self, QtlDocument *document, QtlChange change)
{
    const QtlResult *result = qtl_document_result(document);
    const QtlResult *automatic = qtl_document_automatic_result(document);
    const QtlMarkers pending = {{NAN, NAN, NAN}, {QTL_SPAN_NONE, QTL_SPAN_NONE, QTL_SPAN_NONE}};
    show_verdict(self, result->verdict);
    show_row(self->grid, MAIN, qtl_result_markers(result, QTL_METHOD_PUBLISHED));
    if (self->is_review)
        show_row(self->grid, SECOND,
                 automatic != NULL ? qtl_result_markers(automatic, QTL_METHOD_PUBLISHED) : pending);
    else
        show_methods(self, result);
}

static void show_findings(QtlLagTable *self)
{
    gtk_stack_set_visible_child_name(self->tabs, "findings");
}

static void lay_out_for_review(QtlLagTable *self)
{
    self->is_review = true;
    g_object_set(self->main_name, "label", _("Reviewed"), "tooltip-text",
                 _("The published method, after your edits"), NULL);
    g_object_set(self->second_name, "label", _("Automatic"), "tooltip-text",
                 _("The same settings, with nothing edited or placed by hand"), NULL);
    gtk_grid_remove_row(self->grid, WHOLE_TEST + 1);
    gtk_grid_remove_row(self->grid, WHOLE_TEST);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *property)
{
    if (id == TABS)
        QTL_LAG_TABLE(object)->tabs = g_value_get_object(value);
    else if (g_value_get_boolean(value))
        lay_out_for_review(QTL_LAG_TABLE(object));
}

static void qtl_lag_table_class_init(QtlLagTableClass *klass)
{
    GParamSpec *properties[N_PROPERTIES] = {
        [TABS] = g_param_spec_object("tabs", NULL, NULL, GTK_TYPE_STACK, G_PARAM_WRITABLE),
        g_param_spec_boolean("is-review", NULL, NULL, FALSE, G_PARAM_WRITABLE),
    };
    G_OBJECT_CLASS(klass)->set_property = set_property;
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPERTIES, properties);
    qtl_panel_class_follow(klass, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED, (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "analysis/lag-table.ui");
    QTL_BIND_CHILDREN(klass, QtlLagTable, grade, gist, grid, main_name, second_name);
    QTL_BIND_CALLBACKS(klass, show_findings);
}
