/* The loop round the heart's true curve, with nothing of the analysis on it. */
#include "plot/learn/exhibits.h"
#include "plot/plots.h"

#define CURVE_POINTS 48
#define PATH_STEP 12 /* samples averaged into one point of the path */
/* A step crosses the plot between two beats, which no average may blur. */
#define LARGEST_SMOOTHED_CHANGE_S 0.1

static void draw_true_curve(const QtlPlot *plot, const QtlCanvas *canvas, const QtlCurve *curve)
{
    const QtlLimits rr_s = plot->frame.x;
    double qt_s[CURVE_POINTS];
    const QtlTrace trace = {.start = rr_s.low,
                            .rate = (CURVE_POINTS - 1) / (rr_s.high - rr_s.low),
                            .n_samples = CURVE_POINTS,
                            .values = qt_s};
    for (int i = 0; i < CURVE_POINTS; i++)
        qt_s[i] = qtl_curve_qt_s(curve, trace.start + i / trace.rate);
    qtl_trace_draw(canvas, &plot->frame, &trace, QTL_PEN(QTL_COLOR_INSTANTANEOUS, QTL_FINE_LINE));
}

static void draw_path(const QtlPlot *plot, const QtlCanvas *canvas, QtlRange range, QtlColor color)
{
    const QtlSeries *series = qtl_document_result(plot->document)->series;
    g_autofree QtlPoint *points = g_new(QtlPoint, qtl_range_length(range) + 1);
    size_t count = 0;
    for (size_t first = range.first, end = 0; first < range.end; first = end) {
        QtlPoint sum = {0, 0};
        for (end = first; end < MIN(first + PATH_STEP, range.end) &&
                          fabs(series->rr_s[end] - series->rr_s[first]) < LARGEST_SMOOTHED_CHANGE_S;
             end++)
            sum = (QtlPoint){sum.x + series->rr_s[end], sum.y + series->qt_s[end]};
        points[count++] = (QtlPoint){sum.x / (double)(end - first), sum.y / (double)(end - first)};
    }
    qtl_polyline_draw(canvas, &plot->frame, points, count, QTL_PEN(color, QTL_BOLD_LINE));
}

static void draw(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlBench *bench = qtl_bench(plot->document);
    const QtlSeries *series = qtl_document_result(plot->document)->series;
    QtlFrame *frame = &plot->frame;
    *frame = (QtlFrame){qtl_axes_area(canvas, true),
                        qtl_limits_pad(qtl_exhibit_rr_limits(bench), 0.06, 0.1),
                        qtl_exhibit_qt_limits(bench)};
    qtl_axes_title(canvas, _("QT (ms) against RR"));
    qtl_axes_draw_y(canvas, frame, QTL_AXIS_MS);
    qtl_axes_draw_x(canvas, frame, (QtlAxis){.scale = 1000, .label = _("RR (ms)")});

    const size_t peak = qtl_series_index(series, bench->course.peak_s);
    qtl_canvas_clip(canvas, frame->area);
    draw_path(plot, canvas, (QtlRange){0, peak + 1}, QTL_COLOR_EXERCISE);
    draw_path(plot, canvas, (QtlRange){peak - MIN(peak, PATH_STEP), series->n_samples},
              QTL_COLOR_RECOVERY);
    draw_true_curve(plot, canvas, &bench->curve);

    /* The corner under the loop is always empty. */
    const double right = frame->area.x + frame->area.width - 6;
    const double bottom = frame->area.y + frame->area.height;
    const QtlTextStyle style = QTL_TEXT_RIGHT | QTL_TEXT_BOLD;
    qtl_canvas_text(canvas, right, bottom - 42, _("exercise"), QTL_COLOR_EXERCISE, style);
    qtl_canvas_text(canvas, right, bottom - 27, _("steady curve"), QTL_COLOR_INSTANTANEOUS, style);
    qtl_canvas_text(canvas, right, bottom - 12, _("recovery"), QTL_COLOR_RECOVERY, style);
    qtl_canvas_unclip(canvas);
    qtl_exhibit_draw_traveller(plot, canvas);
}

static char *describe(QtlPlot *plot)
{
    const double area_ms2 = qtl_document_result(plot->document)->estimate->loop_area_ms2;
    return g_strdup_printf(_("The loop's area is %s."),
                           qtl_format_quantity(area_ms2, 0, "ms²").text);
}

const QtlPlotClass qtl_true_curve_plot = {
    .name = "curve",
    .title = N_("QT against RR"),
    .redraw_on = QTL_CHANGE_RESULT | QTL_CHANGE_CURSOR,
    .draw = draw,
    .click = qtl_loop_plot_click,
    .describe = describe,
};
