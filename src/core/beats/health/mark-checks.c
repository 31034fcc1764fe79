#include "core/beats/health/mark-checks.h"

#include "core/beats/health/holes.h"
#include "core/beats/health/jump-check.h"
#include "core/beats/health/mishap.h"
#include "core/format.h"

/* Fridericia's QTc, and heart rate, over the slowest quarter of the test. */
#define SLOW_QUANTILE 0.75  /* [judgement] */
#define LEAST_QTC_S 0.29    /* [physiology] shorter even than most with short-QT syndrome */
#define GREATEST_QTC_S 0.56 /* [physiology] */
#define LEAST_BPM 35.0      /* [physiology] */
#define GREATEST_BPM 220.0  /* [physiology] at the peak */
#define SLOW_BPM 46.0       /* [physiology] either of these two occurs, but seldom both */
#define LONG_QTC_S 0.48     /* [physiology] */
#define USUAL_QTC_S 0.40    /* [physiology] */

#define LEAST_SIDE_S 20.0  /* [judgement] of QT, for a change to part two stretches */
#define ECTOPIC_SHARE 0.10 /* [judgement] each costs its two neighbours too */
#define BURST_S 60.0       /* [judgement] */
#define BURST_SHARE 0.3    /* [judgement] which leaves no beat with two normal neighbours */
#define FEWEST_IN_BURST 15 /* [judgement] */

/* Whether a span has measured QT on both sides, which an exclusion or a crop may have ended. */
static bool lies_among_qt(const QtlSeries *series, QtlSpan span)
{
    const QtlSpan all = qtl_series_span(series);
    const QtlSpan sides[] = {{all.from_s, span.from_s}, {span.to_s, all.to_s}};
    for (size_t k = 0; k < G_N_ELEMENTS(sides); k++)
        if (qtl_series_qt_coverage(series, sides[k]) * qtl_span_length_s(sides[k]) < LEAST_SIDE_S)
            return false;
    return true;
}

static void report_change(QtlVerdict *verdict, const QtlMishap *change)
{
    const QtlText when = qtl_format_time(qtl_span_middle_s(change->span), 0);
    if (change->is_grave)
        qtl_verdict_add(verdict, "signal-change", QTL_GRADE_DOUBTFUL, change->span,
                        _("At %s the beats change shape at once in every lead, as when a filter is "
                          "switched. A lag measured across that can be far out. Exclude the side "
                          "that was not recorded as intended."),
                        when.text);
    else
        qtl_verdict_add(verdict, "signal-change", QTL_GRADE_DOUBTFUL, change->span,
                        _("At %s the beats change shape at once in %s, as when electrodes are "
                          "swapped or moved. A lag measured across that can be far out. Switch "
                          "those leads off, or exclude one side."),
                        when.text, change->lead_names);
}

static void report_mishap(QtlVerdict *verdict, const QtlSeries *series, const QtlMishap *mishap)
{
    const QtlText when = qtl_format_span(mishap->span);
    switch (mishap->kind) {
    case QTL_MISHAP_MAINS:
        qtl_verdict_add(verdict, "mains", QTL_GRADE_OK, mishap->span,
                        _("Mains hum at %.1f Hz was found in %s, and subtracted."), mishap->size,
                        mishap->lead_names);
        break;
    case QTL_MISHAP_PACING:
        qtl_verdict_add(verdict, "pacing", QTL_GRADE_OK, mishap->span,
                        _("Pacing spikes were found in %s. Where the ventricles are paced, QT is "
                          "not comparable with that of a conducted beat."),
                        mishap->lead_names);
        break;
    case QTL_MISHAP_BAD_LEAD:
        qtl_verdict_add(
            verdict, "bad-lead", QTL_GRADE_OK, mishap->span,
            mishap->is_grave
                ? _("Lead %s is lost or drowned in noise during %s. The whole test is "
                    "measured without it, so that QT has no step.")
                : _("Lead %s is lost or drowned in noise during %s. The other leads carry "
                    "QT across."),
            mishap->lead_names, when.text);
        break;
    case QTL_MISHAP_CHANGE:
        if (lies_among_qt(series, mishap->span))
            report_change(verdict, mishap);
        break;
    case QTL_MISHAP_NO_BEATS:
        qtl_report_no_beats(verdict, mishap->span, QTL_FAULT(QTL_GRADE_OK, 0));
        break;
    case QTL_MISHAP_LEADS_PART:
        if (qtl_series_qt_coverage(series, mishap->span) > 0)
            qtl_verdict_add(verdict, "leads-disagree",
                            mishap->is_grave ? QTL_GRADE_DOUBTFUL : QTL_GRADE_OK, mishap->span,
                            _("During %s, QT from %s alone moves %+.0f ms away from the QT in use. "
                              "Compare them under QT by Lead, on the Review page."),
                            when.text, mishap->lead_names, 1000 * mishap->size);
        break;
    }
}

static const QtlMishap *longest_like(const GArray *mishaps, const QtlMishap *mishap)
{
    for (size_t i = 0; i < mishaps->len; i++) {
        const QtlMishap *other = qtl_mishaps_at(mishaps, i);
        if (other->kind == mishap->kind && other->leads == mishap->leads &&
            qtl_span_length_s(other->span) > qtl_span_length_s(mishap->span))
            mishap = other;
    }
    return mishap;
}

/* A bad lead is named once, for its longest failure; its lane shows them all. */
static void check_mishaps(QtlVerdict *verdict, const QtlResult *result)
{
    int n_changes = 0;
    QtlLeadSet named = 0;
    for (size_t i = 0; result->mishaps != NULL && i < result->mishaps->len; i++) {
        const QtlMishap *mishap = qtl_mishaps_at(result->mishaps, i);
        if (mishap->kind == QTL_MISHAP_CHANGE && n_changes++ >= QTL_MOST_LISTED)
            continue;
        if (mishap->kind == QTL_MISHAP_BAD_LEAD) {
            if ((named & mishap->leads) != 0)
                continue;
            named |= mishap->leads;
            mishap = longest_like(result->mishaps, mishap);
        }
        report_mishap(verdict, result->series, mishap);
    }
}

/* A wrong sampling rate stretches every interval alike, and so QTc by that factor to the 2/3. */
static void check_intervals(QtlVerdict *verdict, const QtlSeries *series)
{
    const QtlRange all = {0, series->n_samples};
    const double rr_s = qtl_samples_quantile(series->rr_s, all, SLOW_QUANTILE);
    const double qt_s = qtl_samples_quantile(series->qt_s, all, SLOW_QUANTILE);
    const double qtc_s = qt_s / cbrt(rr_s);
    const double peak_bpm = 60 / series->rr_s[qtl_series_index(series, series->peak_s)];
    const double bpm = 60 / rr_s;
    const bool is_slow = qtc_s > GREATEST_QTC_S || (bpm < LEAST_BPM && !(qtc_s < USUAL_QTC_S)) ||
                         (bpm < SLOW_BPM && qtc_s > LONG_QTC_S);
    const bool is_fast = qtc_s < LEAST_QTC_S || peak_bpm > GREATEST_BPM;
    if (!is_slow && !is_fast)
        return;
    qtl_verdict_add(
        verdict, "implausible-intervals", QTL_GRADE_DOUBTFUL, qtl_series_span(series),
        is_slow ? _("A heart rate of %s with a QT of %s is too slow to be likely. Check "
                    "the sampling rate: if the true one is higher, the lags are too "
                    "long by the same factor.")
                : _("A heart rate of %s with a QT of %s is too fast to be likely. Check "
                    "the sampling rate: if the true one is lower, the lags are too "
                    "short by the same factor."),
        qtl_format_quantity(bpm, 0, _("bpm")).text, qtl_format_quantity(1000 * qt_s, 0, "ms").text);
}

typedef struct {
    QtlSpan span;
    double n_beats, n_ectopic;
} Ectopy;

static Ectopy count_ectopy(const QtlBeats *beats, QtlSpan span)
{
    Ectopy ectopy = {.span = QTL_SPAN_NONE};
    for (size_t i = qtl_beats_first_from(beats, span.from_s);
         i < beats->len && qtl_beats_at(beats, i)->time_s <= span.to_s; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        ectopy.n_beats += beat->status != QTL_BEAT_EXCLUDED;
        if (beat->status == QTL_BEAT_ECTOPIC) {
            ectopy.n_ectopic++;
            ectopy.span = (QtlSpan){fmin(ectopy.span.from_s, beat->time_s), beat->time_s};
        }
    }
    return ectopy;
}

/* A stress test can ill spare one minute of bigeminy, however clean the rest is. */
static Ectopy find_burst(const QtlBeats *beats, QtlSpan all)
{
    Ectopy worst = {.n_beats = 1};
    for (int k = 0; all.from_s + 0.5 * BURST_S * k < all.to_s; k++) {
        const double from_s = all.from_s + 0.5 * BURST_S * k;
        const Ectopy burst = count_ectopy(beats, (QtlSpan){from_s, from_s + BURST_S});
        if (burst.n_ectopic > fmax(worst.n_ectopic, BURST_SHARE * burst.n_beats))
            worst = burst;
    }
    return worst.n_ectopic >= FEWEST_IN_BURST ? worst : (Ectopy){.n_beats = 1};
}

static void check_ectopy(QtlVerdict *verdict, const QtlResult *result)
{
    const QtlSpan all = qtl_series_span(result->series);
    Ectopy ectopy = count_ectopy(result->beats, all);
    if (!(ectopy.n_ectopic > ECTOPIC_SHARE * ectopy.n_beats) &&
        qtl_result_protocol(result)->has_ramps)
        ectopy = find_burst(result->beats, all);
    if (ectopy.n_ectopic > ECTOPIC_SHARE * ectopy.n_beats)
        qtl_verdict_add(
            verdict, "frequent-ectopy", QTL_GRADE_DOUBTFUL, ectopy.span,
            _("During %s, %.0f of %.0f beats are early or of another shape. They and their "
              "neighbours are left out, but QT still adapts to them."),
            qtl_format_span(ectopy.span).text, ectopy.n_ectopic, ectopy.n_beats);
}

void qtl_check_marks(QtlVerdict *verdict, const QtlResult *result)
{
    const QtlSeries *series = result->series;
    const bool gives_a_lag =
        qtl_verdict_gives(verdict, QTL_LAG_OVERALL) || verdict->grade != QTL_GRADE_UNUSABLE;
    check_mishaps(verdict, result);
    if (series->n_samples == 0)
        return;
    check_intervals(verdict, series);
    check_ectopy(verdict, result);
    qtl_check_holes(verdict, result);
    if (gives_a_lag)
        qtl_check_jumps(verdict, result);
}
