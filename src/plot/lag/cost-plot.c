/* The estimator's cost against the lag, for one ramp. */
#include "plot/lag/cost-plot.h"

#include "model/sport.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

static QtlTrace trace_of(const QtlCostCurve *curve)
{
    return (QtlTrace){.start = curve->first_lag_s,
                      .rate = QTL_SERIES_RATE_HZ,
                      .n_samples = curve->n_lags,
                      .values = curve->cost};
}

void qtl_cost_plot_draw(QtlPlot *plot, const QtlCanvas *canvas, const QtlCostPlot *cost)
{
    const QtlCostCurve *curve = cost->curve;
    QtlFrame *frame = &plot->frame;
    frame->area = qtl_axes_area(canvas, true);
    qtl_axes_note(
        canvas,
        qtl_axes_title(canvas, cost->number > 0 ? qtl_text("%s %d", cost->title, cost->number).text
                                                : cost->title) -
            6,
        qtl_text("%s (%s)", qtl_cost_name(cost->estimator), qtl_cost_unit(cost->estimator)).text);
    if (curve == NULL || curve->n_lags < 2) {
        qtl_canvas_message(canvas, (QtlRect){0, frame->area.y, canvas->width, frame->area.height},
                           cost->why_no_lag != NULL
                               ? cost->why_no_lag
                               : _("There is no curve or no ramp to measure on."));
        return;
    }
    const QtlTrace trace = trace_of(curve);
    frame->x = (QtlLimits){curve->first_lag_s, qtl_cost_curve_lag_s(curve, curve->n_lags - 1)};
    frame->y = (QtlLimits){0, fmax(1.08 * qtl_trace_extent(&trace, frame->x).high, 1e-6)};
    qtl_axes_draw_y(canvas, frame, (QtlAxis){0});
    qtl_axes_draw_x(canvas, frame, (QtlAxis){.label = "τ (s)"});
    qtl_plot_shade(plot, canvas, cost->interval_s, cost->color, 0.14);

    /* The curve is shown even where its minimum is no lag, since it tells why. */
    const bool has_lag = isfinite(cost->lag_s);
    qtl_trace_draw(canvas, frame, &trace, QTL_PEN(has_lag ? cost->color : QTL_COLOR_MUTED, 1.8));
    if (!has_lag) {
        qtl_canvas_fill(canvas, frame->area, QTL_COLOR_BACKGROUND, 0.75);
        qtl_canvas_message(canvas, frame->area,
                           cost->why_no_lag != NULL ? cost->why_no_lag : _("No lag can be given."));
        return;
    }
    const double x = qtl_frame_to_x(frame, curve->lag_s);
    const double y = qtl_frame_to_y(frame, curve->least_cost);
    const QtlText label =
        qtl_text("%s %s", cost->symbol, qtl_format_quantity(cost->lag_s, 1, "s").text);
    const double half_width = qtl_canvas_text_width(canvas, label.text, QTL_TEXT_BOLD) / 2 + 2;
    qtl_canvas_vertical(canvas, x, frame->area.y + 18, y,
                        (QtlPen){cost->color, 1, 1, QTL_LINE_DOTTED});
    qtl_canvas_disc(canvas, x, y, 3, cost->color, true);
    qtl_canvas_text(
        canvas,
        CLAMP(x, frame->area.x + half_width, frame->area.x + frame->area.width - half_width),
        frame->area.y + 9, label.text, cost->color,
        QTL_TEXT_CENTER | QTL_TEXT_BOLD | QTL_TEXT_HALO);
}

char *qtl_cost_plot_readout(const QtlCostPlot *cost, double lag_s)
{
    if (cost->curve == NULL || cost->curve->n_lags < 2 || isnan(lag_s))
        return NULL;
    const QtlTrace trace = trace_of(cost->curve);
    return g_strdup_printf(
        "τ %s\n%s %s", qtl_format_quantity(lag_s, 0, "s").text, qtl_cost_name(cost->estimator),
        qtl_format_quantity(qtl_trace_value(&trace, lag_s), 1, qtl_cost_unit(cost->estimator))
            .text);
}

/* Where there are episodes, each ramp's plot shows the nearest episode of its kind. */
static const QtlEpisode *episode_of(const QtlPlot *plot)
{
    return qtl_view_episode(plot->document, plot->class == &qtl_exercise_cost_plot   ? QTL_EXERCISE
                                            : plot->class == &qtl_recovery_cost_plot ? QTL_RECOVERY
                                                                                     : QTL_N_RAMPS);
}

static QtlRamp ramp_of(const QtlPlot *plot)
{
    const QtlEpisode *episode = episode_of(plot);
    return episode != NULL                          ? episode->kind
           : plot->class == &qtl_recovery_cost_plot ? QTL_RECOVERY
                                                    : QTL_EXERCISE;
}

static QtlCostPlot cost_of_ramp(const QtlPlot *plot)
{
    const QtlRamp ramp = ramp_of(plot);
    const QtlResult *result = qtl_document_result(plot->document);
    const QtlLags lags = qtl_result_lags(result, QTL_METHOD_PUBLISHED);
    QtlCostPlot cost = {
        .title = qtl_span_label(qtl_ramp_span(ramp)),
        .symbol = qtl_ramp_symbol(ramp),
        .color = qtl_ramp_color(ramp),
        .estimator = result->settings.estimator,
        .curve = &result->estimate->costs[ramp],
        .lag_s = lags.lag_s[ramp],
        .interval_s = lags.intervals.lag_s[ramp],
    };
    const QtlEpisode *episode = episode_of(plot);
    if (qtl_result_protocol(result)->has_episodes) {
        cost.title = _("Episode");
        cost.symbol = "τ";
        cost.interval_s = QTL_SPAN_NONE;
        cost.lag_s = NAN;
        cost.why_no_lag = _("There is no such episode.");
    }
    if (episode != NULL) {
        cost.number = (int)(episode - result->episodes) + 1;
        cost.curve = &episode->costs;
        cost.lag_s = qtl_result_episode_lag_s(result, episode);
        cost.why_no_lag =
            episode->state != QTL_EPISODE_MEASURED ? qtl_episode_state_label(episode->state) : NULL;
    }
    return cost;
}

static void draw(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlCostPlot cost = cost_of_ramp(plot);
    qtl_cost_plot_draw(plot, canvas, &cost);
    const QtlView *view = qtl_view(plot->document);
    const QtlTrace trace = trace_of(cost.curve);
    if (view->trial_ramp == ramp_of(plot) && !canvas->is_export)
        qtl_canvas_disc(canvas, qtl_frame_to_x(&plot->frame, view->trial_lag_s),
                        qtl_frame_to_y(&plot->frame, qtl_trace_value(&trace, view->trial_lag_s)), 4,
                        cost.color, false);
}

static char *hover(QtlPlot *plot, double x, double y)
{
    const QtlCostPlot cost = cost_of_ramp(plot);
    const double lag_s = cost.curve->n_lags < 2 ? NAN : round(qtl_frame_from_x(&plot->frame, x));
    qtl_view_set_trial_lag(plot->document, ramp_of(plot), lag_s);
    return qtl_cost_plot_readout(&cost, lag_s);
}

static char *describe(QtlPlot *plot)
{
    const QtlCostPlot cost = cost_of_ramp(plot);
    return isnan(cost.lag_s)
               ? g_strdup(_("No lag can be given."))
               : g_strdup_printf(_("%s is least at %s."), qtl_cost_name(cost.estimator),
                                 qtl_format_quantity(cost.lag_s, 1, "s").text);
}

#define COST_PLOT                                                                                  \
    .redraw_on =                                                                                   \
        QTL_CHANGE_RESULT | QTL_CHANGE_REFINED | QTL_CHANGE_TRIAL_LAG | QTL_CHANGE_CURSOR,         \
    .draw = draw, .hover = hover, .describe = describe

const QtlPlotClass qtl_exercise_cost_plot = {
    .name = "exercise-cost", .title = N_("Cost against lag in exercise"), COST_PLOT};
const QtlPlotClass qtl_recovery_cost_plot = {
    .name = "recovery-cost", .title = N_("Cost against lag in recovery"), COST_PLOT};
const QtlPlotClass qtl_episode_cost_plot = {
    .name = "episode-cost", .title = N_("Cost against lag in the chosen episode"), COST_PLOT};
