#include "app/pages.h"
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *medians, *stages, *states;
} Tables;

static void refresh(GtkWidget *box, QtlDocument *document)
{
    const Tables *tables = qtl_state(box);
    const QtlResult *result = qtl_document_result(document);
    gtk_widget_set_sensitive(tables->medians, result->variability != NULL);
    gtk_widget_set_sensitive(tables->stages, result->variability != NULL);
    if (result->variability == NULL)
        return;
    const QtlSummaryTable medians = qtl_summary_variability(result);
    const QtlSummaryTable stages = qtl_summary_stages(result);
    g_autofree char *states = qtl_summary_stage_states(result);
    qtl_grid_show_table(GTK_GRID(tables->medians), &medians);
    qtl_grid_show_table(GTK_GRID(tables->stages), &stages);
    gtk_label_set_label(GTK_LABEL(tables->states), states);
}

static GtkWidget *new_side(QtlDocument *document)
{
    const Tables tables = {gtk_grid_new(), gtk_grid_new(), qtl_wrapped_label_new(NULL, NULL)};
    GtkWidget *box = qtl_box_new(
        GTK_ORIENTATION_VERTICAL, 12, qtl_label_new(_("Low-frequency QT variability"), "heading"),
        tables.medians, qtl_label_new(_("Stages"), "heading"),
        qtl_setting_row_new(document, qtl_setting_find("age")), tables.stages, tables.states,
        qtl_wrapped_label_new(_("Powers are in ms², between the dotted lines at 0.03 and 0.15 Hz. "
                                "Errors of the marks "
                                "count as unrelated to RR, so believe that power only where it "
                                "stands above the noise "
                                "floor. Pale stretches have too many missing or odd beats."),
                              "caption dim-label"),
        NULL);
    gtk_widget_add_css_class(box, "padded");
    *(Tables *)qtl_state_new(box, sizeof tables) = tables;
    qtl_observe(box, document, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED, refresh);
    return qtl_scroller_new(box);
}

GtkWidget *qtl_variability_page_new(QtlWindow *window)
{
    QtlDocument *document = qtl_window_document(window);
    GtkWidget *maps = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (int map = 0; map < QTL_N_MAPS; map++)
        gtk_box_append(GTK_BOX(maps), qtl_plot_widget_new(&qtl_map_plots[map], document));
    GtkWidget *curves = qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.62,
                                      qtl_plot_widget_new(&qtl_power_plot, document),
                                      qtl_plot_widget_new(&qtl_share_plot, document));
    GtkWidget *page = qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.68,
                                    qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.56, maps, curves),
                                    new_side(document));
    gtk_widget_add_css_class(page, "view");
    qtl_want_while_shown(page, document, QTL_WANT_VARIABILITY);
    return page;
}
