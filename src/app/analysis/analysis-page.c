#include "app/pages.h"

struct _QtlAnalysisPage {
    QtlPanel parent;
    GtkWidget *residual, *detector;
    GtkStack *tabs;
    GtkStackPage *episodes, *sensitivity;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlAnalysisPage, qtl_analysis_page, QTL_TYPE_PANEL);

static void refresh(QtlAnalysisPage *self, QtlDocument *document, QtlChange change)
{
    const QtlProtocolClass *protocol = qtl_result_protocol(qtl_document_result(document));
    gtk_widget_set_visible(self->residual, qtl_view(document)->display.whole_test);
    gtk_widget_set_visible(self->detector, protocol->has_episodes);
    if (protocol->has_episodes == gtk_stack_page_get_visible(self->episodes))
        return;
    gtk_stack_page_set_visible(self->episodes, protocol->has_episodes);
    gtk_stack_page_set_visible(self->sensitivity, protocol->add_sensitivity != NULL);
    gtk_stack_set_visible_child_name(self->tabs, protocol->has_episodes ? "episodes" : "fit");
}

static void qtl_analysis_page_class_init(QtlAnalysisPageClass *klass)
{
    qtl_panel_class_follow(klass, QTL_CHANGE_RESULT | QTL_CHANGE_DISPLAY, (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "analysis/analysis-page.ui");
    QTL_BIND_CHILDREN(klass, QtlAnalysisPage, residual, detector, tabs, episodes, sensitivity);
}
