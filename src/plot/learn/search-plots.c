/* Finding the recovery lag by hand: the instantaneous QT to slide, and the analysis's own cost
 * curve, uncovered as far as the student has slid. */
#include "plot/lag/timeline.h"
#include "plot/learn/exhibits.h"
#include "plot/plots.h"

#define RAMP QTL_RECOVERY
#define CONTEXT_S 50.0
#define GAP_SPACING 5.0
/* The minimum is named once the trace has passed it by this much on both sides. */
#define PASSED_S 4.0

static const QtlParameter *trial_knob(void)
{
    return qtl_knob_find("trial-lag");
}

static QtlTrace cost_trace(const QtlPlot *plot)
{
    return qtl_cost_trace(&qtl_document_result(plot->document)->estimate->costs[RAMP]);
}

static bool has_ramp(const QtlPlot *plot, const QtlCanvas *canvas)
{
    if (cost_trace(plot).n_samples < 2)
        qtl_canvas_message(canvas, plot->frame.area, _("There is no ramp to measure on."));
    return cost_trace(plot).n_samples >= 2;
}

static char *describe(QtlPlot *plot)
{
    const double lag_s = qtl_bench(plot->document)->scene.trial_lag_s;
    const QtlTrace costs = cost_trace(plot);
    return g_strdup_printf(_("Slid by %s: MSE %s"), qtl_format_quantity(lag_s, 0, "s").text,
                           qtl_format_quantity(qtl_trace_value(&costs, lag_s), 0, "ms²").text);
}

/* The gaps whose mean square is the cost. */
static void draw_gaps(const QtlFrame *frame, const QtlCanvas *canvas, QtlSpan span,
                      const QtlTrace *a, const QtlTrace *b)
{
    const double left = qtl_frame_to_x(frame, span.from_s);
    const int count = (int)((qtl_frame_to_x(frame, span.to_s) - left) / GAP_SPACING);
    qtl_canvas_clip(canvas, frame->area);
    for (int i = 0; i <= count; i++) {
        const double x = left + i * GAP_SPACING;
        const double from = qtl_frame_to_y(frame, qtl_trace_value(a, qtl_frame_from_x(frame, x)));
        const double to = qtl_frame_to_y(frame, qtl_trace_value(b, qtl_frame_from_x(frame, x)));
        if (isfinite(from + to))
            qtl_canvas_vertical(canvas, x, from, to, QTL_PEN(qtl_ramp_color(RAMP), 2));
    }
    qtl_canvas_unclip(canvas);
}

static void draw_slide(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlResult *result = qtl_document_result(plot->document);
    const double lag_s = qtl_bench(plot->document)->scene.trial_lag_s;
    const QtlSpan ramp = result->estimate->spans[qtl_ramp_span(RAMP)];
    QtlFrame *frame = &plot->frame;
    double x = qtl_axes_title(canvas, _("QT (ms)"));
    if (!has_ramp(plot, canvas))
        return;
    x = qtl_axes_legend(canvas, x, QTL_KEY_LINE, QTL_COLOR_QT, _("measured"));
    x = qtl_axes_legend(canvas, x, QTL_KEY_LINE, QTL_COLOR_INSTANTANEOUS, _("instantaneous"));
    qtl_axes_legend(canvas, x, QTL_KEY_LINE, qtl_ramp_color(RAMP), _("gaps"));
    frame->x = (QtlLimits){fmin(result->estimate->peak_s, ramp.from_s) - CONTEXT_S,
                           ramp.to_s + 2 * CONTEXT_S};
    const QtlTrace measured = qtl_series_trace(result->series, result->series->qt_s, 0);
    const QtlTrace slid = qtl_series_trace(result->series, result->estimate->instant_qt_s, lag_s);
    frame->y = qtl_limits_pad(qtl_trace_extent(&measured, frame->x), 0.12, 0.02);
    qtl_axes_draw_y(canvas, frame, QTL_AXIS_MS);
    qtl_axes_draw_x(canvas, frame, QTL_AXIS_TIME);

    qtl_plot_shade(plot, canvas, ramp, qtl_ramp_color(RAMP), 0.08);
    draw_gaps(frame, canvas, ramp, &measured, &slid);
    qtl_trace_draw(canvas, frame, &measured, QTL_PEN(QTL_COLOR_QT, 2));
    qtl_trace_draw(canvas, frame, &slid, QTL_PEN(QTL_COLOR_INSTANTANEOUS, 2));
    qtl_plot_add_handle(plot,
                        (QtlHandle){
                            .area = frame->area,
                            .value = lag_s,
                            .step = trial_knob()->step,
                            .color = QTL_COLOR_BACKGROUND,
                            .is_body = true,
                            .by_hand = lag_s != 0,
                            .label = qtl_text("τ %s", qtl_format_quantity(lag_s, 0, "s").text),
                        });
}

static void move(QtlPlot *plot, const QtlHandle *handle, double lag_s)
{
    qtl_bench_turn(plot->document, trial_knob(), isnan(lag_s) ? 0 : round(lag_s));
}

static void draw_least(const QtlPlot *plot, const QtlCanvas *canvas, QtlSpan tried_s)
{
    const QtlFrame *frame = &plot->frame;
    const QtlCostCurve *curve = &qtl_document_result(plot->document)->estimate->costs[RAMP];
    if (!(curve->lag_s >= tried_s.from_s + PASSED_S && curve->lag_s <= tried_s.to_s - PASSED_S))
        return;
    const double x = qtl_frame_to_x(frame, curve->lag_s);
    qtl_canvas_vertical(canvas, x, frame->area.y + 18, qtl_frame_to_y(frame, curve->least_cost),
                        (QtlPen){qtl_ramp_color(RAMP), 1, 1, QTL_LINE_DOTTED});
    qtl_canvas_text(canvas, x, frame->area.y + 9,
                    qtl_text(_("least at %s"), qtl_format_quantity(curve->lag_s, 0, "s").text).text,
                    qtl_ramp_color(RAMP), QTL_TEXT_CENTER | QTL_TEXT_BOLD | QTL_TEXT_HALO);
}

static void draw_traced_cost(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlBench *bench = qtl_bench(plot->document);
    QtlFrame *frame = &plot->frame;
    frame->area = qtl_axes_area(canvas, true);
    const double x = qtl_axes_title(canvas, _("Mean squared gap, MSE (ms²)"));
    if (!has_ramp(plot, canvas))
        return;
    g_autofree char *now = describe(plot);
    qtl_axes_note(canvas, x, now);
    const QtlTrace costs = cost_trace(plot);
    frame->x = (QtlLimits){trial_knob()->minimum, trial_knob()->maximum};
    const double most = fmax(qtl_trace_extent(&costs, frame->x).high, 1);
    frame->y = (QtlLimits){-0.05 * most, 1.05 * most};
    qtl_axes_draw_y(canvas, frame, (QtlAxis){0});
    qtl_axes_draw_x(canvas, frame, (QtlAxis){.label = "τ (s)"});

    const QtlRange tried =
        qtl_range_on_grid(costs.start, costs.rate, costs.n_samples, bench->tried_lags_s);
    const QtlTrace traced = {costs.start + (double)tried.first / costs.rate, costs.rate,
                             qtl_range_length(tried), .values = costs.values + tried.first};
    qtl_trace_draw(canvas, frame, &traced, QTL_PEN(qtl_ramp_color(RAMP), QTL_BOLD_LINE));
    draw_least(plot, canvas, bench->tried_lags_s);
    const double lag_s = bench->scene.trial_lag_s;
    qtl_exhibit_draw_point(plot, canvas, lag_s, qtl_trace_value(&costs, lag_s));
    qtl_plot_add_handle(
        plot, (QtlHandle){
                  .area = {qtl_frame_to_x(frame, lag_s) - 8, frame->area.y, 16, frame->area.height},
                  .value = lag_s,
                  .step = trial_knob()->step,
                  .color = QTL_COLOR_SELECTION,
                  .by_hand = lag_s != 0,
                  .label = qtl_text("%s", now),
              });
}

#define SEARCH_PLOT                                                                                \
    .redraw_on = QTL_CHANGE_RESULT | QTL_CHANGE_TRIAL_LAG, .move = move, .describe = describe

const QtlPlotClass qtl_slide_plot = {
    .name = "slide", .title = N_("Instantaneous QT to slide"), .draw = draw_slide, SEARCH_PLOT};
const QtlPlotClass qtl_traced_cost_plot = {.name = "traced-cost",
                                           .title = N_("Mean squared gap, MSE (ms²)"),
                                           .draw = draw_traced_cost,
                                           SEARCH_PLOT};
