#include "plot/learn/exhibits.h"

#include "plot/plots.h"

#define POINT_RADIUS 5.5
#define TAIL_S 40.0
#define TAIL_POINTS 14

static QtlPoint loop_point(const QtlSeries *series, double time_s)
{
    const size_t index = qtl_series_index(series, time_s);
    return (QtlPoint){series->rr_s[index], series->qt_s[index]};
}

void qtl_exhibit_draw_point(const QtlPlot *plot, const QtlCanvas *canvas, double x, double y)
{
    x = qtl_frame_to_x(&plot->frame, x);
    y = qtl_frame_to_y(&plot->frame, y);
    if (canvas->is_export || !qtl_rect_contains(plot->frame.area, x, y))
        return;
    qtl_canvas_disc(canvas, x, y, POINT_RADIUS + 1.5, QTL_COLOR_BACKGROUND, true);
    qtl_canvas_disc(canvas, x, y, POINT_RADIUS, QTL_COLOR_SELECTION, true);
}

void qtl_exhibit_draw_traveller(const QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlSeries *series = qtl_document_result(plot->document)->series;
    const double cursor_s = qtl_view(plot->document)->cursor_s;
    for (int i = 1; i < TAIL_POINTS && !canvas->is_export; i++) {
        const double nearness = (double)i / TAIL_POINTS;
        const QtlPoint point = loop_point(series, cursor_s - (1 - nearness) * TAIL_S);
        qtl_points_draw(
            canvas, &plot->frame, &point, 1,
            (QtlPen){QTL_COLOR_SELECTION, 0.6 * nearness, 2 + 7 * nearness, QTL_LINE_SOLID});
    }
    const QtlPoint now = loop_point(series, cursor_s);
    qtl_exhibit_draw_point(plot, canvas, now.x, now.y);
}

void qtl_exhibit_draw_bracket(const QtlCanvas *canvas, double left, double right, double y,
                              QtlColor color, const char *label, double label_dy)
{
    const QtlPen pen = QTL_PEN(color, 2);
    qtl_canvas_horizontal(canvas, y, left, right, pen);
    qtl_canvas_vertical(canvas, left, y - 4, y + 4, pen);
    qtl_canvas_vertical(canvas, right, y - 4, y + 4, pen);
    if (label != NULL)
        qtl_canvas_text(canvas, (left + right) / 2, y + label_dy, label, color,
                        QTL_TEXT_CENTER | QTL_TEXT_BOLD | QTL_TEXT_HALO);
}

QtlLimits qtl_exhibit_rr_limits(const QtlBench *bench)
{
    if (bench->scene.course == QTL_COURSE_DRAWN)
        return (QtlLimits){60 / QTL_DRAWN_MOST_BPM, 60 / QTL_DRAWN_LEAST_BPM};
    return (QtlLimits){60 / bench->scene.peak_bpm, 60 / bench->scene.rest_bpm};
}

QtlLimits qtl_exhibit_qt_limits(const QtlBench *bench)
{
    const QtlLimits rr_s = qtl_exhibit_rr_limits(bench);
    return qtl_limits_pad((QtlLimits){qtl_curve_qt_s(&bench->curve, rr_s.low),
                                      qtl_curve_qt_s(&bench->curve, rr_s.high)},
                          0.14, 0.04);
}

/* ---- The Analysis page's plots, with the travelling point on top */

static void draw_series(QtlPlot *plot, const QtlCanvas *canvas)
{
    const bool is_rr = g_str_equal(plot->class->name, qtl_rr_plot.name);
    (is_rr ? &qtl_rr_plot : &qtl_qt_plot)->draw(plot, canvas);
    const double cursor_s = qtl_view(plot->document)->cursor_s;
    const QtlPoint point = loop_point(qtl_document_result(plot->document)->series, cursor_s);
    qtl_exhibit_draw_point(plot, canvas, cursor_s, is_rr ? point.x : point.y);
}

static void draw_loop(QtlPlot *plot, const QtlCanvas *canvas)
{
    qtl_loop_plot.draw(plot, canvas);
    qtl_exhibit_draw_traveller(plot, canvas);
}

/* Beats on the bench cannot be edited, so there is no point in selecting them. */
static QtlPlotClass wrap(const QtlPlotClass *class, void (*draw)(QtlPlot *, const QtlCanvas *))
{
    QtlPlotClass wrapped = *class;
    wrapped.draw = draw;
    wrapped.select = NULL;
    return wrapped;
}

const QtlPlotClass *qtl_exhibit_class(QtlExhibit exhibit)
{
    static QtlPlotClass rr, qt, loop;
    static const QtlPlotClass *const classes[QTL_N_EXHIBITS] = {
        [QTL_EXHIBIT_HEART_RATE] = &qtl_heart_rate_plot,
        [QTL_EXHIBIT_RESPONSE] = &qtl_response_plot,
        [QTL_EXHIBIT_BAZETT] = &qtl_bazett_plot,
        [QTL_EXHIBIT_FRIDERICIA] = &qtl_fridericia_plot,
        [QTL_EXHIBIT_CURVE] = &qtl_true_curve_plot,
        [QTL_EXHIBIT_HEARTBEAT] = &qtl_heartbeat_plot,
        [QTL_EXHIBIT_SLIDE] = &qtl_slide_plot,
        [QTL_EXHIBIT_TRACED_COST] = &qtl_traced_cost_plot,
        [QTL_EXHIBIT_LAGS] = &qtl_bench_lags_plot,
        [QTL_EXHIBIT_LEAD_DEMO] = &qtl_lead_demo_plot,
        [QTL_EXHIBIT_GROUPS] = &qtl_groups_plot,
        [QTL_EXHIBIT_RR] = &rr,
        [QTL_EXHIBIT_QT] = &qt,
        [QTL_EXHIBIT_LOOP] = &loop,
        [QTL_EXHIBIT_EXERCISE_COST] = &qtl_exercise_cost_plot,
        [QTL_EXHIBIT_RECOVERY_COST] = &qtl_recovery_cost_plot,
    };
    if (rr.draw == NULL) {
        rr = wrap(&qtl_rr_plot, draw_series);
        qt = wrap(&qtl_qt_plot, draw_series);
        loop = wrap(&qtl_loop_plot, draw_loop);
    }
    return classes[exhibit];
}
