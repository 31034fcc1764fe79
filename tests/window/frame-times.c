/* Times the real window's frames while a plot is dragged or zoomed. bench-window.py runs it under
 * Xvfb. A frame's time is the change to the model plus GTK's layout and painting. */
#include "app/application.h"
#include "app/widgets/plot-widget.h"
#include "app/widgets/renderer.h"
#include "app/widgets/widgets.h"
#include "app/window/window.h"
#include "model/startup.h"
#include "plot/canvas/pointer.h"

#include <gsl/gsl_sort_double.h>
#include <stdio.h>
#include <string.h>

#define FRAMES 120

static QtlWindow *window;
static gint64 frame_start_us;
static double frame_ms;

static void before_paint(void)
{
    frame_start_us = g_get_monotonic_time();
}

static void after_paint(void)
{
    frame_ms = (double)(g_get_monotonic_time() - frame_start_us) / 1000;
}

static double paint_ms(void)
{
    frame_ms = NAN;
    gdk_frame_clock_request_phase(gtk_widget_get_frame_clock(GTK_WIDGET(window)),
                                  GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    while (isnan(frame_ms))
        g_main_context_iteration(NULL, TRUE);
    return frame_ms;
}

static void settle(void)
{
    for (int i = 0; i < 30; i++)
        paint_ms();
}

static QtlPlot *find_plot(const char *name)
{
    g_autoptr(GPtrArray) widgets = qtl_widgets_shown(window, QTL_TYPE_PLOT_WIDGET);
    for (guint i = 0; i < widgets->len; i++) {
        const QtlPlotWidget *widget = g_ptr_array_index(widgets, i);
        if (strcmp(widget->plot->class->name, name) == 0)
            return widget->plot;
    }
    g_error("the plot %s is not on show", name);
}

static void time_frames(const char *title, QtlPointer *pointer, void (*step)(QtlPointer *, int))
{
    double model_ms[FRAMES];
    double whole_ms[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
        const gint64 start_us = g_get_monotonic_time();
        step(pointer, i);
        model_ms[i] = (double)(g_get_monotonic_time() - start_us) / 1000;
        whole_ms[i] = model_ms[i] + paint_ms();
    }
    qtl_pointer_cancel(pointer);
    gsl_sort(model_ms, 1, FRAMES);
    gsl_sort(whole_ms, 1, FRAMES);
    printf("| %s | %.1f | %.1f | %.1f |\n", title, model_ms[FRAMES / 2], whole_ms[FRAMES / 2],
           whole_ms[FRAMES * 95 / 100]);
}

static void drag_step(QtlPointer *pointer, int frame)
{
    qtl_pointer_move(pointer, pointer->start_x - 3 - frame % 30, pointer->start_y);
}

/* Out from 2 s to the whole recording, panning on the way. */
static void zoom_step(QtlPointer *pointer, int frame)
{
    QtlDocument *document = pointer->plot->document;
    const QtlSpan bounds = qtl_view_bounds(document);
    const double length_s = 2 * pow(qtl_span_length_s(bounds) / 2, (double)frame / (FRAMES - 1));
    qtl_view_set_ecg_span(document, qtl_span_around(qtl_span_middle_s(bounds) + frame, length_s));
}

static void time_drag(const char *title, const char *plot_name, const char *label)
{
    settle();
    QtlPointer pointer = qtl_pointer_for_plot(find_plot(plot_name));
    for (guint i = 0; i < pointer.plot->handles->len && pointer.drag == QTL_DRAG_NONE; i++) {
        const QtlHandle *handle = &g_array_index(pointer.plot->handles, QtlHandle, i);
        if (g_regex_match_simple(label, handle->label.text, 0, G_REGEX_MATCH_ANCHORED) &&
            !handle->pointer_only)
            qtl_pointer_press(&pointer, handle->area.x + handle->area.width / 2,
                              handle->area.y + handle->area.height / 2, QTL_PRESS_PLAIN);
    }
    g_assert_cmpint(pointer.drag, ==, QTL_DRAG_HANDLE);
    time_frames(title, &pointer, drag_step);
}

int main(int argc, char **argv)
{
    qtl_startup();
    qtl_renderer_prepare();
    g_autoptr(GApplication) application = qtl_application_new();
    g_application_set_default(application);
    if (argc != 3 || !g_application_register(application, NULL, NULL))
        return 2;
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(argv[1]);
    window = qtl_window_new(GTK_APPLICATION(application));
    qtl_window_open_file(window, file);
    QtlDocument *document = qtl_window_document(window);
    while (qtl_document_progress(document, NULL) != NULL)
        g_main_context_iteration(NULL, TRUE);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    g_signal_connect(clock, "before-paint", before_paint, NULL);
    g_signal_connect_after(clock, "after-paint", after_paint, NULL);

    const bool is_long = strcmp(argv[2], "long") == 0;
    if (!is_long) {
        time_drag("Drag W3", "rr", "W3 \\d");
        time_drag("Drag a ramp boundary", "qt", "Recovery ramp starts");
        time_drag("Drag a T end", "measured-lead", "T end");
    }
    qtl_view_set_display(document, (QtlDisplay){.leads_shown = G_MAXUINT64});
    settle();
    QtlPointer pointer = qtl_pointer_for_plot(find_plot("leads"));
    time_frames(is_long ? "Pan and zoom 3 leads, 2 s to 24 h"
                        : "Pan and zoom 12 leads, 2 s to the whole test",
                &pointer, zoom_step);
    gtk_window_destroy(GTK_WINDOW(window));
    return 0;
}
