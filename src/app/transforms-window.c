/* Every transformed lead with its weights, on the ECG's time axis, over the comparison of all the
 * transforms. */
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

static void transform_leads(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    const QtlDelineation *delineation = data;
    const QtlLeadTransform *transform = delineation->transform;
    GPtrArray *leads = qtl_leads_new();
    for (size_t i = 0; transform != NULL && i < transform->n_transformed; i++)
        g_ptr_array_add(leads, qtl_lead_transform_apply(transform, delineation->clean_leads, i));
    g_task_return_pointer(task, leads, (GDestroyNotify)g_ptr_array_unref);
}

static void on_transformed(GObject *source, GAsyncResult *result, void *data)
{
    QtlPlot *plot = qtl_plot_widget_plot(QTL_PLOT_WIDGET(source));
    g_autoptr(GPtrArray) leads = g_task_propagate_pointer(G_TASK(result), NULL);
    const QtlAnalysis *analysis = qtl_document_analysis(plot->document);
    if (analysis != NULL && analysis->delineation == g_task_get_task_data(G_TASK(result))) {
        qtl_transformed_plot_set_leads(plot, leads);
        qtl_plot_widget_redraw(QTL_PLOT_WIDGET(source));
    }
}

static void refresh_leads(GtkWidget *plot, QtlDocument *document)
{
    g_autoptr(GTask) task = g_task_new(plot, NULL, on_transformed, NULL);
    g_task_set_task_data(task, qtl_delineation_ref(qtl_document_analysis(document)->delineation),
                         (GDestroyNotify)qtl_delineation_unref);
    g_task_run_in_thread(task, transform_leads);
}

static void on_changed(GtkWindow *window, QtlChange change, QtlDocument *document)
{
    if (change & QTL_CHANGE_OPENED)
        gtk_window_destroy(window);
}

GtkWindow *qtl_transforms_window_new(GtkWindow *parent, QtlDocument *document)
{
    GtkWidget *leads = qtl_plot_widget_new(&qtl_transformed_plot, document);
    qtl_observe(leads, document, QTL_CHANGE_SIGNALS, refresh_leads);
    GtkWidget *plots = qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.62, leads,
                                     qtl_plot_widget_new(&qtl_weights_plot, document));
    GtkWidget *body =
        qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.62, plots, qtl_comparison_panel_new(document));
    gtk_widget_add_css_class(body, "view");
    gtk_widget_set_vexpand(body, TRUE);
    GtkWindow *window = qtl_side_window_new(parent, _("Lead Transforms"), body);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "win", G_ACTION_GROUP(parent));
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), window, G_CONNECT_SWAPPED);
    return window;
}
