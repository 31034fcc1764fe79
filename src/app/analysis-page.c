#include "app/pages.h"
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

static void show_strips(GtkWidget *signals, QtlDocument *document)
{
    GtkWidget *detector = gtk_widget_get_last_child(signals);
    gtk_widget_set_visible(detector, qtl_document_result(document)->sport != NULL);
    gtk_widget_set_visible(gtk_widget_get_prev_sibling(detector),
                           qtl_view(document)->display.whole_test);
}

static void show_protocol_tabs(GtkWidget *widget, QtlDocument *document)
{
    GtkStack *stack = GTK_STACK(widget);
    GtkStackPage *episodes =
        gtk_stack_get_page(stack, gtk_stack_get_child_by_name(stack, "episodes"));
    const bool is_sport = qtl_document_result(document)->sport != NULL;
    if (is_sport == gtk_stack_page_get_visible(episodes))
        return;
    gtk_stack_page_set_visible(episodes, is_sport);
    gtk_stack_page_set_visible(
        gtk_stack_get_page(stack, gtk_stack_get_child_by_name(stack, "sensitivity")), !is_sport);
    gtk_stack_set_visible_child_name(stack, is_sport ? "episodes" : "fit");
}

static GtkWidget *new_strip(const QtlPlotClass *class, QtlDocument *document)
{
    GtkWidget *strip = qtl_plot_widget_new(class, document);
    gtk_widget_set_vexpand(strip, FALSE);
    gtk_widget_set_visible(strip, FALSE);
    gtk_widget_add_css_class(strip, "strip");
    return strip;
}

static GtkWidget *new_signals(QtlDocument *document)
{
    GtkWidget *toggle = gtk_toggle_button_new_with_label(_("Whole-test fit"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(toggle), "win.whole-test");
    gtk_widget_set_tooltip_text(toggle, _("Show the fit's QT and its residual (W)"));
    GtkWidget *qt = qtl_plot_widget_new(&qtl_qt_plot, document);
    qtl_plot_widget_set_controls(QTL_PLOT_WIDGET(qt),
                                 qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 0, toggle, NULL));
    GtkWidget *series = qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.44,
                                      qtl_plot_widget_new(&qtl_rr_plot, document), qt);
    GtkWidget *signals = qtl_box_new(
        GTK_ORIENTATION_VERTICAL, 0,
        qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.45, qtl_ecg_view_new(document), series),
        new_strip(&qtl_residual_plot, document), new_strip(&qtl_detector_plot, document), NULL);
    qtl_observe(signals, document, QTL_CHANGE_RESULT | QTL_CHANGE_DISPLAY, show_strips);
    return signals;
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

static GtkWidget *new_results(QtlDocument *document)
{
    GtkStack *stack = NULL;
    GtkWidget *tabs = qtl_tabs_new(&stack);
    gtk_stack_add_titled(stack, new_fit_tab(document), "fit", _("Fit"));
    gtk_stack_page_set_visible(
        gtk_stack_add_titled(stack, qtl_episodes_panel_new(document), "episodes", _("Episodes")),
        FALSE);
    gtk_stack_add_titled(stack, qtl_findings_panel_new(document), "findings", _("Findings"));
    gtk_stack_add_titled(stack,
                         qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.64,
                                       qtl_plot_widget_new(&qtl_variants_plot, document),
                                       qtl_plot_widget_new(&qtl_gamma_plot, document)),
                         "sensitivity", _("Sensitivity"));
    gtk_stack_add_titled(stack, qtl_details_panel_new(document), "details", _("Details"));
    qtl_observe(GTK_WIDGET(stack), document, QTL_CHANGE_RESULT, show_protocol_tabs);
    return qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, qtl_verdict_button_new(document, stack),
                       qtl_results_table_new(document), tabs, NULL);
}

GtkWidget *qtl_analysis_page_new(QtlWindow *window)
{
    QtlDocument *document = qtl_window_document(window);
    GtkWidget *page = qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.68, new_signals(document),
                                    new_results(document));
    gtk_widget_add_css_class(page, "view");
    return page;
}
