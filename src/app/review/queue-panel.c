/* The suspects, the one that moves the lag most first; and the edits that meet no beat. */
#include "app/widgets/panel.h"
#include "app/widgets/widgets.h"
#include "core/review/suspects.h"

/* The keys reach every suspect; a list longer than this would only be slow to fill. */
#define MOST_ROWS 60

G_DECLARE_FINAL_TYPE(QtlQueuePanel, qtl_queue_panel, QTL, QUEUE_PANEL, QtlPanel)

struct _QtlQueuePanel {
    QtlPanel parent;
    GtkListBox *unmatched, *suspects;
    GtkLabel *count;
};

QTL_DEFINE_TEMPLATE_TYPE(QtlQueuePanel, qtl_queue_panel, QTL_TYPE_PANEL);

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

static void show_suspects(const QtlQueuePanel *self, const GArray *suspects)
{
    const guint count = suspects != NULL ? suspects->len : 0;
    const QtlText some =
        qtl_text(ngettext("%u suspect. N goes to it.",
                          "%u suspects. N goes to the next, P to the previous.", count),
                 count);
    gtk_label_set_label(self->count, suspects == NULL ? _("Looking for suspects…")
                                     : count == 0     ? _("There are no suspect beats.")
                                                      : some.text);
    qtl_list_truncate(self->suspects, 0);
    for (guint i = 0; i < MIN(count, MOST_ROWS); i++)
        gtk_list_box_append(self->suspects,
                            new_suspect_row(&g_array_index(suspects, QtlSuspect, i)));
}

static void show_unmatched(GtkListBox *list, const GArray *unmatched)
{
    qtl_list_truncate(list, 0);
    for (guint i = 0; i < MIN(unmatched->len, MOST_ROWS); i++) {
        const QtlBeatEdit *edit = &g_array_index(unmatched, QtlBeatEdit, i);
        const char *what = edit->act == QTL_ACT_DELETE ? _("A deletion")
                           : edit->rejected            ? _("A rejection")
                                                       : _("A moved mark");
        GtkWidget *row =
            qtl_row_new(qtl_text("%s  %s", qtl_format_time(edit->time_s, 1).text, what).text,
                        _("Meets no beat. It is kept; Restore drops it."));
        gtk_widget_add_css_class(row, "finding");
        gtk_widget_add_css_class(row, "doubtful");
        gtk_list_box_append(list, row);
    }
}

static void refresh(QtlQueuePanel *self, QtlDocument *document, QtlChange change)
{
    if (change & QTL_CHANGE_BEATS)
        show_unmatched(self->unmatched, qtl_document_analysis(document)->unmatched);
    if (change & QTL_CHANGE_SUSPECTS)
        show_suspects(self, qtl_document_suspects(document));
    if (change & (QTL_CHANGE_SUSPECTS | QTL_CHANGE_SELECTION))
        qtl_list_choose(self->suspects, qtl_view_suspect(document));
}

static void on_suspect_activated(QtlQueuePanel *self, GtkListBoxRow *row)
{
    qtl_view_go_to_suspect(self->parent.document, (guint)gtk_list_box_row_get_index(row));
}

static void on_unmatched_activated(QtlQueuePanel *self, GtkListBoxRow *row)
{
    QtlDocument *document = self->parent.document;
    const GArray *unmatched = qtl_document_analysis(document)->unmatched;
    const double time_s =
        g_array_index(unmatched, QtlBeatEdit, gtk_list_box_row_get_index(row)).time_s;
    qtl_view_select(document, QTL_SPAN_NONE, NULL);
    qtl_view_go_to(document, time_s);
    qtl_view_set_cursor(document, time_s);
}

static void qtl_queue_panel_class_init(QtlQueuePanelClass *klass)
{
    qtl_panel_class_follow(klass, QTL_CHANGE_BEATS | QTL_CHANGE_SUSPECTS | QTL_CHANGE_SELECTION,
                           (QtlRefresh)refresh);
    QTL_SET_TEMPLATE(klass, "review/queue-panel.ui");
    QTL_BIND_CHILDREN(klass, QtlQueuePanel, unmatched, suspects, count);
    QTL_BIND_CALLBACKS(klass, on_suspect_activated, on_unmatched_activated);
}
