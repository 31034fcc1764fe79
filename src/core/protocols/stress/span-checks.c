#include "core/causes/settling.h"
#include "core/protocols/stress/stress-checks.h"

#define LEAST_RAMP_S 10.0
#define AMPLE_RAMP_S 30.0
#define LEAST_RAMP_CHANGE_BPM 5.0
#define RAMP_PART_S 30.0
#define AMPLE_COVERAGE 0.6
#define LEAST_COVERAGE 0.15
#define BRIDGE_REACH_S 90.0
/* How far from its steady value QT may be in W1 and W3; on a ramp 1 ms is up to 10 s of lag. */
#define UNSETTLED_QT_S 0.004
#define TYPICAL_LAG_S 40.0
#define STEADY_REACH_S 30.0
#define OFF_PEAK_SHARE 0.25 /* of the change of heart rate */
#define UNEXPLAINED_QT_S 0.020

/* Returns whether the span can be used at all. `lags` are those that rest on it. */
static bool check_span(const QtlStressCheck *check, QtlSpanId id, QtlLagSet lags)
{
    const QtlSpan span = check->estimate->spans[id];
    if (!qtl_span_is_set(span)) {
        qtl_verdict_report(check->verdict, "empty-span", QTL_FAULT(QTL_GRADE_UNUSABLE, lags), span,
                           _("%s is empty, reversed or outside the beats. Enter other times for it "
                             "in the settings."),
                           qtl_span_label(id));
        return false;
    }
    const double coverage = qtl_series_qt_coverage(check->series, span);
    /* T often merges with P at the peak, and the method then bridges W2 from either side. */
    const QtlSpan wider = {span.from_s - BRIDGE_REACH_S, span.to_s + BRIDGE_REACH_S};
    const bool is_usable =
        coverage >= LEAST_COVERAGE ||
        (id == QTL_SPAN_W2 && qtl_series_qt_coverage(check->series, wider) >= LEAST_COVERAGE);
    if (coverage < AMPLE_COVERAGE)
        qtl_verdict_report(
            check->verdict, "missing-beats",
            QTL_FAULT(is_usable ? QTL_GRADE_DOUBTFUL : QTL_GRADE_UNUSABLE, lags), span,
            _("%s has a usable QT in only %.0f %% of its beats. Correct their marks, "
              "or move it to cleaner beats."),
            qtl_span_label(id), 100 * coverage);
    return is_usable;
}

/* On a trend, QT trails its steady value by the lag times the steady value's slope. The lag is a
 * typical one and not the recording's, so that long lags are no more often in doubt. */
static void check_steady(const QtlStressCheck *check, QtlSpanId id)
{
    const QtlSpan window = check->estimate->spans[id];
    const QtlRange range = qtl_series_range(
        check->series, (QtlSpan){window.from_s - STEADY_REACH_S, window.to_s + STEADY_REACH_S});
    const double unsettled_s =
        TYPICAL_LAG_S * fabs(qtl_series_slope(check->estimate->instant_qt_s, range));
    if (unsettled_s > UNSETTLED_QT_S)
        qtl_verdict_report(check->verdict, id == QTL_SPAN_W1 ? "w1-not-steady" : "w3-not-steady",
                           QTL_FAULT(QTL_GRADE_DOUBTFUL, QTL_LAGS_PUBLISHED), window,
                           _("Heart rate is not steady in %s, so QT there may be %.0f ms from its "
                             "settled value."),
                           qtl_span_label(id), 1000 * unsettled_s);
}

static void check_w2_is_at_peak(const QtlStressCheck *check, double rest_bpm)
{
    const QtlEstimate *estimate = check->estimate;
    const double peak_bpm = qtl_rate_level_bpm(check->series, estimate->peak_s);
    const double below_bpm = peak_bpm - estimate->windows[QTL_SPAN_W2].heart_rate_bpm;
    if (below_bpm > OFF_PEAK_SHARE * (peak_bpm - rest_bpm))
        qtl_verdict_report(check->verdict, "w2-off-peak",
                           QTL_FAULT(QTL_GRADE_DOUBTFUL, QTL_LAGS_PUBLISHED),
                           estimate->spans[QTL_SPAN_W2],
                           _("Heart rate in W2 is %.0f bpm below the peak's, and QT is on the move "
                             "there. Make W2 short, and place it at the peak."),
                           below_bpm);
}

/* A curve through three windows bends to wrong marks in one of them, and may still fit well. */
static void check_qt_is_explained(const QtlStressCheck *check, QtlSpanId id)
{
    const QtlSpan window = check->estimate->spans[id];
    const double unexplained_s = qtl_unexplained_qt_s(check->fit, window);
    if (fabs(unexplained_s) > UNEXPLAINED_QT_S)
        qtl_verdict_add(check->verdict, "window-off-fit", QTL_GRADE_DOUBTFUL, window,
                        _("QT in %s is %+.0f ms from what heart rate gives in the rest of the "
                          "test. Check its T ends."),
                        qtl_span_label(id), 1000 * unexplained_s);
}

static bool check_windows(const QtlStressCheck *check)
{
    const QtlEstimate *estimate = check->estimate;
    bool usable = true;
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++)
        usable &= check_span(check, id, QTL_LAGS_PUBLISHED);
    if (!usable)
        return false;
    const double rest_bpm = fmin(estimate->windows[QTL_SPAN_W1].heart_rate_bpm,
                                 estimate->windows[QTL_SPAN_W3].heart_rate_bpm);
    if (estimate->windows[QTL_SPAN_W2].heart_rate_bpm - rest_bpm < QTL_LEAST_PHASE_CHANGE_BPM) {
        qtl_verdict_report(
            check->verdict, "windows-alike", QTL_FAULT(QTL_GRADE_UNUSABLE, QTL_LAGS_PUBLISHED),
            estimate->spans[QTL_SPAN_W2],
            _("Heart rate is hardly higher in W2 than in W1 and W3, which leaves the "
              "curve unknown. Place W2 at the peak and the others at rest."));
        return false;
    }
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++)
        check_qt_is_explained(check, id);
    if (qtl_check_curve(check->verdict, &estimate->curve, estimate->spans[QTL_SPAN_W2])) {
        check_steady(check, QTL_SPAN_W1);
        check_w2_is_at_peak(check, rest_bpm);
        check_steady(check, QTL_SPAN_W3);
    } else {
        qtl_verdict_lower(check->verdict, QTL_LAG_PAIR(QTL_LAG_OTHER), QTL_GRADE_DOUBTFUL);
    }
    return true;
}

/* How far heart rate goes the ramp's way, from one part of the span to a later one. The parts are
 * long enough for breathing to average out. The means of a straight ramp's outer parts are one part
 * short of its whole change. */
static double change_bpm(const QtlSeries *series, QtlSpan span, QtlRamp ramp)
{
    const QtlRange range = qtl_series_range(series, span);
    const size_t n_parts = CLAMP(qtl_range_length(range) / qtl_samples_in(RAMP_PART_S), 3, 5);
    const size_t length = qtl_range_length(range) / n_parts;
    const double sign = ramp == QTL_EXERCISE ? 1 : -1;
    double least_bpm = INFINITY;
    double greatest_change_bpm = 0;
    for (size_t part = 0; part < n_parts; part++) {
        const size_t first = range.first + part * length;
        const double bpm =
            sign * 60 / qtl_samples_mean(series->rr_s, (QtlRange){first, first + length});
        least_bpm = fmin(least_bpm, bpm);
        greatest_change_bpm = fmax(greatest_change_bpm, bpm - least_bpm);
    }
    return greatest_change_bpm * (double)n_parts / (double)(n_parts - 1);
}

static void check_ramp(const QtlStressCheck *check, QtlRamp ramp)
{
    const QtlEstimate *estimate = check->estimate;
    const QtlSpanId id = qtl_ramp_span(ramp);
    const QtlSpan span = estimate->spans[id];
    const char *label = qtl_span_label(id);
    const QtlLagSet lags = QTL_LAGS_PUBLISHED & qtl_lags_on_ramp(ramp);
    const QtlEffect fatal = QTL_FAULT(QTL_GRADE_UNUSABLE, lags);
    if (!check_span(check, id, lags))
        return;
    const double length_s = qtl_span_length_s(span);
    if (length_s < AMPLE_RAMP_S)
        qtl_verdict_report(check->verdict, "short-ramp",
                           length_s < LEAST_RAMP_S ? fatal : QTL_FAULT(QTL_GRADE_DOUBTFUL, lags),
                           span, _("%s lasts only %.0f s. Move its ends apart, or change γ."),
                           label, length_s);
    if (length_s < LEAST_RAMP_S)
        return;
    if (ramp == QTL_EXERCISE ? span.from_s >= estimate->peak_s : span.to_s <= estimate->peak_s)
        qtl_verdict_report(check->verdict, "ramp-misplaced", fatal, span,
                           _("%s lies on the wrong side of the peak. Move it, or the peak."),
                           label);
    else if (change_bpm(check->series, span, ramp) < LEAST_RAMP_CHANGE_BPM)
        qtl_verdict_report(
            check->verdict, "level-ramp", fatal, span,
            ramp == QTL_EXERCISE
                ? _("Heart rate rises by under 5 bpm over the exercise ramp, so there "
                    "is nothing for QT to lag behind. Move the ramp to where it rises.")
                : _("Heart rate falls by under 5 bpm over the recovery ramp, so there "
                    "is nothing for QT to lag behind. Move the ramp to where it falls."));
}

bool qtl_check_spans(const QtlStressCheck *check)
{
    if (!check_windows(check))
        return false;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        if (qtl_verdict_gives(check->verdict, QTL_LAG_OTHER + ramp))
            check_ramp(check, ramp);
    return true;
}
