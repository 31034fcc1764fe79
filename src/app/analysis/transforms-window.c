#include "app/analysis/transforms-window.h"

#include "app/widgets/plot-widget.h"
#include "app/widgets/template.h"
#include "plot/plots.h"

G_DECLARE_FINAL_TYPE(QtlTransformsWindow, qtl_transforms_window, QTL, TRANSFORMS_WINDOW, AdwWindow)

struct _QtlTransformsWindow {
    AdwWindow parent;
    GtkWidget *body;
    QtlPlotWidget *leads;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlTransformsWindow, qtl_transforms_window, ADW_TYPE_WINDOW);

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
    QtlPlotWidget *widget = (QtlPlotWidget *)source;
    g_autoptr(GPtrArray) leads = g_task_propagate_pointer(G_TASK(result), NULL);
    const QtlAnalysis *analysis = qtl_document_analysis(widget->document);
    if (analysis != NULL && analysis->delineation == g_task_get_task_data(G_TASK(result))) {
        qtl_transformed_plot_set_leads(widget->plot, leads);
        qtl_plot_widget_redraw(widget);
    }
}

static void on_changed(QtlTransformsWindow *self, QtlChange change, QtlDocument *document)
{
    if (change & QTL_CHANGE_OPENED) {
        gtk_window_destroy(GTK_WINDOW(self));
    } else if (change & QTL_CHANGE_SIGNALS) {
        g_autoptr(GTask) task = g_task_new(self->leads, NULL, on_transformed, NULL);
        g_task_set_task_data(task,
                             qtl_delineation_ref(qtl_document_analysis(document)->delineation),
                             (GDestroyNotify)qtl_delineation_unref);
        g_task_run_in_thread(task, transform_leads);
    }
}

static void qtl_transforms_window_class_init(QtlTransformsWindowClass *klass)
{
    QTL_SET_TEMPLATE(klass, "analysis/transforms-window.ui");
    QTL_BIND_CHILDREN(klass, QtlTransformsWindow, body, leads);
}

GtkWindow *qtl_transforms_window_new(GtkWindow *parent, QtlDocument *document)
{
    QtlTransformsWindow *self =
        g_object_new(qtl_transforms_window_get_type(), "transient-for", parent, NULL);
    g_object_set(self->body, "document", document, NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "win", G_ACTION_GROUP(parent));
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    on_changed(self, QTL_CHANGE_SIGNALS, document);
    return GTK_WINDOW(self);
}
