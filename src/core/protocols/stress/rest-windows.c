#include "core/causes/settling.h"
#include "core/protocols/stress/stress.h"

#define WINDOW_S 40.0
#define STEP_S 5.0
/* A resting window lies this low in the heart rates of its side of the peak. */
#define REST_SHARE 0.25

static double mean_rate_bpm(const QtlSeries *series, QtlSpan span)
{
    return 60 / qtl_samples_mean(series->rr_s, qtl_series_range(series, span));
}

static QtlSpan candidate(QtlSpan side, int index)
{
    const double from_s = ceil(side.from_s) + STEP_S * index;
    return (QtlSpan){from_s, from_s + WINDOW_S};
}

static QtlSpan most_settled(const QtlFit *fit, QtlSpan side, double peak_bpm, double tolerance_s)
{
    double rest_bpm = INFINITY;
    for (int i = 0; candidate(side, i).to_s <= side.to_s; i++)
        rest_bpm = fmin(rest_bpm, mean_rate_bpm(fit->series, candidate(side, i)));
    QtlSpan best = QTL_SPAN_NONE;
    double least_s = tolerance_s;
    for (int i = 0; candidate(side, i).to_s <= side.to_s; i++) {
        const QtlSpan window = candidate(side, i);
        if (mean_rate_bpm(fit->series, window) > rest_bpm + REST_SHARE * (peak_bpm - rest_bpm))
            continue;
        const double error_s = qtl_window_error_s(fit, window);
        if (error_s < least_s) {
            least_s = error_s;
            best = window;
        }
    }
    return best;
}

bool qtl_settle_rest_windows(const QtlEstimate *estimate, const QtlFit *fit, double tolerance_s,
                             QtlPlacement *placement)
{
    const QtlSpan all = qtl_series_span(estimate->series);
    const double peak_bpm =
        mean_rate_bpm(estimate->series, qtl_span_around(estimate->peak_s, WINDOW_S));
    bool has_moved = false;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        const QtlSpanId id = ramp == QTL_EXERCISE ? QTL_SPAN_W1 : QTL_SPAN_W3;
        const QtlSpan side = ramp == QTL_EXERCISE ? (QtlSpan){all.from_s, estimate->peak_s}
                                                  : (QtlSpan){estimate->peak_s, all.to_s};
        if (qtl_window_error_s(fit, estimate->spans[id]) < tolerance_s)
            continue;
        const QtlSpan settled = most_settled(fit, side, peak_bpm, tolerance_s);
        if (qtl_span_is_set(settled)) {
            placement->spans[id] = settled;
            has_moved = true;
        }
    }
    return has_moved;
}
