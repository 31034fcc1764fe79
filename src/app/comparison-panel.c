/* P_QTV and the lags under every lead transform, worked out on a worker. */
#include "app/panels.h"
#include "app/widgets.h"
#include "report/comparison.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *grid, *status;
    GCancellable *work;
    QtlReview compared; /* what the table is, or will be, for */
} Panel;

typedef struct {
    QtlAnalysis analysis;
    QtlTransformOutcomes outcomes;
} Work;

static void free_work(void *data)
{
    qtl_analysis_clear(&((Work *)data)->analysis);
    g_free(data);
}

static void compare(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    Work *work = data;
    GError *error = NULL;
    if (qtl_compare_analysis(&work->analysis, &work->outcomes,
                             &QTL_PROGRESS_UNTIL_CANCELLED(cancellable), &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_compared(GObject *box, GAsyncResult *result, void *data)
{
    const Work *work = data;
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        return;
    const Panel *panel = qtl_state(box);
    const QtlSummaryTable table =
        error == NULL ? qtl_summary_transforms(&work->outcomes) : (QtlSummaryTable){0};
    qtl_grid_show_table(GTK_GRID(panel->grid), &table);
    gtk_widget_set_sensitive(panel->grid, TRUE);
    gtk_label_set_label(
        GTK_LABEL(panel->status),
        error != NULL ? error->message
        : work->analysis.review.settings.delineator == QTL_DELINEATOR_TRACKED
            ? _("A lower P_QTV means steadier marks. The tracked delineator matches beats in all "
                "leads, so it differs little by transform; the wavelet one shows what they do "
                "alone.")
            : _("A lower P_QTV means steadier marks. The lags here leave your edits out."));
}

static void stop(GtkWidget *box)
{
    Panel *panel = qtl_state(box);
    g_cancellable_cancel(panel->work);
    g_clear_object(&panel->work);
    qtl_review_clear(&panel->compared);
}

/* The choice of transform and the edits leave the table as it is. */
static bool is_up_to_date(const Panel *panel, const QtlReview *review)
{
    if (panel->work == NULL)
        return false;
    QtlReview same = *review;
    same.settings.transform = panel->compared.settings.transform;
    same.edits = panel->compared.edits;
    return qtl_review_equal(&same, &panel->compared);
}

static void refresh(GtkWidget *box, QtlDocument *document)
{
    Panel *panel = qtl_state(box);
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    if (qtl_document_preview_label(document) != NULL || is_up_to_date(panel, &analysis->review))
        return;
    stop(box);
    panel->compared = qtl_review_copy(&analysis->review);
    panel->work = g_cancellable_new();
    gtk_widget_set_sensitive(panel->grid, FALSE);
    gtk_label_set_label(GTK_LABEL(panel->status), _("Working…"));
    Work *work = g_new0(Work, 1);
    work->analysis = qtl_analysis_copy(analysis);
    g_autoptr(GTask) task = g_task_new(box, panel->work, on_compared, work);
    g_task_set_task_data(task, work, free_work);
    g_task_run_in_thread(task, compare);
}

GtkWidget *qtl_comparison_panel_new(QtlDocument *document)
{
    const Panel panel = {.grid = gtk_grid_new(),
                         .status = qtl_wrapped_label_new(NULL, "caption dim-label")};
    gtk_label_set_max_width_chars(GTK_LABEL(panel.status), 30);
    GtkWidget *choices = qtl_box_new(
        GTK_ORIENTATION_VERTICAL, 6, qtl_setting_row_new(document, qtl_setting_find("transform")),
        qtl_setting_row_new(document, qtl_setting_find("delineator")), panel.status, NULL);
    g_object_set(choices, "hexpand", FALSE, "width-request", 320, NULL);
    gtk_widget_set_hexpand(panel.grid, TRUE);
    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 24, panel.grid, choices, NULL);
    gtk_widget_add_css_class(box, "padded");
    *(Panel *)qtl_state_new(box, sizeof panel) = panel;
    g_signal_connect(box, "unmap", G_CALLBACK(stop), NULL);
    qtl_observe(box, document, QTL_CHANGE_HISTORY, refresh);
    return qtl_scroller_new(box);
}
