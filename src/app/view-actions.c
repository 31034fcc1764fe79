/* Commands that change what is looked at, and not the review. */
#include "app/actions.h"
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/window-private.h"
#include "core/review/suspects.h"
#include "plot/ecg/lanes.h"

#include <glib/gi18n.h>

static QtlDisplay display_of(QtlWindow *window)
{
    return qtl_view(window->document)->display;
}

static GVariant *filtered_state(QtlWindow *window)
{
    return g_variant_new_boolean(display_of(window).filtered);
}

static void filtered(QtlWindow *window, GVariant *parameter)
{
    QtlDisplay display = display_of(window);
    display.filtered = !display.filtered;
    qtl_view_set_display(window->document, display);
}

static GVariant *whole_test_state(QtlWindow *window)
{
    return g_variant_new_boolean(display_of(window).whole_test);
}

static void whole_test(QtlWindow *window, GVariant *parameter)
{
    QtlDisplay display = display_of(window);
    display.whole_test = !display.whole_test;
    qtl_view_set_display(window->document, display);
}

static GVariant *calipers_state(QtlWindow *window)
{
    return g_variant_new_boolean(display_of(window).calipers);
}

/* They open on the chosen beat's RR, so that the keyboard has ends to move. */
static void calipers(QtlWindow *window, GVariant *parameter)
{
    const QtlBeat *beat = qtl_view_beat(window->document);
    const double cursor_s = qtl_view(window->document)->cursor_s;
    const double length_s = beat != NULL && isfinite(beat->rr_s) ? beat->rr_s : 0.4;
    QtlDisplay display = display_of(window);
    display.calipers = !display.calipers;
    qtl_view_set_calipers(window->document, (QtlSpan){cursor_s - length_s, cursor_s});
    qtl_view_set_display(window->document, display);
}

static GVariant *gain_state(QtlWindow *window)
{
    return g_variant_new_double(display_of(window).mm_per_mv);
}

static void gain(QtlWindow *window, GVariant *parameter)
{
    QtlDisplay display = display_of(window);
    display.mm_per_mv = fmin(fmax(g_variant_get_double(parameter), 0), 1000);
    qtl_view_set_display(window->document, display);
}

static void speed(QtlWindow *window, GVariant *parameter)
{
    const double mm_per_s = g_variant_get_double(parameter);
    g_autoptr(GPtrArray) widgets = qtl_plot_widgets_shown(GTK_WIDGET(window));
    for (guint i = 0; i < widgets->len && mm_per_s >= 1 && mm_per_s <= 1000; i++) {
        const QtlPlot *plot = qtl_plot_widget_plot(g_ptr_array_index(widgets, i));
        if (plot->class->follows != QTL_FOLLOWS_ECG)
            continue;
        const QtlView *view = qtl_view(window->document);
        const double middle_s = qtl_span_contains(view->ecg, view->cursor_s)
                                    ? view->cursor_s
                                    : qtl_span_middle_s(view->ecg);
        qtl_view_set_ecg_span(
            window->document,
            qtl_span_around(middle_s, plot->frame.area.width / (mm_per_s * QTL_PIXELS_PER_MM)));
        return;
    }
}

static GVariant *page_state(QtlWindow *window)
{
    return g_variant_new_string(adw_view_stack_get_visible_child_name(window->pages));
}

static void page(QtlWindow *window, GVariant *parameter)
{
    qtl_window_show_page(window, g_variant_get_string(parameter, NULL));
}

static GVariant *settings_state(QtlWindow *window)
{
    return g_variant_new_boolean(gtk_revealer_get_reveal_child(window->settings));
}

static void settings(QtlWindow *window, GVariant *parameter)
{
    if (gtk_revealer_get_reveal_child(window->settings) &&
        !gtk_widget_get_visible(window->preview_box))
        qtl_window_commit_pending(window);
    gtk_revealer_set_reveal_child(window->settings,
                                  !gtk_revealer_get_reveal_child(window->settings));
}

static GVariant *presentation_state(QtlWindow *window)
{
    return g_variant_new_boolean(gtk_widget_has_css_class(GTK_WIDGET(window), "presentation"));
}

static bool has_large_screen(GtkWidget *window)
{
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    GdkMonitor *monitor =
        surface != NULL
            ? gdk_display_get_monitor_at_surface(gtk_widget_get_display(window), surface)
            : NULL;
    GdkRectangle screen = {0};
    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    return screen.width >= 1800 && screen.height >= 1000;
}

/* The style sheet enlarges the text, and the plots follow the size of the text. */
static void presentation(QtlWindow *window, GVariant *parameter)
{
    GtkWidget *widget = GTK_WIDGET(window);
    const bool on = !gtk_widget_has_css_class(widget, "presentation");
    (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, "presentation");
    (on && has_large_screen(widget) ? gtk_widget_add_css_class
                                    : gtk_widget_remove_css_class)(widget, "large-screen");
    (on ? gtk_window_fullscreen : gtk_window_unfullscreen)(GTK_WINDOW(window));
}

static void transforms(QtlWindow *window, GVariant *parameter)
{
    if (window->transforms == NULL)
        g_set_weak_pointer(&window->transforms,
                           qtl_transforms_window_new(GTK_WINDOW(window), window->document));
    gtk_window_present(window->transforms);
}

static void step(QtlWindow *window, GVariant *parameter)
{
    qtl_view_step(window->document, g_variant_get_int32(parameter));
}

static void go_to(QtlWindow *window, GVariant *parameter)
{
    if (isfinite(g_variant_get_double(parameter)))
        qtl_view_go_to(window->document, g_variant_get_double(parameter));
}

static void move_cursor(QtlWindow *window, GVariant *parameter)
{
    const double time_s = qtl_view(window->document)->cursor_s + g_variant_get_double(parameter);
    if (isfinite(time_s))
        qtl_view_point_at(window->document, time_s);
}

/* Until its other end is set, a stretch reaches to that end of the recording. */
static void set_stretch_end(QtlWindow *window, bool is_from)
{
    const QtlView *view = qtl_view(window->document);
    const QtlSpan bounds = qtl_view_bounds(window->document);
    const QtlSpan old = view->stretch;
    const double time_s = view->cursor_s + (is_from ? -QTL_EDIT_REACH_S : QTL_EDIT_REACH_S);
    qtl_view_select(window->document,
                    is_from ? (QtlSpan){time_s, old.to_s > time_s ? old.to_s : bounds.to_s}
                            : (QtlSpan){old.from_s < time_s ? old.from_s : bounds.from_s, time_s},
                    NULL);
}

static void stretch_from(QtlWindow *window, GVariant *parameter)
{
    set_stretch_end(window, true);
}

static void stretch_to(QtlWindow *window, GVariant *parameter)
{
    set_stretch_end(window, false);
}

static void suspect(QtlWindow *window, GVariant *parameter)
{
    if (qtl_document_suspects(window->document) == NULL) {
        qtl_window_show_page(window, "review");
        qtl_window_toast(window, _("Looking for suspects…"));
    } else if (!qtl_view_step_suspect(window->document, g_variant_get_int32(parameter))) {
        qtl_window_toast(window, _("There are no suspect beats."));
    }
}

static void cancel(QtlWindow *window, GVariant *parameter)
{
    QtlDocument *document = window->document;
    const QtlView *view = qtl_view(document);
    if (qtl_document_progress(document, NULL) != NULL)
        qtl_document_cancel_work(document);
    else if (qtl_document_preview_label(document) != NULL)
        qtl_document_cancel_preview(document);
    else if (view->selected_s->len > 0 || qtl_span_is_set(view->stretch))
        qtl_view_select(document, QTL_SPAN_NONE, NULL);
    else if (view->display.calipers)
        calipers(window, NULL);
    else if (gtk_widget_has_css_class(GTK_WIDGET(window), "presentation"))
        presentation(window, NULL);
}

const QtlAction qtl_view_actions[] = {
    {"filtered", filtered, QTL_NEEDS_LEADS, .state = filtered_state},
    {"whole-test", whole_test, QTL_NEEDS_DOCUMENT, .state = whole_test_state},
    {"calipers", calipers, QTL_NEEDS_LEADS, .state = calipers_state},
    {"gain", gain, QTL_NEEDS_LEADS, "d", gain_state},
    {"speed", speed, QTL_NEEDS_LEADS, .parameter_type = "d"},
    {"page", page, QTL_NEEDS_NOTHING, "s", page_state},
    {"settings", settings, QTL_NEEDS_FILE, .state = settings_state},
    {"presentation", presentation, QTL_NEEDS_NOTHING, .state = presentation_state},
    {"transforms", transforms, .needs = QTL_NEEDS_LEADS},
    {"shortcuts", qtl_shortcuts_show, .needs = QTL_NEEDS_NOTHING},
    {"step", step, QTL_NEEDS_DOCUMENT, .parameter_type = "i"},
    {"go-to", go_to, QTL_NEEDS_DOCUMENT, .parameter_type = "d"},
    {"move-cursor", move_cursor, QTL_NEEDS_DOCUMENT, .parameter_type = "d"},
    {"stretch-from", stretch_from, .needs = QTL_NEEDS_DOCUMENT},
    {"stretch-to", stretch_to, .needs = QTL_NEEDS_DOCUMENT},
    {"suspect", suspect, QTL_NEEDS_DOCUMENT, .parameter_type = "i"},
    {"cancel", cancel, .needs = QTL_NEEDS_NOTHING},
    {.name = NULL},
};
