/* One lead over TL1 of PCA and of πCA: a few seconds of each, and all its T ends on one beat. */
#include "plot/learn/exhibits.h"

#define STRIP ((QtlLimits){10.2, 12.9})
#define STRIP_SHARE 0.6
#define BEAT ((QtlLimits){0.06, 0.42})
#define N_OVERLAID 10
#define HEADING_HEIGHT 24.0
#define TICK_HEIGHT 9.0

static QtlText lane_title(const QtlLeadDemo *demo, QtlDemoLaneId id)
{
    if (id == QTL_DEMO_ONE_LEAD)
        return qtl_text(_("Lead %s"), demo->lanes[id].lead->name);
    return qtl_text(_("TL1 of %s"), id == QTL_DEMO_PCA ? "PCA" : "πCA");
}

static QtlText scatter_text(const QtlDemoLane *lane)
{
    return qtl_text(_("T ends scatter by ±%s"), qtl_format_ms(lane->scatter_s, 0).text);
}

/* Each lane is scaled by its own T wave, so that what is compared is noise against signal. */
static QtlLimits amplitude_limits(const QtlLead *lead, const QtlBeats *truth)
{
    const QtlTrace trace = qtl_lead_trace(lead, 0);
    double mean = 0;
    double square = 0;
    for (size_t i = 0; i < truth->len; i++) {
        const double peak = qtl_trace_value(&trace, qtl_beats_at(truth, i)->t_peak_s);
        mean += peak / truth->len;
        square += peak * peak / truth->len;
    }
    const double spread = sqrt(fmax(0, square - mean * mean));
    return qtl_limits_pad((QtlLimits){fmin(mean, 0) - 2 * spread, fmax(mean, 0) + 2 * spread}, 0.45,
                          1e-3);
}

static void draw_strip(const QtlCanvas *canvas, const QtlFrame *frame, const QtlDemoLane *lane)
{
    const QtlTrace trace = qtl_lead_trace(lane->lead, 0);
    qtl_canvas_fill(canvas, frame->area, QTL_COLOR_PAPER, 1);
    qtl_trace_draw(canvas, frame, &trace, QTL_PEN(QTL_COLOR_INK, QTL_FINE_LINE));
    for (size_t i = 0; i < lane->beats->len; i++)
        qtl_canvas_upright(canvas, frame, qtl_beats_at(lane->beats, i)->t_end_s,
                           QTL_PEN(QTL_COLOR_QT, 2));
}

static void draw_overlay(const QtlCanvas *canvas, const QtlFrame *frame, const QtlDemoLane *lane)
{
    const double bottom = frame->area.y + frame->area.height;
    qtl_canvas_fill(canvas, frame->area, QTL_COLOR_PAPER, 1);
    for (size_t i = 0; i < lane->beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(lane->beats, i);
        const QtlTrace trace = qtl_lead_trace(lane->lead, -beat->time_s);
        if (i > 0 && i <= N_OVERLAID)
            qtl_trace_draw(canvas, frame, &trace, (QtlPen){QTL_COLOR_INK, 0.35, 1, QTL_LINE_SOLID});
        if (qtl_limits_contains(frame->x, beat->t_end_s - beat->time_s))
            qtl_canvas_vertical(canvas, qtl_frame_to_x(frame, beat->t_end_s - beat->time_s),
                                bottom - TICK_HEIGHT, bottom,
                                (QtlPen){QTL_COLOR_QT, 0.45, 2, QTL_LINE_SOLID});
    }
}

static void draw(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlLeadDemo *demo = qtl_bench_leads(plot->document);
    const double height = floor((canvas->height - QTL_MARGIN_BOTTOM) / QTL_N_DEMO_LANES);
    const double split = round(STRIP_SHARE * canvas->width);
    for (QtlDemoLaneId id = 0; id < QTL_N_DEMO_LANES; id++) {
        const QtlDemoLane *lane = &demo->lanes[id];
        const double top = id * height + HEADING_HEIGHT;
        const double inner = fmax(1, height - HEADING_HEIGHT);
        const QtlLimits amplitude = amplitude_limits(lane->lead, demo->truth);
        const QtlFrame strip = {{8, top, split - 20, inner}, STRIP, amplitude};
        const QtlFrame overlay = {
            {split, top, canvas->width - split - QTL_MARGIN_RIGHT, inner}, BEAT, amplitude};
        const double x = 22 + qtl_canvas_text(canvas, 8, top - 11, lane_title(demo, id).text,
                                              QTL_COLOR_INK, QTL_TEXT_BOLD);
        if (id != QTL_DEMO_ONE_LEAD && demo->electrode_uv > 0)
            qtl_canvas_text(canvas, x, top - 11,
                            qtl_text(_("V2's share: %.0f %%"), 100 * lane->loose_share).text,
                            QTL_COLOR_MUTED, QTL_TEXT_PLAIN);
        qtl_canvas_text(canvas, split, top - 11, scatter_text(lane).text, QTL_COLOR_QT,
                        QTL_TEXT_BOLD);
        draw_strip(canvas, &strip, lane);
        draw_overlay(canvas, &overlay, lane);
        if (id + 1 == QTL_N_DEMO_LANES) {
            qtl_axes_draw_x(canvas, &strip, (QtlAxis){.is_time = true, .no_grid = true});
            qtl_canvas_text(canvas, overlay.area.x + overlay.area.width / 2, top + inner + 11,
                            _("T waves laid over each other"), QTL_COLOR_MUTED, QTL_TEXT_CENTER);
        }
    }
}

static char *describe(QtlPlot *plot)
{
    const QtlLeadDemo *demo = qtl_bench_leads(plot->document);
    GString *text = g_string_new(NULL);
    for (QtlDemoLaneId id = 0; id < QTL_N_DEMO_LANES; id++)
        g_string_append_printf(text, "%s: %s. ", lane_title(demo, id).text,
                               scatter_text(&demo->lanes[id]).text);
    return g_string_free(text, FALSE);
}

const QtlPlotClass qtl_lead_demo_plot = {
    .name = "lead-demo",
    .title = N_("One lead against the transformed leads"),
    .redraw_on = QTL_CHANGE_DISPLAY,
    .draw = draw,
    .describe = describe,
};
