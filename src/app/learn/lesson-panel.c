#include "app/learn/learn.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

#define BOTTOM_MARGIN_PX 24 /* that holds no text */

typedef struct {
    GtkWidget *title;
    GtkWidget *prose[QTL_N_PROSE];
    GtkWidget *try_card, *question_card, *reveal;
    bool shows_end;
} Panel;

/* An answer that does not fit is scrolled to, once its height is known. */
static void on_height_changed(GtkWidget *widget, GtkAdjustment *adjustment)
{
    if (((Panel *)qtl_state(widget))->shows_end)
        gtk_adjustment_set_value(adjustment, gtk_adjustment_get_upper(adjustment));
}

void qtl_lesson_panel_show(GtkWidget *panel, const char *title, const QtlLessonStep *step,
                           bool shows_answer)
{
    Panel *state = qtl_state(panel);
    gtk_label_set_label(GTK_LABEL(state->title), title);
    for (int i = 0; i < QTL_N_PROSE; i++)
        gtk_label_set_label(GTK_LABEL(state->prose[i]),
                            step->prose[i] != NULL ? step->prose[i] : "");
    gtk_widget_set_visible(state->try_card, step->prose[QTL_PROSE_TRY] != NULL);
    gtk_widget_set_visible(state->question_card, step->prose[QTL_PROSE_QUESTION] != NULL);
    gtk_widget_set_visible(state->prose[QTL_PROSE_ANSWER], shows_answer);
    gtk_widget_set_visible(state->reveal, !shows_answer);
    state->shows_end = shows_answer;
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(panel)), 0);
}

bool qtl_lesson_panel_scroll_on(GtkWidget *panel)
{
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(panel));
    const double top = gtk_adjustment_get_value(scroll);
    const double height = gtk_adjustment_get_page_size(scroll);
    if (top + height + BOTTOM_MARGIN_PX >= gtk_adjustment_get_upper(scroll))
        return false;
    gtk_adjustment_set_value(scroll, top + 0.85 * height);
    return true;
}

static GtkWidget *new_card(const char *heading, const char *class, GtkWidget *text)
{
    GtkWidget *card =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 3, qtl_label_new(heading, "card-title"), text, NULL);
    gtk_widget_add_css_class(card, "lesson-card");
    gtk_widget_add_css_class(card, class);
    return card;
}

GtkWidget *qtl_lesson_panel_new(void)
{
    Panel panel = {.title = qtl_wrapped_label_new(NULL, "lesson-title")};
    for (int i = 0; i < QTL_N_PROSE; i++)
        panel.prose[i] = qtl_wrapped_label_new(NULL, i == QTL_PROSE_ANSWER ? "answer" : NULL);
    panel.try_card = new_card(_("Try this"), "try", panel.prose[QTL_PROSE_TRY]);
    panel.question_card = new_card(_("Question"), "question", panel.prose[QTL_PROSE_QUESTION]);
    panel.reveal = qtl_learn_button_new(NULL, _("Show the Answer"), "win.learn-reveal");
    gtk_widget_set_halign(panel.reveal, GTK_ALIGN_START);
    gtk_box_append(GTK_BOX(panel.question_card), panel.reveal);
    gtk_box_append(GTK_BOX(panel.question_card), panel.prose[QTL_PROSE_ANSWER]);

    GtkWidget *column =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 10, panel.title, panel.prose[QTL_PROSE_TEXT],
                    panel.try_card, panel.question_card, NULL);
    gtk_widget_add_css_class(column, "lesson");
    GtkWidget *scroller = qtl_scroller_new(column);
    *(Panel *)qtl_state_new(scroller, sizeof panel) = panel;
    g_signal_connect_object(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)),
                            "changed", G_CALLBACK(on_height_changed), scroller, G_CONNECT_SWAPPED);
    return scroller;
}
