/* The reviewer's name and notes, which are part of the review and of its history. */
#include "app/panels.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    QtlDocument *document;
    GtkEditable *reviewer;
    GtkTextBuffer *notes;
    GtkLabel *counts;
    bool is_busy; /* showing the review's text, or storing ours */
} Notes;

static char *text_of(GtkTextBuffer *buffer)
{
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    return gtk_text_buffer_get_text(buffer, &start, &end, FALSE);
}

static void on_typed(GtkWidget *box)
{
    Notes *notes = qtl_state(box);
    if (notes->is_busy || qtl_document_review(notes->document) == NULL)
        return;
    g_auto(QtlReview) review = qtl_review_copy(qtl_document_review(notes->document));
    g_free(review.reviewer);
    g_free(review.notes);
    review.reviewer = g_strdup(gtk_editable_get_text(notes->reviewer));
    review.notes = text_of(notes->notes);
    notes->is_busy = true;
    qtl_document_preview(notes->document, &review, _("Write notes"));
    qtl_document_commit(notes->document, "notes");
    notes->is_busy = false;
}

static void refresh(GtkWidget *box, QtlDocument *document)
{
    Notes *notes = qtl_state(box);
    if (notes->is_busy)
        return;
    const QtlReview *review = qtl_document_review(document);
    g_autofree char *shown = text_of(notes->notes);
    g_autofree char *counts = qtl_summary_edits(qtl_document_analysis(document));
    notes->is_busy = true;
    if (!g_str_equal(gtk_editable_get_text(notes->reviewer), review->reviewer))
        gtk_editable_set_text(notes->reviewer, review->reviewer);
    if (!g_str_equal(shown, review->notes))
        gtk_text_buffer_set_text(notes->notes, review->notes, -1);
    notes->is_busy = false;
    gtk_label_set_label(notes->counts, counts);
}

GtkWidget *qtl_notes_panel_new(QtlDocument *document)
{
    GtkWidget *reviewer =
        g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Reviewer's name"), NULL);
    GtkWidget *text = g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR,
                                   "accepts-tab", FALSE, "top-margin", 6, "bottom-margin", 6,
                                   "left-margin", 8, "right-margin", 8, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", text, "has-frame", TRUE,
                                       "vexpand", TRUE, NULL);
    GtkWidget *counts = qtl_wrapped_label_new(NULL, "caption dim-label");
    qtl_name_control(reviewer, _("Reviewer's name"));
    qtl_name_control(text, _("Notes"));
    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_VERTICAL, 8, reviewer, scroller, counts, NULL);
    gtk_widget_add_css_class(box, "padded");

    Notes *notes = qtl_state_new(box, sizeof *notes);
    *notes = (Notes){document, GTK_EDITABLE(reviewer),
                     gtk_text_view_get_buffer(GTK_TEXT_VIEW(text)), GTK_LABEL(counts), false};
    g_signal_connect_object(reviewer, "changed", G_CALLBACK(on_typed), box, G_CONNECT_SWAPPED);
    g_signal_connect_object(notes->notes, "changed", G_CALLBACK(on_typed), box, G_CONNECT_SWAPPED);
    qtl_observe(box, document, QTL_CHANGE_HISTORY, refresh);
    return box;
}
