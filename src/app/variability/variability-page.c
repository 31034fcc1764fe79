#include "app/pages.h"
#include "app/settings/setting-control.h"
#include "app/widgets/widgets.h"

struct _QtlVariabilityPage {
    QtlPanel parent;
    GtkGrid *medians, *stages;
    GtkLabel *states;
    AdwBin *age_line;
    QtlSettingControl age;
};

G_DEFINE_FINAL_TYPE(QtlVariabilityPage, qtl_variability_page, QTL_TYPE_PANEL)

static void refresh(QtlVariabilityPage *self, QtlDocument *document, QtlChange change)
{
    const QtlResult *result = qtl_document_result(document);
    qtl_setting_control_show(&self->age);
    gtk_widget_set_sensitive(GTK_WIDGET(self->medians), result->variability != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->stages), result->variability != NULL);
    if (result->variability == NULL)
        return;
    g_autofree char *states = qtl_summary_stage_states(result);
    qtl_grid_show_table(self->medians, qtl_summary_variability(result));
    qtl_grid_show_table(self->stages, qtl_summary_stages(result));
    gtk_label_set_label(self->states, states);
}

static void qtl_variability_page_class_init(QtlVariabilityPageClass *klass)
{
    QTL_PANEL_CLASS(klass)->wants = QTL_WANT_VARIABILITY;
    qtl_panel_class_follow(klass, QTL_CHANGE_RESULT | QTL_CHANGE_REFINED | QTL_CHANGE_HISTORY,
                           (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "variability/variability-page.ui");
    QTL_BIND_CHILDREN(klass, QtlVariabilityPage, medians, stages, states, age_line);
}

static void qtl_variability_page_init(QtlVariabilityPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    adw_bin_set_child(self->age_line, qtl_setting_line_new(&self->age, self, "age"));
}
