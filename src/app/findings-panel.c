/* Why the verdict is what it is. Choosing a finding goes to its place. */
#include "app/panels.h"
#include "app/widgets.h"
#include "model/view.h"

#include <glib/gi18n.h>

static void add_row(GtkListBox *list, const char *message, QtlSpan span, const char *grade)
{
    const bool has_place = qtl_span_is_set(span);
    GtkWidget *row = qtl_row_new(message, has_place ? qtl_text(_("Go to %s–%s"),
                                                               qtl_format_time(span.from_s, 0).text,
                                                               qtl_format_time(span.to_s, 0).text)
                                                          .text
                                                    : NULL);
    *(QtlSpan *)qtl_state_new(row, sizeof span) = span;
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), has_place);
    gtk_widget_add_css_class(row, "finding");
    gtk_widget_add_css_class(row, grade);
    gtk_list_box_append(list, row);
}

static void refresh(GtkWidget *widget, QtlDocument *document)
{
    GtkListBox *list = GTK_LIST_BOX(widget);
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    const QtlVerdict *verdict = analysis->result.verdict;
    qtl_list_clear(list);
    for (guint i = 0; i < verdict->findings->len; i++) {
        const QtlFinding *finding = qtl_verdict_finding(verdict, i);
        add_row(list, finding->message, finding->span, qtl_grade_name(finding->grade));
    }
    for (guint i = 0; i < analysis->recording->warnings->len; i++)
        add_row(list, g_ptr_array_index(analysis->recording->warnings, i), QTL_SPAN_NONE, "file");
}

static void on_activated(QtlDocument *document, GtkListBoxRow *row)
{
    const QtlSpan span = *(QtlSpan *)qtl_state(row);
    qtl_view_select(document, span, NULL);
    qtl_view_go_to(document, qtl_span_middle_s(span));
}

GtkWidget *qtl_findings_panel_new(QtlDocument *document)
{
    GtkWidget *list = qtl_list_new(_("No finding casts doubt on the lags."));
    g_signal_connect_object(list, "row-activated", G_CALLBACK(on_activated), document,
                            G_CONNECT_SWAPPED);
    qtl_observe(list, document, QTL_CHANGE_RESULT, refresh);
    return qtl_scroller_new(list);
}
