/* The right half of the page: what to compare, and the plots and figures of that. */
#include "app/cohort/parts.h"
#include "app/widgets/plot-widget.h"
#include "app/widgets/widgets.h"
#include "plot/cohort/dots.h"

struct _QtlStudyPanel {
    QtlPanel parent;
    const QtlStudy *study;
    GtkMenuButton *marker, *group, *cases;
    GtkLabel *marker_label, *group_label, *cases_label;
    GtkBox *checks;
    QtlPlotWidget *box, *roc;
    GtkStack *tabs;
    GtkStackPage *join_tab;
    GtkBox *statistics, *join;
    GtkLabel *account;
};

G_DEFINE_FINAL_TYPE(QtlStudyPanel, qtl_study_panel, QTL_TYPE_PANEL)

/* ---- Menus, made when they are opened so that they offer the table as it stands */

static void fill_markers(GtkMenuButton *button, void *data)
{
    QtlCohort *cohort = ((QtlStudyPanel *)data)->study->cohort;
    const QtlDataset *table = qtl_cohort_table(cohort);
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) clinical = g_menu_new();
    for (guint c = 0; c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        const bool is_clinical = c >= qtl_cohort_first_clinical_column(cohort);
        if (column->is_number && (is_clinical || qtl_column_is_marker(column->name)))
            qtl_menu_add(is_clinical ? clinical : menu, qtl_column_label(column->name).text,
                         "win.cohort-marker", column->name);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(clinical));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void fill_groups(GtkMenuButton *button, void *data)
{
    QtlCohort *cohort = ((QtlStudyPanel *)data)->study->cohort;
    const QtlDataset *table = qtl_cohort_table(cohort);
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t c = qtl_cohort_first_clinical_column(cohort); c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        g_autoptr(GPtrArray) levels = qtl_groups_of(column, NULL, NULL);
        if (levels != NULL && levels->len > 1)
            qtl_menu_add(menu, column->name, "win.cohort-group", column->name);
    }
    qtl_menu_add(menu, _("Verdict"), "win.cohort-group", "verdict");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void on_case_toggled(GtkWidget *checks)
{
    g_autoptr(GVariantBuilder) names = g_variant_builder_new(G_VARIANT_TYPE_STRING_ARRAY);
    for (GtkWidget *check = gtk_widget_get_first_child(checks); check != NULL;
         check = gtk_widget_get_next_sibling(check))
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
            g_variant_builder_add(names, "s", gtk_check_button_get_label(GTK_CHECK_BUTTON(check)));
    gtk_widget_activate_action(checks, "win.cohort-cases", "as", names);
}

static void fill_cases(GtkMenuButton *button, void *data)
{
    const QtlStudyPanel *self = data;
    const QtlStudy *study = self->study;
    qtl_box_clear(self->checks);
    for (size_t g = 0; study->cases != NULL && g < study->groups.n_groups; g++) {
        const char *name = study->groups.groups[g].name;
        GtkWidget *check = gtk_check_button_new_with_label(name);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    g_strv_contains((const char *const *)study->cases, name));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_case_toggled), self->checks);
        gtk_box_append(self->checks, check);
    }
}

/* ---- Following the table */

static QtlStudyPlot *plot_of(QtlPlotWidget *widget)
{
    return (QtlStudyPlot *)widget->plot;
}

/* The dots go at once, since a click before the next frame would find a row of the last table. */
static void show_study(QtlPlotWidget *widget, const QtlStudy *study)
{
    plot_of(widget)->study = qtl_study_for_plot(study, widget->plot->class);
    qtl_plot_changed(widget->plot, QTL_CHANGE_RESULT);
    qtl_plot_widget_redraw(widget);
}

static void update_tab(QtlStudyPanel *self)
{
    const char *tab = gtk_stack_get_visible_child_name(self->tabs);
    if (g_strcmp0(tab, "statistics") == 0) {
        qtl_box_clear(self->statistics);
        qtl_fill_statistics(self->statistics, self->study);
    } else if (g_strcmp0(tab, "join") == 0) {
        qtl_box_clear(self->join);
        qtl_fill_join(self->join, qtl_cohort_joined(self->study->cohort));
    }
}

void qtl_study_panel_show(QtlStudyPanel *self, const QtlStudy *study)
{
    const QtlColumn *by = study->groups.by;
    self->study = study;
    show_study(self->box, study);
    show_study(self->roc, study);
    g_autofree char *cases = study->cases != NULL ? g_strjoinv(", ", study->cases) : g_strdup("");
    gtk_label_set_label(self->marker_label, qtl_column_label(study->groups.value->name).text);
    gtk_label_set_label(self->group_label,
                        by != NULL ? qtl_text(_("by %s"), by->name).text : _("No groups"));
    gtk_label_set_label(self->cases_label, qtl_text(_("Cases: %s"), cases).text);
    gtk_widget_set_visible(GTK_WIDGET(self->cases), study->cases != NULL);

    const QtlJoin *join = qtl_cohort_joined(study->cohort);
    const guint n_unmatched =
        join != NULL ? join->lone_recordings->len + join->lone_rows->len + join->ambiguous->len : 0;
    gtk_stack_page_set_title(self->join_tab,
                             n_unmatched > 0 ? qtl_text("%s (%u)", _("Unmatched"), n_unmatched).text
                                             : _("Unmatched"));
    g_autofree char *account = qtl_study_account(study);
    g_autofree char *mixed = qtl_mixed_settings_warning(qtl_cohort_table(study->cohort));
    g_autofree char *others = qtl_cohort_passed_over(study->cohort);
    g_autofree char *text = g_strjoin(" ", account, mixed != NULL ? mixed : others, NULL);
    gtk_label_set_label(self->account, text);
    update_tab(self);
}

void qtl_study_panel_mark(QtlStudyPanel *self, size_t marked_row)
{
    plot_of(self->box)->marked_row = plot_of(self->roc)->marked_row = marked_row;
    qtl_plot_widget_redraw(self->box);
    qtl_plot_widget_redraw(self->roc);
}

static void add_points(JsonObject *root, QtlCohort *cohort, const QtlStudyPlot *plot)
{
    JsonObject *points =
        qtl_json_add_object(root, qtl_text("%s_points", plot->plot.class->name).text);
    for (guint i = 0; plot->dots != NULL && i < plot->dots->len; i++) {
        const QtlDot *dot = &g_array_index(plot->dots, QtlDot, i);
        g_autofree char *name = qtl_cohort_row_name(cohort, dot->row);
        qtl_json_set_span(points, name,
                          (QtlSpan){qtl_frame_from_x(&plot->plot.frame, dot->x),
                                    qtl_frame_from_y(&plot->plot.frame, dot->y)});
    }
}

void qtl_study_panel_describe(QtlStudyPanel *self, JsonObject *root)
{
    add_points(root, self->study->cohort, plot_of(self->box));
    add_points(root, self->study->cohort, plot_of(self->roc));
}

/* ---- Life cycle */

static void open_row(size_t row, void *self)
{
    gtk_widget_activate_action(self, "row.open", "u", (guint)row);
}

static void qtl_study_panel_class_init(QtlStudyPanelClass *klass)
{
    QTL_SET_TEMPLATE(klass, "cohort/study-panel.ui");
    QTL_BIND_CHILDREN(klass, QtlStudyPanel, marker, group, cases, checks, account);
    QTL_BIND_CHILDREN(klass, QtlStudyPanel, marker_label, group_label, cases_label);
    QTL_BIND_CHILDREN(klass, QtlStudyPanel, tabs, box, roc, statistics, join, join_tab);
    QTL_BIND_CALLBACKS(klass, update_tab);
}

static void qtl_study_panel_init(QtlStudyPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->marker, fill_markers, self, NULL);
    gtk_menu_button_set_create_popup_func(self->group, fill_groups, self, NULL);
    gtk_menu_button_set_create_popup_func(self->cases, fill_cases, self, NULL);
    plot_of(self->box)->open_row = plot_of(self->roc)->open_row = open_row;
    plot_of(self->box)->data = plot_of(self->roc)->data = self;
    plot_of(self->roc)->message = _("Join a clinical table that has a column of groups.");
}
