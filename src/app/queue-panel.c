/* The suspects, the one that moves the lag most first; and the edits that meet no beat. */
#include "app/panels.h"
#include "app/widgets.h"
#include "core/review/suspects.h"
#include "model/view.h"

#include <glib/gi18n.h>

/* The keys reach every suspect; a list longer than this would only be slow to fill. */
#define MOST_ROWS 60

static QtlText describe_effect(double effect_s)
{
    if (isnan(effect_s))
        return qtl_text("%s", _("effect not worked out"));
    if (isinf(effect_s))
        return qtl_text("%s", _("decides whether there is a lag"));
    if (effect_s == 0)
        return qtl_text("%s", _("does not move the lag"));
    return qtl_text(_("moves the lag by %s"), qtl_format_quantity(effect_s, 1, "s").text);
}

static GtkWidget *new_suspect_row(const QtlSuspect *suspect)
{
    const QtlText when =
        suspect->n_beats > 1 ? qtl_format_span(suspect->span) : qtl_format_time(suspect->time_s, 0);
    QtlText title = qtl_text("%s  %s", when.text, qtl_suspect_label(suspect->kind));
    if (suspect->kind == QTL_SUSPECT_JUMP)
        title = qtl_text("%s, %s", title.text,
                         qtl_format_quantity(1000 * suspect->step_s, 0, "ms").text);
    return qtl_row_new(title.text,
                       qtl_text(ngettext("%zu beat; %s", "%zu beats; %s", suspect->n_beats),
                                suspect->n_beats, describe_effect(suspect->effect_s).text)
                           .text);
}

static void mark_current(GtkWidget *list, QtlDocument *document)
{
    const int index = qtl_view_suspect(document);
    GtkListBoxRow *row =
        index >= 0 ? gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), index) : NULL;
    gtk_list_box_select_row(GTK_LIST_BOX(list), row);
    qtl_scroll_into_view(GTK_WIDGET(row));
}

static void refresh_suspects(GtkWidget *list, QtlDocument *document)
{
    const GArray *suspects = qtl_document_suspects(document);
    qtl_list_clear(GTK_LIST_BOX(list));
    for (guint i = 0; suspects != NULL && i < MIN(suspects->len, MOST_ROWS); i++)
        gtk_list_box_append(GTK_LIST_BOX(list),
                            new_suspect_row(&g_array_index(suspects, QtlSuspect, i)));
    mark_current(list, document);
}

static void refresh_count(GtkWidget *label, QtlDocument *document)
{
    const GArray *suspects = qtl_document_suspects(document);
    const guint count = suspects != NULL ? suspects->len : 0;
    gtk_label_set_label(
        GTK_LABEL(label),
        suspects == NULL ? _("Looking for suspects…")
        : count == 0
            ? _("There are no suspect beats.")
            : qtl_text(ngettext("%u suspect. N goes to it.",
                                "%u suspects. N goes to the next, P to the previous.", count),
                       count)
                  .text);
}

static void on_suspect_activated(QtlDocument *document, GtkListBoxRow *row)
{
    qtl_view_go_to_suspect(document, (guint)gtk_list_box_row_get_index(row));
}

static void refresh_unmatched(GtkWidget *list, QtlDocument *document)
{
    const GArray *unmatched = qtl_document_analysis(document)->unmatched;
    qtl_list_clear(GTK_LIST_BOX(list));
    for (guint i = 0; i < MIN(unmatched->len, MOST_ROWS); i++) {
        const QtlBeatEdit *edit = &g_array_index(unmatched, QtlBeatEdit, i);
        const char *what = edit->act == QTL_ACT_DELETE ? _("A deletion")
                           : edit->rejected            ? _("A rejection")
                                                       : _("A moved mark");
        GtkWidget *row =
            qtl_row_new(qtl_text("%s  %s", qtl_format_time(edit->time_s, 1).text, what).text,
                        _("Meets no beat. It is kept; Restore drops it."));
        *(double *)qtl_state_new(row, sizeof(double)) = edit->time_s;
        gtk_widget_add_css_class(row, "finding");
        gtk_widget_add_css_class(row, "doubtful");
        gtk_list_box_append(GTK_LIST_BOX(list), row);
    }
}

static void on_unmatched_activated(QtlDocument *document, GtkListBoxRow *row)
{
    const double time_s = *(double *)qtl_state(row);
    qtl_view_select(document, QTL_SPAN_NONE, NULL);
    qtl_view_go_to(document, time_s);
    qtl_view_set_cursor(document, time_s);
}

GtkWidget *qtl_queue_panel_new(QtlDocument *document)
{
    GtkWidget *count = qtl_wrapped_label_new(NULL, "caption dim-label list-heading");
    GtkWidget *unmatched = qtl_list_new(NULL);
    GtkWidget *suspects = qtl_list_new(NULL);
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(suspects), GTK_SELECTION_SINGLE);
    g_signal_connect_object(suspects, "row-activated", G_CALLBACK(on_suspect_activated), document,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(unmatched, "row-activated", G_CALLBACK(on_unmatched_activated),
                            document, G_CONNECT_SWAPPED);
    qtl_observe(count, document, QTL_CHANGE_SUSPECTS, refresh_count);
    qtl_observe(unmatched, document, QTL_CHANGE_BEATS, refresh_unmatched);
    qtl_observe(suspects, document, QTL_CHANGE_SUSPECTS, refresh_suspects);
    qtl_observe(suspects, document, QTL_CHANGE_SELECTION, mark_current);
    return qtl_scroller_new(
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, unmatched, count, suspects, NULL));
}
