/* The right half of the page: what to compare, and the plots and figures of that. */
#include "app/cohort/cohort-page.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

#define LONGEST_CHOICE 16

struct QtlStudyPanel {
    QtlCohortPage *page;
    GtkMenuButton *marker, *group, *cases;
    QtlPlotWidget *box, *roc;
    GtkStack *tabs;
    GtkWidget *statistics, *join; /* AdwBins */
    GtkLabel *account;
};

/* ---- Menus, made when they are opened so that they offer the table as it stands */

static void fill_markers(GtkMenuButton *button, void *data)
{
    QtlCohort *cohort = ((QtlStudyPanel *)data)->page->cohort;
    const QtlDataset *table = qtl_cohort_table(cohort);
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) clinical = g_menu_new();
    for (guint c = 0; c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        const bool is_clinical = c >= qtl_cohort_first_clinical_column(cohort);
        if (column->is_number && (is_clinical || qtl_column_is_marker(column->name)))
            qtl_cohort_menu_add(is_clinical ? clinical : menu, qtl_column_label(column->name).text,
                                "marker", column->name);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(clinical));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void fill_groups(GtkMenuButton *button, void *data)
{
    QtlCohort *cohort = ((QtlStudyPanel *)data)->page->cohort;
    const QtlDataset *table = qtl_cohort_table(cohort);
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t c = qtl_cohort_first_clinical_column(cohort); c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        g_autoptr(GPtrArray) levels = qtl_groups_of(column, NULL, NULL);
        if (levels != NULL && levels->len > 1)
            qtl_cohort_menu_add(menu, column->name, "group", column->name);
    }
    qtl_cohort_menu_add(menu, _("Verdict"), "group", "verdict");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void on_case_toggled(GtkWidget *toggled)
{
    g_autoptr(GVariantBuilder) names = g_variant_builder_new(G_VARIANT_TYPE_STRING_ARRAY);
    for (GtkWidget *check = gtk_widget_get_first_child(gtk_widget_get_parent(toggled));
         check != NULL; check = gtk_widget_get_next_sibling(check))
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
            g_variant_builder_add(names, "s", g_object_get_data(G_OBJECT(check), "name"));
    gtk_widget_activate_action(toggled, "win.cohort-cases", "as", names);
}

static void fill_cases(GtkMenuButton *button, void *data)
{
    const QtlCohortPage *page = ((QtlStudyPanel *)data)->page;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (size_t g = 0; page->cases != NULL && g < page->groups.n_groups; g++) {
        const char *name = page->groups.groups[g].name;
        GtkWidget *check = gtk_check_button_new_with_label(name);
        g_object_set_data_full(G_OBJECT(check), "name", g_strdup(name), g_free);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    g_strv_contains((const char *const *)page->cases, name));
        g_signal_connect(check, "toggled", G_CALLBACK(on_case_toggled), NULL);
        gtk_box_append(GTK_BOX(box), check);
    }
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", box, NULL));
}

static GtkMenuButton *new_chooser(QtlStudyPanel *self, const char *name,
                                  GtkMenuButtonCreatePopupFunc fill)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "max-width-chars", LONGEST_CHOICE, NULL);
    GtkMenuButton *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", label, "always-show-arrow", TRUE, NULL);
    gtk_menu_button_set_create_popup_func(button, fill, self, NULL);
    /* A tooltip on the button itself would cover its open menu. */
    gtk_widget_set_tooltip_text(label, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    return button;
}

static void show_choice(GtkMenuButton *button, const char *text)
{
    gtk_label_set_label(GTK_LABEL(gtk_menu_button_get_child(button)), text);
}

static GtkWidget *new_choosers(QtlStudyPanel *self)
{
    self->marker = new_chooser(self, _("The marker to compare"), fill_markers);
    self->group = new_chooser(self, _("The column of groups"), fill_groups);
    self->cases =
        new_chooser(self, _("The groups that count as cases in the ROC curve"), fill_cases);
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, _("Negative lags"), "win.cohort-drop-negative");
    g_menu_append(menu, _("Doubtful recordings"), "win.cohort-only-ok");
    GtkWidget *filters =
        g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Leave out"), "menu-model", menu, "has-frame",
                     FALSE, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(filters), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Leave out"), -1);
    GtkWidget *bar = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 6, self->marker, self->group,
                                 self->cases, filters, NULL);
    gtk_widget_add_css_class(bar, "cohort-bar");
    return bar;
}

/* ---- Following the table */

static QtlStudyPlot *plot_of(QtlPlotWidget *widget)
{
    return (QtlStudyPlot *)qtl_plot_widget_plot(widget);
}

QtlStudyPlot *qtl_study_panel_plot(QtlStudyPanel *self, const QtlPlotClass *class)
{
    return plot_of(class == &qtl_box_plot ? self->box : self->roc);
}

/* The dots go at once, since a click before the next frame would find a row of the last table. */
static void show_study(QtlPlotWidget *widget, const void *study)
{
    plot_of(widget)->study = study;
    qtl_plot_changed(qtl_plot_widget_plot(widget), QTL_CHANGE_RESULT);
    qtl_plot_widget_redraw(widget);
}

static void update_tab(QtlStudyPanel *self)
{
    const char *tab = gtk_stack_get_visible_child_name(self->tabs);
    if (g_strcmp0(tab, "statistics") == 0)
        adw_bin_set_child(ADW_BIN(self->statistics), qtl_statistics_view_new(self->page));
    else if (g_strcmp0(tab, "join") == 0)
        adw_bin_set_child(ADW_BIN(self->join),
                          qtl_join_view_new(qtl_cohort_joined(self->page->cohort)));
}

void qtl_study_panel_update(QtlStudyPanel *self)
{
    const QtlCohortPage *page = self->page;
    const QtlColumn *by = page->groups.by;
    show_study(self->box, page->groups.selection.n_rows > 0 ? &page->groups : NULL);
    show_study(self->roc, page->cases != NULL ? &page->roc : NULL);
    g_autofree char *cases = page->cases != NULL ? g_strjoinv(", ", page->cases) : g_strdup("");
    show_choice(self->marker, qtl_column_label(page->groups.value->name).text);
    show_choice(self->group, by != NULL ? qtl_text(_("by %s"), by->name).text : _("No groups"));
    show_choice(self->cases, qtl_text(_("Cases: %s"), cases).text);
    gtk_widget_set_visible(GTK_WIDGET(self->cases), page->cases != NULL);

    const QtlJoin *join = qtl_cohort_joined(page->cohort);
    const guint n_unmatched =
        join != NULL ? join->lone_recordings->len + join->lone_rows->len + join->ambiguous->len : 0;
    gtk_stack_page_set_title(
        gtk_stack_get_page(self->tabs, gtk_stack_get_child_by_name(self->tabs, "join")),
        n_unmatched > 0 ? qtl_text("%s (%u)", _("Unmatched"), n_unmatched).text : _("Unmatched"));
    g_autofree char *account = qtl_cohort_page_account(page);
    g_autofree char *mixed = qtl_mixed_settings_warning(qtl_cohort_table(page->cohort));
    g_autofree char *others = qtl_cohort_passed_over(page->cohort);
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

/* ---- Life cycle */

static QtlPlotWidget *new_plot(QtlCohortPage *page, const QtlPlotClass *class)
{
    QtlPlotWidget *widget = QTL_PLOT_WIDGET(qtl_plot_widget_new(class, NULL));
    plot_of(widget)->open_row = qtl_cohort_page_open_row;
    plot_of(widget)->data = page;
    return widget;
}

GtkWidget *qtl_study_panel_new(QtlCohortPage *page)
{
    QtlStudyPanel *self = page->panel = g_new0(QtlStudyPanel, 1);
    self->page = page;
    self->box = new_plot(page, &qtl_box_plot);
    self->roc = new_plot(page, &qtl_roc_plot);
    plot_of(self->roc)->message = _("Join a clinical table that has a column of groups.");
    self->statistics = adw_bin_new();
    self->join = adw_bin_new();
    self->account = GTK_LABEL(qtl_wrapped_label_new(NULL, "caption cohort-account"));
    GtkWidget *tabs = qtl_tabs_new(&self->tabs);
    gtk_stack_add_titled(
        self->tabs,
        qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.56, GTK_WIDGET(self->box), GTK_WIDGET(self->roc)),
        "plots", _("Plots"));
    gtk_stack_add_titled(self->tabs, qtl_scroller_new(self->statistics), "statistics",
                         _("Statistics"));
    gtk_stack_add_titled(self->tabs, qtl_scroller_new(self->join), "join", _("Unmatched"));
    g_signal_connect_swapped(self->tabs, "notify::visible-child", G_CALLBACK(update_tab), self);
    return qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, new_choosers(self), tabs, self->account, NULL);
}

void qtl_study_panel_free(QtlStudyPanel *self)
{
    g_signal_handlers_disconnect_by_data(self->tabs, self);
    show_study(self->box, NULL);
    show_study(self->roc, NULL);
    g_free(self);
}
