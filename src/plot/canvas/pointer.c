#include "plot/canvas/pointer.h"

#define CLICK_SLOP 2.5

QtlPointer qtl_pointer_for_plot(QtlPlot *plot)
{
    return (QtlPointer){.plot = plot, .x = NAN};
}

void qtl_pointer_clear(QtlPointer *pointer)
{
    g_clear_pointer(&pointer->readout, g_free);
}

static const QtlHandle *handle_at(const QtlPlot *plot, guint index)
{
    return &g_array_index(plot->handles, QtlHandle, index);
}

const QtlHandle *qtl_pointer_hovered(const QtlPointer *pointer)
{
    /* Where edges crowd together, the nearest is meant. */
    const QtlPlot *plot = pointer->plot;
    const QtlHandle *best = NULL;
    double best_distance = INFINITY;
    for (guint i = 0; i < plot->handles->len; i++) {
        const QtlHandle *handle = handle_at(plot, i);
        const double distance =
            handle->is_body ? 1e6 : fabs(qtl_frame_to_x(&plot->frame, handle->value) - pointer->x);
        if (qtl_rect_contains(handle->area, pointer->x, pointer->y) && distance <= best_distance) {
            best = handle;
            best_distance = distance;
        }
    }
    return best;
}

const QtlHandle *qtl_pointer_chosen(const QtlPointer *pointer)
{
    for (guint i = 0; pointer->has_chosen && i < pointer->plot->handles->len; i++) {
        const QtlHandle *handle = handle_at(pointer->plot, i);
        if (handle->id == pointer->chosen.id && handle->anchor_s == pointer->chosen.anchor_s)
            return handle;
    }
    return NULL;
}

void qtl_pointer_choose(QtlPointer *pointer, const QtlHandle *handle)
{
    pointer->has_chosen = handle != NULL;
    if (handle != NULL)
        pointer->chosen = *handle;
}

static void set_span(const QtlPlot *plot, double from_s, double to_s)
{
    if (plot->class->follows == QTL_FOLLOWS_ECG)
        qtl_view_set_ecg_span(plot->document, (QtlSpan){from_s, to_s});
    else if (plot->class->follows == QTL_FOLLOWS_SERIES)
        qtl_view_set_series_span(plot->document, (QtlSpan){from_s, to_s});
}

static QtlRect band_of(const QtlPointer *pointer)
{
    return (QtlRect){fmin(pointer->start_x, pointer->x), fmin(pointer->start_y, pointer->y),
                     fabs(pointer->x - pointer->start_x), fabs(pointer->y - pointer->start_y)};
}

static void carry_drag_on(QtlPointer *pointer)
{
    QtlPlot *plot = pointer->plot;
    const QtlFrame *frame = &pointer->start_frame;
    const double start = qtl_frame_from_x(frame, pointer->start_x);
    const double now = qtl_frame_from_x(frame, pointer->x);
    if (pointer->drag == QTL_DRAG_HANDLE)
        plot->class->move(plot, &pointer->chosen, pointer->chosen.value + now - start);
    else if (pointer->drag == QTL_DRAG_PAN)
        set_span(plot, frame->x.low + start - now, frame->x.high + start - now);
    else if (pointer->drag == QTL_DRAG_CALIPERS)
        qtl_view_set_calipers(plot->document, (QtlSpan){fmin(start, now), fmax(start, now)});
}

void qtl_pointer_move(QtlPointer *pointer, double x, double y)
{
    QtlPlot *plot = pointer->plot;
    if (!qtl_plot_is_ready(plot) || (isnan(x) && pointer->drag != QTL_DRAG_NONE))
        return;
    const bool is_same_place = x == pointer->x && y == pointer->y;
    pointer->x = x;
    pointer->y = y;
    g_clear_pointer(&pointer->readout, g_free);
    if (pointer->drag != QTL_DRAG_NONE) {
        pointer->has_moved |= hypot(x - pointer->start_x, y - pointer->start_y) > CLICK_SLOP;
        if (pointer->has_moved && !is_same_place)
            carry_drag_on(pointer);
    } else if (plot->class->hover != NULL) {
        const bool inside =
            qtl_rect_contains(plot->frame.area, x, y) && qtl_pointer_hovered(pointer) == NULL;
        pointer->readout = plot->class->hover(plot, inside ? x : NAN, y);
    }
}

static QtlDrag drag_for_press(const QtlPlot *plot, QtlPress press, bool on_handle)
{
    if (press == QTL_PRESS_TO_PAN)
        return QTL_DRAG_PAN;
    if (plot->class->follows == QTL_FOLLOWS_ECG && press == QTL_PRESS_PLAIN &&
        qtl_view(plot->document)->display.calipers)
        return QTL_DRAG_CALIPERS;
    if (on_handle && press == QTL_PRESS_PLAIN)
        return QTL_DRAG_HANDLE;
    if (plot->class->select != NULL &&
        (press == QTL_PRESS_TO_SELECT || plot->class->follows == QTL_FOLLOWS_NOTHING))
        return QTL_DRAG_SELECT;
    return QTL_DRAG_PAN;
}

void qtl_pointer_press(QtlPointer *pointer, double x, double y, QtlPress press)
{
    if (!qtl_plot_is_ready(pointer->plot))
        return;
    pointer->x = pointer->start_x = x;
    pointer->y = pointer->start_y = y;
    pointer->start_frame = pointer->plot->frame;
    pointer->has_moved = false;
    const QtlHandle *handle = qtl_pointer_hovered(pointer);
    pointer->drag = drag_for_press(pointer->plot, press, handle != NULL);
    qtl_pointer_choose(pointer, pointer->drag == QTL_DRAG_HANDLE ? handle : NULL);
}

static void commit(const QtlPlot *plot, const char *merge_key)
{
    if (plot->document != NULL)
        qtl_document_commit(plot->document, merge_key);
}

void qtl_pointer_release(QtlPointer *pointer)
{
    QtlPlot *plot = pointer->plot;
    const QtlDrag drag = pointer->drag;
    pointer->drag = QTL_DRAG_NONE;
    if (drag == QTL_DRAG_NONE || !qtl_plot_is_ready(plot))
        return;
    if (!pointer->has_moved) {
        if (plot->class->click != NULL &&
            qtl_rect_contains(plot->frame.area, pointer->x, pointer->y))
            plot->class->click(plot, pointer->x, pointer->y);
    } else if (drag == QTL_DRAG_HANDLE) {
        commit(plot, NULL);
    } else if (drag == QTL_DRAG_SELECT) {
        plot->class->select(plot, band_of(pointer));
    }
}

bool qtl_pointer_cancel(QtlPointer *pointer)
{
    QtlPlot *plot = pointer->plot;
    const QtlDrag drag = pointer->drag;

    pointer->drag = QTL_DRAG_NONE;
    pointer->has_chosen = false;
    if (drag == QTL_DRAG_HANDLE && plot->document != NULL)
        qtl_document_cancel_preview(plot->document);
    else if (drag == QTL_DRAG_PAN)
        set_span(plot, pointer->start_frame.x.low, pointer->start_frame.x.high);
    else if (drag == QTL_DRAG_CALIPERS)
        qtl_view_set_calipers(plot->document, QTL_SPAN_NONE);
    return drag != QTL_DRAG_NONE;
}

void qtl_pointer_zoom(QtlPointer *pointer, double x, double factor)
{
    const QtlPlot *plot = pointer->plot;
    if (plot->class->follows == QTL_FOLLOWS_NOTHING || pointer->drag != QTL_DRAG_NONE)
        return;
    const QtlSpan span = qtl_plot_followed_span(plot);
    const QtlFrame frame = {plot->frame.area, qtl_limits_of_span(span), plot->frame.y};
    const double wanted_s =
        isnan(x) ? qtl_view(plot->document)->cursor_s : qtl_frame_from_x(&frame, x);
    const double fixed_s = CLAMP(wanted_s, span.from_s, span.to_s);
    set_span(plot, fixed_s + factor * (span.from_s - fixed_s),
             fixed_s + factor * (span.to_s - fixed_s));
}

void qtl_pointer_pan(QtlPointer *pointer, double share_of_width)
{
    if (pointer->plot->class->follows == QTL_FOLLOWS_NOTHING || pointer->drag != QTL_DRAG_NONE)
        return;
    const QtlSpan span = qtl_plot_followed_span(pointer->plot);
    const double shift_s = share_of_width * qtl_span_length_s(span);
    set_span(pointer->plot, span.from_s + shift_s, span.to_s + shift_s);
}

void qtl_pointer_choose_next(QtlPointer *pointer, int direction)
{
    const QtlPlot *plot = pointer->plot;
    const QtlHandle *chosen = qtl_pointer_chosen(pointer);
    const int count = (int)plot->handles->len;
    int index = chosen != NULL ? (int)(chosen - handle_at(plot, 0)) : direction > 0 ? -1 : count;
    do
        index += direction;
    while (index >= 0 && index < count && handle_at(plot, (guint)index)->pointer_only);
    qtl_pointer_choose(pointer, index >= 0 && index < count ? handle_at(plot, (guint)index) : NULL);
}

bool qtl_pointer_nudge(QtlPointer *pointer, double steps)
{
    QtlHandle *drawn = (QtlHandle *)qtl_pointer_chosen(pointer);
    if (drawn == NULL || pointer->drag != QTL_DRAG_NONE)
        return false;
    /* The drawn handle moves too, so that a second key before the next frame adds to the first. */
    drawn->value += steps * drawn->step;
    const QtlHandle handle = *drawn;
    pointer->plot->class->move(pointer->plot, &handle, handle.value);
    commit(pointer->plot,
           qtl_text("%s %d %a", pointer->plot->class->name, handle.id, handle.anchor_s).text);
    return true;
}

bool qtl_pointer_reset(QtlPointer *pointer)
{
    if (qtl_pointer_chosen(pointer) == NULL)
        return false;
    pointer->drag = QTL_DRAG_NONE;
    pointer->plot->class->move(pointer->plot, &pointer->chosen, NAN);
    commit(pointer->plot, NULL);
    return true;
}

static void highlight(const QtlCanvas *canvas, const QtlPlot *plot, const QtlHandle *handle,
                      bool is_chosen)
{
    QtlRect area = handle->area;
    if (!handle->is_body && area.height >= plot->frame.area.height)
        area = (QtlRect){qtl_frame_to_x(&plot->frame, handle->value) - 3, area.y, 7, area.height};
    qtl_canvas_fill(canvas, area, handle->color, 0.2);
    if (is_chosen) {
        qtl_canvas_rounded_path(canvas, (QtlRect){area.x - 1, area.y, area.width + 2, area.height},
                                3);
        qtl_canvas_stroke(canvas, QTL_PEN(QTL_COLOR_SELECTION, 1.5));
    }
}

void qtl_pointer_draw(const QtlPointer *pointer, const QtlCanvas *canvas, bool has_focus)
{
    const QtlPlot *plot = pointer->plot;
    const QtlRect area = plot->frame.area;
    const QtlHandle *chosen = has_focus ? qtl_pointer_chosen(pointer) : NULL;
    const QtlHandle *pointed = pointer->drag == QTL_DRAG_HANDLE ? qtl_pointer_chosen(pointer)
                               : pointer->drag == QTL_DRAG_NONE ? qtl_pointer_hovered(pointer)
                                                                : NULL;
    if (chosen != NULL)
        highlight(canvas, plot, chosen, true);
    if (pointed != NULL && pointed != chosen)
        highlight(canvas, plot, pointed, false);

    if (pointer->drag == QTL_DRAG_SELECT && pointer->has_moved) {
        const QtlRect band = band_of(pointer);
        qtl_canvas_fill(canvas, band, QTL_COLOR_SELECTION, 0.15);
        cairo_rectangle(canvas->cr, round(band.x) + 0.5, round(band.y) + 0.5, round(band.width),
                        round(band.height));
        qtl_canvas_stroke(canvas, QTL_PEN(QTL_COLOR_SELECTION, 1));
    } else if (pointed != NULL) {
        qtl_canvas_readout(canvas, pointer->x, pointer->y, pointed->label.text);
    } else if (pointer->readout != NULL) {
        if (plot->class->follows != QTL_FOLLOWS_NOTHING)
            qtl_canvas_vertical(canvas, pointer->x, area.y, area.y + area.height,
                                (QtlPen){QTL_COLOR_MUTED, 0.5, 1, QTL_LINE_SOLID});
        qtl_canvas_readout(canvas, pointer->x, pointer->y, pointer->readout);
    } else if (chosen != NULL) {
        qtl_canvas_readout(canvas, chosen->area.x + chosen->area.width, area.y + area.height / 2,
                           chosen->label.text);
    }
}
