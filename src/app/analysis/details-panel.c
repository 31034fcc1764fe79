/* The numbers behind the lags: the windows, the four curves, the correction, the loop; and the
 * words for a paper. */
#include "app/widgets/panel.h"
#include "app/widgets/widgets.h"
#include "report/quote.h"

G_DECLARE_FINAL_TYPE(QtlDetailsPanel, qtl_details_panel, QTL, DETAILS_PANEL, QtlPanel)

struct _QtlDetailsPanel {
    QtlPanel parent;
    GtkLabel *recording, *for_paper;
    GtkGrid *windows, *curves, *measures;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlDetailsPanel, qtl_details_panel, QTL_TYPE_PANEL);

static void refresh(QtlDetailsPanel *self, QtlDocument *document, QtlChange change)
{
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    g_autofree char *recording = qtl_summary_recording(analysis);
    gtk_label_set_label(self->recording, recording);
    g_autofree char *for_paper = qtl_quote_for_paper(&analysis->result);
    gtk_label_set_label(self->for_paper, for_paper);
    qtl_grid_show_table(self->windows, qtl_summary_windows(&analysis->result));
    qtl_grid_show_table(self->curves, qtl_summary_curves(&analysis->result));
    qtl_grid_show_table(self->measures, qtl_summary_measures(&analysis->result));
}

static void qtl_details_panel_class_init(QtlDetailsPanelClass *klass)
{
    qtl_panel_class_follow(klass, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED, (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "analysis/details-panel.ui");
    QTL_BIND_CHILDREN(klass, QtlDetailsPanel, recording, for_paper, windows, curves, measures);
}
