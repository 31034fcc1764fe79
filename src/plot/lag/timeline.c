#include "plot/lag/timeline.h"

#include "plot/ecg/marks.h"

#define LEAST_ECG_BAND_PX 5.0

QtlTrace qtl_series_trace(const QtlSeries *series, const double *values, double shift_s)
{
    return (QtlTrace){.start = series->start_s + shift_s,
                      .rate = QTL_SERIES_RATE_HZ,
                      .n_samples = series->n_samples,
                      .values = values};
}

void qtl_series_draw(const QtlPlot *plot, const QtlCanvas *canvas, const double *values, QtlPen pen)
{
    const QtlTrace trace = qtl_series_trace(qtl_document_result(plot->document)->series, values, 0);
    qtl_trace_draw(canvas, &plot->frame, &trace, pen);
}

void qtl_timeline_draw_edited_spans(const QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlFrame *frame = &plot->frame;
    const GArray *exclusions = qtl_document_analysis(plot->document)->review.edits->exclusions;
    for (guint i = 0; i < exclusions->len; i++) {
        const QtlSpan span = g_array_index(exclusions, QtlSpan, i);
        qtl_plot_shade(plot, canvas, span, QTL_COLOR_MUTED, 0.22);
        const double left = qtl_frame_to_x(frame, fmax(span.from_s, frame->x.low));
        const double right = qtl_frame_to_x(frame, fmin(span.to_s, frame->x.high));
        if (right - left > qtl_canvas_text_width(canvas, _("excluded"), QTL_TEXT_PLAIN))
            qtl_canvas_text(canvas, (left + right) / 2, frame->area.y + 26, _("excluded"),
                            QTL_COLOR_MUTED, QTL_TEXT_CENTER);
    }
    if (!canvas->is_export)
        qtl_plot_shade(plot, canvas, qtl_view(plot->document)->stretch, QTL_COLOR_SELECTION, 0.1);
}

void qtl_timeline_draw_under(const QtlPlot *plot, const QtlCanvas *canvas, QtlAxis y_axis)
{
    const QtlFrame *frame = &plot->frame;
    qtl_axes_draw_y(canvas, frame, y_axis);
    qtl_axes_draw_x(canvas, frame, QTL_AXIS_TIME);
    qtl_timeline_draw_edited_spans(plot, canvas);
}

void qtl_timeline_draw_ecg_span(const QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlFrame *frame = &plot->frame;
    if (qtl_document_analysis(plot->document)->recording->leads->len == 0)
        return;
    const QtlSpan ecg = qtl_view(plot->document)->ecg;
    const double least_s = LEAST_ECG_BAND_PX * (frame->x.high - frame->x.low) / frame->area.width;
    qtl_plot_shade(plot, canvas,
                   qtl_span_around(qtl_span_middle_s(ecg), fmax(qtl_span_length_s(ecg), least_s)),
                   QTL_COLOR_SELECTION, 0.2);
}

void qtl_timeline_draw_cursor(const QtlPlot *plot, const QtlCanvas *canvas)
{
    if (!canvas->is_export)
        qtl_canvas_upright(canvas, &plot->frame, qtl_view(plot->document)->cursor_s,
                           QTL_PEN(QTL_COLOR_SELECTION, 1));
}

void qtl_timeline_draw_phases(const QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlFrame *frame = &plot->frame;
    const GArray *phases = qtl_document_analysis(plot->document)->recording->phases;
    const double bottom = frame->area.y + frame->area.height;
    for (guint i = 0; i < phases->len; i++) {
        const QtlPhase *phase = &g_array_index(phases, QtlPhase, i);
        const double left = qtl_frame_to_x(frame, fmax(phase->span.from_s, frame->x.low));
        const double right = qtl_frame_to_x(frame, fmin(phase->span.to_s, frame->x.high));
        if (!(right > left + 2))
            continue;
        const QtlRect band = {left, bottom - 15, right - left - 1, 15};
        qtl_canvas_fill(canvas, band, QTL_COLOR_MUTED, i % 2 == 0 ? 0.14 : 0.24);
        qtl_canvas_clip(canvas, band);
        qtl_canvas_text(canvas, left + 3, bottom - 8, phase->name, QTL_COLOR_INK, QTL_TEXT_PLAIN);
        qtl_canvas_unclip(canvas);
    }
}

void qtl_timeline_click(QtlPlot *plot, double x, double y)
{
    const double time_s = qtl_frame_from_x(&plot->frame, x);
    qtl_view_point_at(plot->document, time_s);
    qtl_view_go_to(plot->document, time_s);
}

void qtl_timeline_select_stretch(QtlPlot *plot, QtlRect band)
{
    const QtlLimits limits = plot->frame.x;
    const QtlSpan stretch = {
        fmax(qtl_frame_from_x(&plot->frame, band.x), limits.low),
        fmin(qtl_frame_from_x(&plot->frame, band.x + band.width), limits.high)};
    qtl_view_select(plot->document, stretch.to_s > stretch.from_s ? stretch : QTL_SPAN_NONE, NULL);
}

char *qtl_timeline_hover(QtlPlot *plot, double x, double y)
{
    if (isnan(x))
        return NULL;
    const double time_s = qtl_frame_from_x(&plot->frame, x);
    const QtlBeat *beat = qtl_beat_around(plot->document, time_s);
    return beat != NULL ? qtl_beat_describe(beat)
                        : g_strdup_printf("%s\n%s", qtl_format_time(time_s, 0).text, _("No beat"));
}
