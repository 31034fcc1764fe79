#include "app/learn/learn.h"
#include "app/widgets.h"

#include <glib/gi18n.h>

/* What the time axis shows is played in this long, and then again. */
#define LAP_S 20.0
#define LONGEST_FRAME_S 0.25

typedef struct {
    QtlDocument *bench;
    GSimpleAction *action; /* the window's */
    GtkWidget *button, *scrubber, *clock;
    guint tick;
    gint64 last_frame_us;
} Transport;

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    Transport *transport = qtl_state(widget);
    const gint64 now_us = gdk_frame_clock_get_frame_time(clock);
    const double elapsed_s =
        transport->last_frame_us > 0 ? 1e-6 * (double)(now_us - transport->last_frame_us) : 0;
    transport->last_frame_us = now_us;
    const QtlView *view = qtl_view(transport->bench);
    const double time_s =
        view->cursor_s + fmin(elapsed_s, LONGEST_FRAME_S) * qtl_span_length_s(view->series) / LAP_S;
    qtl_view_set_cursor(transport->bench,
                        qtl_span_contains(view->series, time_s) ? time_s : view->series.from_s);
    return G_SOURCE_CONTINUE;
}

static void toggle(GtkWidget *widget, GVariant *parameter)
{
    Transport *transport = qtl_state(widget);
    const bool plays = transport->tick == 0;
    if (plays && !gtk_widget_get_mapped(widget))
        return;
    if (!plays)
        gtk_widget_remove_tick_callback(widget, transport->tick);
    transport->tick = plays ? gtk_widget_add_tick_callback(widget, on_tick, NULL, NULL) : 0;
    transport->last_frame_us = 0;
    gtk_button_set_icon_name(GTK_BUTTON(transport->button), plays
                                                                ? "media-playback-pause-symbolic"
                                                                : "media-playback-start-symbolic");
    g_simple_action_set_state(transport->action, g_variant_new_boolean(plays));
}

void qtl_transport_pause(GtkWidget *transport)
{
    if (((Transport *)qtl_state(transport))->tick != 0)
        toggle(transport, NULL);
}

static void follow_cursor(GtkWidget *widget, QtlDocument *bench)
{
    const Transport *transport = qtl_state(widget);
    const QtlView *view = qtl_view(bench);
    gtk_range_set_range(GTK_RANGE(transport->scrubber), view->series.from_s, view->series.to_s);
    gtk_range_set_value(GTK_RANGE(transport->scrubber), view->cursor_s);
    gtk_label_set_label(GTK_LABEL(transport->clock), qtl_format_time(view->cursor_s, 0).text);
}

static gboolean on_scrub(GtkWidget *widget, GtkScrollType scroll, double time_s)
{
    const Transport *transport = qtl_state(widget);
    const QtlSpan shown = qtl_view(transport->bench)->series;
    qtl_transport_pause(widget);
    qtl_view_set_cursor(transport->bench, CLAMP(time_s, shown.from_s, shown.to_s));
    return TRUE;
}

GtkWidget *qtl_transport_new(QtlWindow *window, QtlDocument *bench)
{
    GtkWidget *button = qtl_learn_button_new("media-playback-start-symbolic",
                                             _("Play or pause (Space)"), "win.learn-play");
    gtk_widget_add_css_class(button, "circular");
    gtk_widget_add_css_class(button, "suggested-action");
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    GtkWidget *scrubber = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 100, 5);
    gtk_widget_set_hexpand(scrubber, TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(scrubber), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Time"), -1);
    GtkWidget *clock = qtl_label_new(NULL, "numeric");
    gtk_label_set_width_chars(GTK_LABEL(clock), 5);

    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 2, button, scrubber, clock, NULL);
    *(Transport *)qtl_state_new(box, sizeof(Transport)) = (Transport){
        .bench = bench,
        .action = qtl_learn_action_add(window, box, "learn-play", NULL,
                                       g_variant_new_boolean(FALSE), toggle),
        .button = button,
        .scrubber = scrubber,
        .clock = clock,
    };
    g_signal_connect_swapped(scrubber, "change-value", G_CALLBACK(on_scrub), box);
    g_signal_connect(box, "unmap", G_CALLBACK(qtl_transport_pause), NULL);
    qtl_observe(box, bench, QTL_CHANGE_CURSOR | QTL_CHANGE_SERIES_SPAN, follow_cursor);
    return box;
}
