#include "app/pages.h"
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

static void refresh_choice(GtkWidget *label, QtlDocument *document)
{
    const QtlView *view = qtl_view(document);
    const QtlBeat *beat = qtl_view_beat(document);
    const guint count = view->selected_s->len;
    QtlText text = qtl_text("%s", _("No beat at the cursor"));
    if (count > 0)
        text = qtl_text(ngettext("%u beat selected", "%u beats selected", count), count);
    else if (beat != NULL)
        text = qtl_text("%s · QT %s · %s", qtl_format_time(beat->time_s, 1).text,
                        qtl_format_quantity(1000 * beat->qt_s, 0, "ms").text,
                        qtl_beat_status_label(beat->status));
    gtk_label_set_label(GTK_LABEL(label), text.text);
    gtk_widget_set_tooltip_text(label, text.text);
}

static GtkWidget *new_toolbar(QtlDocument *document)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/qtlag/QTLag/review-toolbar.ui");
    qtl_observe(GTK_WIDGET(gtk_builder_get_object(builder, "choice")), document,
                QTL_CHANGE_BEATS | QTL_CHANGE_CURSOR | QTL_CHANGE_SELECTION, refresh_choice);
    GtkWidget *toolbar = GTK_WIDGET(gtk_builder_get_object(builder, "toolbar"));
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", toolbar, "vscrollbar-policy",
                        GTK_POLICY_NEVER, NULL);
}

static GtkWidget *new_selecting_plot(const QtlPlotClass *class, QtlDocument *document)
{
    GtkWidget *plot = qtl_plot_widget_new(class, document);
    qtl_plot_widget_drag_to_select(QTL_PLOT_WIDGET(plot));
    return plot;
}

static GtkWidget *new_side(QtlDocument *document)
{
    GtkStack *stack = NULL;
    GtkWidget *tabs = qtl_tabs_new(&stack);
    gtk_stack_add_titled(stack, qtl_queue_panel_new(document), "queue", _("Queue"));
    gtk_stack_add_titled(stack, qtl_findings_panel_new(document), "findings", _("Findings"));
    gtk_stack_add_titled(stack, qtl_plot_widget_new(&qtl_loop_plot, document), "loop", _("Loop"));
    gtk_stack_add_titled(stack, qtl_history_panel_new(document), "history", _("History"));
    gtk_stack_add_titled(stack, qtl_notes_panel_new(document), "notes", _("Notes"));
    return qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, qtl_verdict_button_new(document, stack),
                       qtl_review_table_new(document),
                       gtk_separator_new(GTK_ORIENTATION_HORIZONTAL),
                       qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.45,
                                     qtl_plot_widget_new(&qtl_beat_plot, document), tabs),
                       NULL);
}

GtkWidget *qtl_review_page_new(QtlWindow *window)
{
    QtlDocument *document = qtl_window_document(window);
    GtkWidget *series =
        qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.5, new_selecting_plot(&qtl_qt_plot, document),
                      new_selecting_plot(&qtl_stack_plot, document));
    GtkWidget *signals = qtl_box_new(
        GTK_ORIENTATION_VERTICAL, 0, new_toolbar(document),
        gtk_separator_new(GTK_ORIENTATION_HORIZONTAL),
        qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.46, qtl_ecg_view_new(document), series), NULL);
    GtkWidget *page = qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.68, signals, new_side(document));
    gtk_widget_add_css_class(page, "view");
    qtl_want_while_shown(page, document, QTL_WANT_SUSPECTS);
    return page;
}
