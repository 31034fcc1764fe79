/* Drawing a course of heart rate. A plot's handles move along x alone, so this goes ahead of them.
 */
#include "app/learn/learn.h"

#define KEY_STEP_BPM 5.0
#define KEY_REACH_S 45.0

static bool can_draw(const QtlStroke *stroke)
{
    return qtl_bench(stroke->widget->document)->scene.course == QTL_COURSE_DRAWN;
}

static QtlRatePoint point_at(QtlPlotWidget *widget, double x, double y)
{
    const QtlFrame *frame = &widget->plot->frame;
    const double zoom = qtl_plot_widget_zoom(widget);
    return (QtlRatePoint){qtl_frame_from_x(frame, x / zoom), qtl_frame_from_y(frame, y / zoom)};
}

static void on_begin(QtlStroke *stroke, double x, double y, GtkGesture *gesture)
{
    stroke->is_drawing = can_draw(stroke);
    gtk_gesture_set_state(gesture, stroke->is_drawing ? GTK_EVENT_SEQUENCE_CLAIMED
                                                      : GTK_EVENT_SEQUENCE_DENIED);
    stroke->before = qtl_bench(stroke->widget->document)->scene;
    stroke->last = point_at(stroke->widget, x, y);
    gtk_widget_grab_focus(GTK_WIDGET(stroke->widget));
}

static void on_update(QtlStroke *stroke, double dx, double dy, GtkGestureDrag *gesture)
{
    double x = 0;
    double y = 0;
    if (!stroke->is_drawing || !gtk_gesture_drag_get_start_point(gesture, &x, &y))
        return;
    const QtlRatePoint now = point_at(stroke->widget, x + dx, y + dy);
    if (dx != 0 || dy != 0) {
        QtlScene scene = qtl_bench(stroke->widget->document)->scene;
        qtl_scene_draw(&scene, stroke->last.time_s, stroke->last.bpm, now.time_s, now.bpm);
        qtl_bench_set_scene(stroke->widget->document, &scene);
    }
    qtl_view_set_cursor(stroke->widget->document, now.time_s);
    stroke->last = now;
}

static void on_end(QtlStroke *stroke, double dx, double dy, GtkGestureDrag *gesture)
{
    on_update(stroke, dx, dy, gesture);
    stroke->is_drawing = false;
}

static void raise_round_cursor(QtlDocument *bench, double bpm)
{
    QtlScene scene = qtl_bench(bench)->scene;
    for (int i = 0; i < QTL_DRAWN_POINTS; i++) {
        const double time_s = i * QTL_DRAWN_STEP_S;
        const double nearness = exp(-pow((time_s - qtl_view(bench)->cursor_s) / KEY_REACH_S, 2));
        qtl_scene_draw(&scene, time_s, 0, time_s, scene.drawn_bpm[i] + nearness * bpm);
    }
    qtl_bench_set_scene(bench, &scene);
}

static gboolean on_key(QtlStroke *stroke, guint key)
{
    QtlDocument *bench = stroke->widget->document;
    if (!can_draw(stroke))
        return FALSE;
    if (key == GDK_KEY_Escape && stroke->is_drawing) {
        stroke->is_drawing = false;
        qtl_bench_set_scene(bench, &stroke->before);
    } else if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        raise_round_cursor(bench, key == GDK_KEY_Up ? KEY_STEP_BPM : -KEY_STEP_BPM);
    } else if (key == GDK_KEY_Left || key == GDK_KEY_Right) {
        qtl_view_set_cursor(bench, qtl_view(bench)->cursor_s +
                                       (key == GDK_KEY_Left ? -1 : 1) * QTL_DRAWN_STEP_S);
    } else {
        return FALSE;
    }
    return TRUE;
}

void qtl_enable_drawing(QtlStroke *stroke, QtlPlotWidget *widget)
{
    *stroke = (QtlStroke){.widget = widget};
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_begin), stroke);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_update), stroke);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_end), stroke);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), stroke);
    GtkEventController *controllers[] = {drag, keys};
    for (size_t i = 0; i < G_N_ELEMENTS(controllers); i++) {
        gtk_event_controller_set_propagation_phase(controllers[i], GTK_PHASE_CAPTURE);
        gtk_widget_add_controller(GTK_WIDGET(widget), controllers[i]);
    }
}
