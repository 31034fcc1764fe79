#include "plot/ecg/preview-plot.h"

#define MOST_LANES 8
#define LONGEST_S 8.0
#define MOST_SAMPLES 2500.0

typedef struct {
    QtlPlot plot;
    QtlRecording *recording;
    guint64 ticked;
    double rate_hz;
    bool has_rate;
} PreviewPlot;

static void forget(QtlPlot *plot, QtlChange change)
{
    g_clear_pointer(&((PreviewPlot *)plot)->recording, qtl_recording_unref);
}

static QtlTrace trace_of(const PreviewPlot *self, guint index)
{
    const QtlLead *lead = qtl_recording_lead(self->recording, index);
    return (QtlTrace){.rate = isnan(self->rate_hz) ? lead->rate_hz : self->rate_hz,
                      .n_samples = lead->n_samples,
                      .samples = lead->samples};
}

/* The ticked channels come first, where there are too many to show them all. */
static guint64 channels_to_show(const PreviewPlot *self, int *count)
{
    guint64 shown = 0;
    for (guint64 wanted = 2; wanted-- > 0;) {
        for (guint i = 0; i < self->recording->leads->len && *count < MOST_LANES; i++) {
            if ((self->ticked >> i & 1) == wanted) {
                shown |= G_GUINT64_CONSTANT(1) << i;
                ++*count;
            }
        }
    }
    return shown;
}

static void draw(QtlPlot *plot, const QtlCanvas *canvas)
{
    const PreviewPlot *self = (const PreviewPlot *)plot;
    qtl_axes_title(canvas, _(plot->class->title));
    if (self->recording == NULL)
        return;
    QtlFrame *frame = &plot->frame;
    const QtlTrace first = trace_of(self, 0);
    frame->area = qtl_axes_wide_area(canvas, true);
    frame->x = (QtlLimits){0, fmin((double)MAX(first.n_samples, 1) / first.rate,
                                   self->has_rate ? LONGEST_S : MOST_SAMPLES)};
    qtl_axes_draw_x(canvas, frame,
                    (QtlAxis){.label = self->has_rate ? _("seconds") : _("samples")});

    int count = 0;
    const guint64 shown = channels_to_show(self, &count);
    QtlFrame lane = *frame;
    lane.area.height /= MAX(count, 1);
    for (guint i = 0; i < self->recording->leads->len; i++) {
        if (!(shown >> i & 1))
            continue;
        const QtlTrace trace = trace_of(self, i);
        const bool is_ticked = self->ticked >> i & 1;
        lane.y = qtl_limits_pad(qtl_trace_extent(&trace, lane.x), 0.08, 1e-9);
        qtl_trace_draw(canvas, &lane, &trace,
                       (QtlPen){QTL_COLOR_INK, is_ticked ? 1 : 0.3, 1.1, QTL_LINE_SOLID});
        qtl_canvas_text(canvas, lane.area.x + 4, lane.area.y + 9,
                        qtl_recording_lead(self->recording, i)->name,
                        is_ticked ? QTL_COLOR_RR : QTL_COLOR_MUTED, QTL_TEXT_HALO | QTL_TEXT_BOLD);
        lane.area.y += lane.area.height;
    }
}

void qtl_preview_plot_set(QtlPlot *plot, QtlRecording *recording, guint64 ticked, double rate_hz,
                          bool rates_are_known)
{
    PreviewPlot *self = (PreviewPlot *)plot;
    forget(plot, QTL_CHANGE_ALL);
    self->recording = qtl_recording_ref(recording);
    self->ticked = ticked;
    self->rate_hz = rate_hz;
    self->has_rate = rates_are_known || !isnan(rate_hz);
}

const QtlPlotClass qtl_preview_plot = {
    .name = "preview",
    .title = N_("Start of the file"),
    .size = sizeof(PreviewPlot),
    .draw = draw,
    .forget = forget,
};
