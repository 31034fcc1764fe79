/* Without beats, heart rate is unknown, and so is what QT was adapting to. Without QT alone nothing
 * is wrong, but there is less to go on. Either costs the verdict only where it takes much of the
 * session, or part of a stress test's one swing of heart rate. */
#include "core/beats/health/holes.h"

#include "core/beats/health/mishap.h"
#include "core/dsp/order.h"
#include "core/format.h"

#define ISLAND_S 10.0       /* [judgement] fewer seconds of beats do not end a hole */
#define GRAVE_SHARE 0.25    /* [judgement] of the series, for all holes together */
#define SWING_SHARE 0.15    /* [judgement] of the range of heart rate: below it is rest */
#define LOST_RAMP_SHARE 0.6 /* [judgement] */

typedef struct {
    QtlSpan span;
    double order; /* the longest first */
} Hole;

typedef enum { LACKS_BEATS, LACKS_QT } Lack;

/* What a reviewer excluded is no news. */
static bool fills_hole(const QtlResult *result, size_t index, Lack lack)
{
    const QtlBeat *beat = qtl_beats_at(result->beats, index);
    return lack == LACKS_BEATS || qtl_beat_has_usable_qt(beat) ||
           beat->status == QTL_BEAT_EXCLUDED || beat->status == QTL_BEAT_REJECTED;
}

static void add_hole(GArray *holes, QtlSpan span)
{
    Hole *last = holes->len > 0 ? &g_array_index(holes, Hole, holes->len - 1) : NULL;
    if (last != NULL && span.from_s - last->span.to_s < ISLAND_S)
        last->span.to_s = span.to_s;
    else
        g_array_append_vals(holes, &(Hole){span, 0}, 1);
}

static GArray *find_holes(const QtlResult *result, Lack lack)
{
    const QtlBeats *beats = result->beats;
    GArray *holes = g_array_new(FALSE, FALSE, sizeof(Hole));
    double last_s = qtl_beats_at(beats, 0)->time_s;
    for (size_t i = 1; i < beats->len; i++) {
        if (!fills_hole(result, i, lack) && i + 1 < beats->len)
            continue;
        const QtlSpan span = {last_s, qtl_beats_at(beats, i)->time_s};
        if (qtl_span_length_s(span) > ISLAND_S)
            add_hole(holes, span);
        last_s = span.to_s;
    }
    for (guint k = holes->len; k-- > 0;) {
        Hole *hole = &g_array_index(holes, Hole, k);
        hole->order = -qtl_span_length_s(hole->span);
        if (qtl_span_length_s(hole->span) < QTL_LONG_HOLE_S)
            g_array_remove_index(holes, k);
    }
    QTL_SORT_BY(Hole, order, holes->data, holes->len);
    return holes;
}

static double overlap_s(const GArray *holes, QtlSpan span)
{
    double sum_s = 0;
    for (size_t k = 0; k < holes->len; k++) {
        const QtlSpan hole = g_array_index(holes, Hole, k).span;
        sum_s += fmax(fmin(hole.to_s, span.to_s) - fmax(hole.from_s, span.from_s), 0);
    }
    return sum_s;
}

/* From where heart rate leaves rest to the peak, or from there to where it is back. */
static QtlSpan swing_of(const QtlResult *result, QtlRamp ramp)
{
    const QtlSeries *series = result->series;
    const size_t peak = qtl_series_index(series, result->estimate->peak_s);
    const QtlRange side =
        ramp == QTL_EXERCISE ? (QtlRange){0, peak + 1} : (QtlRange){peak, series->n_samples};
    const double rest_hz = 1 / qtl_samples_quantile(series->rr_s, side, 0.9);
    const double least_hz = rest_hz + SWING_SHARE * (1 / series->rr_s[peak] - rest_hz);
    size_t end = peak;
    while (end != (ramp == QTL_EXERCISE ? 0 : side.end - 1) &&
           (series->rr_is_filled[end] || 1 / series->rr_s[end] > least_hz))
        end = ramp == QTL_EXERCISE ? end - 1 : end + 1;
    return (QtlSpan){qtl_series_time_s(series, MIN(end, peak)),
                     qtl_series_time_s(series, MAX(end, peak))};
}

static QtlEffect effect_of_no_beats(const QtlResult *result, const GArray *holes)
{
    const QtlSpan all = qtl_series_span(result->series);
    const double share = overlap_s(holes, all) / qtl_span_length_s(all);
    QtlEffect effect =
        QTL_FAULT(share > GRAVE_SHARE ? QTL_GRADE_DOUBTFUL : QTL_GRADE_OK, QTL_LAGS_ALL);
    QtlLagSet lost = 0;
    for (QtlRamp ramp = 0; qtl_result_protocol(result)->has_ramps && ramp < QTL_N_RAMPS; ramp++) {
        const QtlSpan swing = swing_of(result, ramp);
        if (overlap_s(holes, swing) > 0)
            effect = QTL_FAULT(QTL_GRADE_DOUBTFUL, QTL_LAGS_ALL);
        if (overlap_s(holes, swing) > LOST_RAMP_SHARE * qtl_span_length_s(swing))
            lost |= qtl_lags_on_ramp(ramp);
    }
    return lost != 0 ? QTL_FAULT(QTL_GRADE_UNUSABLE, lost) : effect;
}

void qtl_report_no_beats(QtlVerdict *verdict, QtlSpan span, QtlEffect effect)
{
    qtl_verdict_report(
        verdict, "beats-lost", effect, span,
        _("No beats were found during %s (%.1f minutes), so heart rate is unknown there. "
          "The signal is missing, or the electrodes lost contact."),
        qtl_format_span(span).text, qtl_span_length_s(span) / 60);
}

static double astray_share(const QtlBeats *beats, QtlSpan span)
{
    const size_t first = qtl_beats_first_from(beats, span.from_s),
                 end = qtl_beats_first_from(beats, span.to_s);
    double n_astray = 0;
    for (size_t i = first; i < end; i++)
        n_astray += qtl_beats_at(beats, i)->status == QTL_BEAT_T_ASTRAY;
    return n_astray / (double)(end - first);
}

void qtl_check_holes(QtlVerdict *verdict, const QtlResult *result)
{
    g_autoptr(GArray) no_beats = find_holes(result, LACKS_BEATS);
    if (no_beats->len > 0) {
        const QtlEffect effect = effect_of_no_beats(result, no_beats);
        if (effect.grade != QTL_GRADE_OK)
            qtl_verdict_lower(verdict, QTL_LAGS_ALL, QTL_GRADE_DOUBTFUL);
        for (size_t k = 0; k < MIN(no_beats->len, QTL_MOST_LISTED); k++)
            qtl_report_no_beats(verdict, g_array_index(no_beats, Hole, k).span, effect);
    }
    if (!result->series->has_qt)
        return;

    g_autoptr(GArray) no_qt = find_holes(result, LACKS_QT);
    const QtlSpan all = qtl_series_span(result->series);
    const bool is_grave =
        overlap_s(no_qt, all) - overlap_s(no_beats, all) > GRAVE_SHARE * qtl_span_length_s(all);
    for (size_t k = 0, n_listed = 0; k < no_qt->len && n_listed < QTL_MOST_LISTED; k++) {
        const QtlSpan span = g_array_index(no_qt, Hole, k).span;
        if (qtl_span_length_s(span) - overlap_s(no_beats, span) < QTL_LONG_HOLE_S)
            continue;
        qtl_verdict_add(
            verdict, "qt-withheld", is_grave ? QTL_GRADE_DOUBTFUL : QTL_GRADE_OK, span,
            astray_share(result->beats, span) > GRAVE_SHARE
                ? _("The T end left its wave during %s (%.1f minutes), so QT is withheld "
                    "there. The lags rest on the other minutes.")
                : _("No QT could be measured during %s (%.1f minutes). The lags rest on the "
                    "other minutes."),
            qtl_format_span(span).text, qtl_span_length_s(span) / 60);
        n_listed++;
    }
}
