/* The numbers behind the lags: the windows, the four curves, the correction, the loop. */
#include "app/panels.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *recording, *windows, *curves, *rest;
} Details;

static void refresh(GtkWidget *box, QtlDocument *document)
{
    const Details *details = qtl_state(box);
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    const QtlResult *result = &analysis->result;
    g_autofree char *recording = qtl_summary_recording(analysis);
    gtk_label_set_label(GTK_LABEL(details->recording), recording);
    const QtlSummaryTable windows = qtl_summary_windows(result);
    const QtlSummaryTable curves = qtl_summary_curves(result);
    const QtlSummaryTable rest = qtl_summary_measures(result);
    qtl_grid_show_table(GTK_GRID(details->windows), &windows);
    qtl_grid_show_table(GTK_GRID(details->curves), &curves);
    qtl_grid_show_table(GTK_GRID(details->rest), &rest);
}

GtkWidget *qtl_details_panel_new(QtlDocument *document)
{
    const Details details = {qtl_wrapped_label_new(NULL, "caption dim-label"), gtk_grid_new(),
                             gtk_grid_new(), gtk_grid_new()};
    GtkWidget *compare = gtk_button_new_with_mnemonic(_("Compare Lead _Transforms…"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(compare), "win.transforms");
    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_VERTICAL, 14, details.recording, details.windows,
                                 details.curves, details.rest, compare, NULL);
    gtk_widget_add_css_class(box, "padded");
    *(Details *)qtl_state_new(box, sizeof details) = details;
    qtl_observe(box, document, QTL_CHANGE_RESULT, refresh);
    return qtl_scroller_new(box);
}
