#include "app/pages.h"
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

static GtkWidget *new_series(QtlDocument *document)
{
    GtkWidget *toggle = gtk_toggle_button_new_with_label(_("Whole-test fit"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(toggle), "win.whole-test");
    gtk_widget_set_tooltip_text(toggle, _("Show the fit's QT and its residual (W)"));
    GtkWidget *qt = qtl_plot_widget_new(&qtl_qt_plot, document);
    qtl_plot_widget_set_controls(QTL_PLOT_WIDGET(qt),
                                 qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 0, toggle, NULL));

    GtkWidget *residual = qtl_plot_widget_new(&qtl_residual_plot, document);
    gtk_widget_set_vexpand(residual, FALSE);
    gtk_widget_add_css_class(residual, "strip");
    g_object_bind_property(toggle, "active", residual, "visible", G_BINDING_SYNC_CREATE);
    return qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.44,
                         qtl_plot_widget_new(&qtl_rr_plot, document),
                         qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, qt, residual, NULL));
}

static GtkWidget *new_fit_tab(QtlDocument *document)
{
    GtkWidget *costs = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 0,
                                   qtl_plot_widget_new(&qtl_exercise_cost_plot, document),
                                   qtl_plot_widget_new(&qtl_recovery_cost_plot, document), NULL);
    gtk_box_set_homogeneous(GTK_BOX(costs), TRUE);
    return qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.41, costs,
                         qtl_plot_widget_new(&qtl_loop_plot, document));
}

static void show_findings(GtkStack *tabs)
{
    gtk_stack_set_visible_child_name(tabs, "findings");
}

static GtkWidget *new_results(QtlDocument *document)
{
    GtkStack *stack = NULL;
    GtkWidget *tabs = qtl_tabs_new(&stack);
    gtk_stack_add_titled(stack, new_fit_tab(document), "fit", _("Fit"));
    gtk_stack_add_titled(stack, qtl_findings_panel_new(document), "findings", _("Findings"));
    gtk_stack_add_titled(stack,
                         qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.64,
                                       qtl_plot_widget_new(&qtl_variants_plot, document),
                                       qtl_plot_widget_new(&qtl_gamma_plot, document)),
                         "sensitivity", _("Sensitivity"));
    gtk_stack_add_titled(stack, qtl_details_panel_new(document), "details", _("Details"));
    GtkWidget *verdict = qtl_verdict_button_new(document);
    g_signal_connect_swapped(verdict, "clicked", G_CALLBACK(show_findings), stack);
    return qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, verdict, qtl_results_table_new(document), tabs,
                       NULL);
}

GtkWidget *qtl_analysis_page_new(QtlWindow *window)
{
    QtlDocument *document = qtl_window_document(window);
    GtkWidget *signals = qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.45, qtl_ecg_view_new(document),
                                       new_series(document));
    GtkWidget *page =
        qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.68, signals, new_results(document));
    gtk_widget_add_css_class(page, "view");
    return page;
}
