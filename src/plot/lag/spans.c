#include "plot/lag/spans.h"

#include "model/editing.h"
#include "plot/lag/sport-layers.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

#define PEAK_ID (QTL_N_SPANS * QTL_N_PARTS)
#define SHORTEST_SPAN_S 4.0
#define ROOM_FOR_EDGES 40.0
#define TAB_HEIGHT 16.0

static bool is_sport(const QtlPlot *plot)
{
    return qtl_document_result(plot->document)->sport != NULL;
}

static QtlColor color_of(QtlSpanId id)
{
    return id == QTL_SPAN_EXERCISE   ? QTL_COLOR_EXERCISE
           : id == QTL_SPAN_RECOVERY ? QTL_COLOR_RECOVERY
                                     : QTL_COLOR_WINDOW;
}

static void shade(const QtlPlot *plot, const QtlCanvas *canvas, int first, int end, double alpha)
{
    const QtlEstimate *estimate = qtl_document_result(plot->document)->estimate;
    for (int id = first; id < end; id++)
        qtl_plot_shade(plot, canvas, estimate->spans[id], color_of((QtlSpanId)id), alpha);
}

void qtl_spans_shade_windows(const QtlPlot *plot, const QtlCanvas *canvas)
{
    if (is_sport(plot))
        qtl_sport_shade_windows(plot, canvas);
    else
        shade(plot, canvas, 0, QTL_N_WINDOWS, 0.16);
}

void qtl_spans_shade_ramps(const QtlPlot *plot, const QtlCanvas *canvas)
{
    if (is_sport(plot))
        qtl_sport_shade_episodes(plot, canvas);
    else
        shade(plot, canvas, QTL_N_WINDOWS, QTL_N_SPANS, 0.08);
}

static const char *title_of(const QtlSpanHandles *handles)
{
    return handles->title != NULL ? handles->title : handles->name;
}

static bool covers_a_tab(const QtlPlot *plot, QtlRect tab)
{
    for (guint i = 0; i < plot->handles->len; i++) {
        const QtlRect other = g_array_index(plot->handles, QtlHandle, i).area;
        if (other.height == TAB_HEIGHT && other.y == tab.y && tab.x < other.x + other.width &&
            tab.x + tab.width > other.x)
            return true;
    }
    return false;
}

/* Returns the tab's area, which is never narrower than its text unless the span is quiet. */
static QtlRect draw_tab(const QtlPlot *plot, const QtlCanvas *canvas, const QtlSpanHandles *handles,
                        QtlRect body, bool by_hand)
{
    const QtlRect area = plot->frame.area;
    const double text_width = qtl_canvas_text_width(canvas, handles->name, QTL_TEXT_BOLD);
    const double width = fmax(body.width, handles->is_quiet ? 6 : text_width + 8);
    const double left =
        CLAMP(body.x + (body.width - width) / 2, area.x, area.x + area.width - width);
    QtlRect tab = {round(left) + 0.5, area.y + 0.5, round(width) - 1, TAB_HEIGHT};

    /* Tabs that would cover one another are stacked, so that each stays over its own span. */
    while (!handles->is_quiet && covers_a_tab(plot, tab) &&
           tab.y + 2 * TAB_HEIGHT < area.y + area.height)
        tab.y += TAB_HEIGHT + 1;
    qtl_canvas_rounded_path(canvas, tab, fmin(4, tab.width / 2));
    qtl_canvas_color(canvas, by_hand ? handles->color : QTL_COLOR_BACKGROUND, by_hand ? 1 : 0.92);
    cairo_fill_preserve(canvas->cr);
    qtl_canvas_stroke(canvas, QTL_PEN(handles->color, 1));
    if (text_width < width)
        qtl_canvas_text(canvas, tab.x + tab.width / 2, tab.y + TAB_HEIGHT / 2, handles->name,
                        by_hand ? QTL_COLOR_BACKGROUND : handles->color,
                        QTL_TEXT_CENTER | QTL_TEXT_BOLD);
    return tab;
}

static void draw_end(QtlPlot *plot, const QtlCanvas *canvas, const QtlSpanHandles *handles,
                     QtlSpanPart part, double inward)
{
    const QtlRect area = plot->frame.area;
    const bool is_from = part == QTL_PART_FROM;
    const double time_s = is_from ? handles->span.from_s : handles->span.to_s;
    const double x = qtl_frame_to_x(&plot->frame, time_s);
    const QtlText when = qtl_format_time(time_s, 0);
    const QtlHandle handle = {
        .id = handles->first_id + (int)part,
        .anchor_s = handles->anchor_s,
        .area = {is_from ? x - 6 : x - inward, area.y + TAB_HEIGHT, 6 + inward,
                 area.height - TAB_HEIGHT},
        .value = time_s,
        .step = 1,
        .color = handles->color,
        .by_hand = !isnan(is_from ? handles->by_hand.from_s : handles->by_hand.to_s),
        .label = is_from ? qtl_text(_("%s starts at %s"), title_of(handles), when.text)
                         : qtl_text(_("%s ends at %s"), title_of(handles), when.text),
    };
    qtl_plot_draw_edge(plot, canvas, handle, area.y + TAB_HEIGHT + 13);
}

void qtl_span_handles_draw(QtlPlot *plot, const QtlCanvas *canvas, const QtlSpanHandles *handles)
{
    const QtlFrame *frame = &plot->frame;
    const QtlSpan span = handles->span;
    if (!(span.to_s > frame->x.low && span.from_s < frame->x.high))
        return;
    const double left = qtl_frame_to_x(frame, fmax(span.from_s, frame->x.low));
    const double right = qtl_frame_to_x(frame, fmin(span.to_s, frame->x.high));
    const QtlRect body = {left, frame->area.y, right - left, frame->area.height};

    /* In a narrow span the edges give way, so that its middle can still be grabbed. */
    const double inward = fmin(5, body.width / 5);
    const bool has_edges =
        !handles->keeps_length && (!handles->is_quiet || body.width >= ROOM_FOR_EDGES);
    if (has_edges)
        draw_end(plot, canvas, handles, QTL_PART_FROM, inward);
    const guint body_place = plot->handles->len;
    if (has_edges)
        draw_end(plot, canvas, handles, QTL_PART_TO, inward);

    const bool by_hand = !isnan(handles->by_hand.from_s) || !isnan(handles->by_hand.to_s);
    QtlHandle handle = {
        .id = handles->first_id + QTL_PART_BODY,
        .anchor_s = handles->anchor_s,
        .area = draw_tab(plot, canvas, handles, body, by_hand),
        .value = span.from_s,
        .step = 1,
        .color = handles->color,
        .is_body = true,
        .by_hand = by_hand,
        .label = qtl_text("%s %s", title_of(handles), qtl_format_span(span).text),
    };
    if (handles->whole_body) {
        QtlHandle tab = handle;
        tab.pointer_only = true;
        qtl_plot_add_handle(plot, tab);
        handle.area = body;
    }
    g_array_insert_val(plot->handles, body_place, handle);
}

static void draw_spans(QtlPlot *plot, const QtlCanvas *canvas, int first, int end)
{
    const QtlResult *result = qtl_document_result(plot->document);
    for (int id = first; id < end; id++)
        qtl_span_handles_draw(plot, canvas,
                              &(QtlSpanHandles){
                                  .first_id = id * QTL_N_PARTS,
                                  .name = qtl_span_label((QtlSpanId)id),
                                  .span = result->estimate->spans[id],
                                  .by_hand = result->placement.spans[id],
                                  .color = color_of((QtlSpanId)id),
                                  .whole_body = id < QTL_N_WINDOWS,
                              });
}

/* The peak lies inside W2, so it is grabbed by a pointer of its own above the frame. */
static void draw_peak(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlResult *result = qtl_document_result(plot->document);
    const double peak_s = result->estimate->peak_s;
    if (!qtl_limits_contains(plot->frame.x, peak_s))
        return;
    const bool by_hand = !isnan(result->placement.peak_s);
    const double x = round(qtl_frame_to_x(&plot->frame, peak_s)) + 0.5;
    const double tip = plot->frame.area.y - 1;
    cairo_move_to(canvas->cr, x, tip);
    cairo_rel_line_to(canvas->cr, -6, -10);
    cairo_rel_line_to(canvas->cr, 12, 0);
    cairo_close_path(canvas->cr);
    qtl_canvas_color(canvas, by_hand ? QTL_COLOR_INK : QTL_COLOR_BACKGROUND, 1);
    cairo_fill_preserve(canvas->cr);
    qtl_canvas_stroke(canvas, QTL_PEN(QTL_COLOR_INK, 1.2));
    qtl_canvas_text(canvas, x + 10, tip - 8, _("peak"), QTL_COLOR_MUTED, QTL_TEXT_HALO);
    qtl_plot_add_handle(plot,
                        (QtlHandle){
                            .id = PEAK_ID,
                            .area = {x - 9, tip - 14, 18, 15},
                            .value = peak_s,
                            .step = 1,
                            .color = QTL_COLOR_INK,
                            .by_hand = by_hand,
                            .label = qtl_text(_("Peak at %s"), qtl_format_time(peak_s, 0).text),
                        });
}

void qtl_spans_draw_windows(QtlPlot *plot, const QtlCanvas *canvas)
{
    if (is_sport(plot))
        qtl_sport_draw_windows(plot, canvas);
    else
        draw_spans(plot, canvas, 0, QTL_N_WINDOWS);
    draw_peak(plot, canvas);
}

void qtl_spans_draw_ramps(QtlPlot *plot, const QtlCanvas *canvas)
{
    if (is_sport(plot))
        qtl_sport_draw_episodes(plot, canvas);
    else
        draw_spans(plot, canvas, QTL_N_WINDOWS, QTL_N_SPANS);
}

QtlSpan qtl_span_after_move(QtlSpan span, QtlSpanPart part, double time_s, QtlSpan bounds)
{
    if (isnan(time_s))
        return QTL_SPAN_NONE;
    time_s = round(time_s * QTL_SERIES_RATE_HZ) / QTL_SERIES_RATE_HZ;
    if (part == QTL_PART_BODY)
        return qtl_span_slide_into((QtlSpan){time_s, time_s + qtl_span_length_s(span)}, bounds);
    if (part == QTL_PART_FROM)
        span.from_s = fmax(bounds.from_s, fmin(time_s, span.to_s - SHORTEST_SPAN_S));
    else
        span.to_s = fmin(bounds.to_s, fmax(time_s, span.from_s + SHORTEST_SPAN_S));
    return span;
}

void qtl_spans_move(QtlPlot *plot, const QtlHandle *handle, double time_s)
{
    QtlDocument *document = plot->document;
    const QtlResult *result = qtl_document_result(document);
    const QtlSpan bounds = qtl_series_span(result->series);
    if (handle->id >= QTL_SPORT_FIRST_ID) {
        qtl_sport_move(plot, handle, time_s);
        return;
    }
    if (handle->id == PEAK_ID) {
        const double peak_s = round(time_s * QTL_SERIES_RATE_HZ) / QTL_SERIES_RATE_HZ;
        qtl_edit_peak(document, CLAMP(peak_s, bounds.from_s, bounds.to_s));
        return;
    }
    const QtlSpanId id = (QtlSpanId)(handle->id / QTL_N_PARTS);
    const QtlSpanPart part = (QtlSpanPart)(handle->id % QTL_N_PARTS);
    const QtlSpan moved = qtl_span_after_move(result->estimate->spans[id], part, time_s, bounds);

    /* A ramp's other boundary stays automatic if it was; a window is one thing, set as a whole. */
    QtlSpan by_hand = qtl_document_review(document)->placement.spans[id];
    if (id < QTL_N_WINDOWS || part != QTL_PART_TO)
        by_hand.from_s = moved.from_s;
    if (id < QTL_N_WINDOWS || part != QTL_PART_FROM)
        by_hand.to_s = moved.to_s;
    qtl_edit_span(document, id, by_hand);
}
