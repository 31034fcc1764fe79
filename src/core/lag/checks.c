#include "core/lag/checks.h"

#include <gsl/gsl_statistics_double.h>

#define LEAST_QT_COVERAGE 0.1
#define LEAST_RATE_CHANGE_BPM 15.0
#define AMPLE_RATE_CHANGE_BPM 30.0
#define RATE_SMOOTHING_S 20.0
/* Successive RR intervals this far apart, in the median, are not sinus rhythm. */
#define IRREGULAR_SHARE 0.12
#define POOR_CURVE_RMS_S 0.015
#define POOR_FIT_RMS_S 0.012
/* Of the variance of QT. Heart rate explains nine tenths or more in most real recordings. */
#define LEAST_EXPLAINED_SHARE (2.0 / 3)
#define LEVEL_S 10.0
/* QT this far from the fit, for a minute and a hundredth of the recording in all. */
#define FAR_OFF_S 0.040
#define FAR_OFF_FOR_S 60.0
#define FAR_OFF_SHARE 0.01
#define LEAST_FIT_RISE_S 0.003
#define GREATEST_FIT_MARGIN_S 90.0
#define LEAST_DATA_SHARE 0.5
#define NOTABLE_MARGIN_S 45.0

static double rate_change_bpm(const QtlSeries *series)
{
    g_autofree double *rr_s = qtl_series_smooth_rr_s(series, RATE_SMOOTHING_S);
    double least_s, greatest_s;
    gsl_stats_minmax(&least_s, &greatest_s, rr_s, 1, series->n_samples);
    return 60 / least_s - 60 / greatest_s;
}

static bool is_irregular(const QtlSeries *series)
{
    size_t n_pairs = 0;
    size_t n_uneven = 0;
    for (size_t i = 1; i < series->n_beats; i++) {
        const double change = fabs(series->beats[i].rr_s / series->beats[i - 1].rr_s - 1);
        n_pairs += isfinite(change) ? 1 : 0;
        n_uneven += change > IRREGULAR_SHARE ? 1 : 0;
    }
    return 2 * n_uneven > n_pairs;
}

static bool find_fatal_fault(QtlVerdict *verdict, const QtlSeries *series)
{
    const QtlSpan all = qtl_series_span(series);
    const double beats_s =
        series->n_beats == 0 ? 0
                             : series->beats[series->n_beats - 1].time_s - series->beats[0].time_s;
    if (series->n_beats == 0)
        qtl_verdict_add(verdict, "no-beats", QTL_GRADE_UNUSABLE, all,
                        _("No heartbeats were found. Check the leads and the sampling rate."));
    else if (series->n_samples == 0 && beats_s > QTL_SERIES_MAX_DURATION_S)
        qtl_verdict_add(verdict, "too-long", QTL_GRADE_UNUSABLE, all,
                        _("The beats span more than 48 hours. Check that times are in seconds, "
                          "or cut the test out of the recording."));
    else if (series->n_samples == 0)
        qtl_verdict_add(verdict, "too-few-beats", QTL_GRADE_UNUSABLE, all,
                        _("Too few beats have a normal RR interval, between 200 and 3000 ms. "
                          "Check the sampling rate, the units and the excluded spans."));
    else if (qtl_span_length_s(all) < QTL_SERIES_LEAST_DURATION_S)
        qtl_verdict_add(verdict, "too-short", QTL_GRADE_UNUSABLE, all,
                        _("The beats span only %.0f s. A lag needs minutes of rest, exercise and "
                          "recovery."),
                        qtl_span_length_s(all));
    else if (is_irregular(series))
        qtl_verdict_add(verdict, "irregular-rhythm", QTL_GRADE_UNUSABLE, all,
                        _("The rhythm is irregular from beat to beat, and every method here "
                          "assumes sinus rhythm. If the ECG is regular, correct its QRS marks."));
    else if (qtl_series_qt_coverage(series, all) < LEAST_QT_COVERAGE)
        qtl_verdict_add(verdict, "no-qt", QTL_GRADE_UNUSABLE, all,
                        _("Only %.0f %% of the beats have a usable QT. Try other leads or another "
                          "lead transform; in a beat table, check that QT is in ms."),
                        100 * qtl_series_qt_coverage(series, all));
    else if (rate_change_bpm(series) < LEAST_RATE_CHANGE_BPM)
        qtl_verdict_add(verdict, "little-rate-change", QTL_GRADE_UNUSABLE, all,
                        _("Heart rate changes by only %.0f bpm, so there is no ramp for QT to "
                          "follow. Use a recording with exercise."),
                        rate_change_bpm(series));
    else
        return false;
    return true;
}

bool qtl_check_series(QtlVerdict *verdict, const QtlSeries *series)
{
    if (find_fatal_fault(verdict, series)) {
        qtl_verdict_lower(verdict, QTL_LAGS_ALL, QTL_GRADE_UNUSABLE);
        return false;
    }
    const double change_bpm = rate_change_bpm(series);
    if (change_bpm < AMPLE_RATE_CHANGE_BPM)
        qtl_verdict_add(verdict, "little-rate-change", QTL_GRADE_DOUBTFUL, qtl_series_span(series),
                        _("Heart rate changes by only %.0f bpm, so a small error in QT makes a "
                          "large one in the lag. Use a test that raises it by 30 bpm or more."),
                        change_bpm);
    return true;
}

bool qtl_check_curve(QtlVerdict *verdict, const QtlCurve *curve, QtlSpan place)
{
    const QtlLagSet in_use = QTL_LAG_PAIR(QTL_LAG_PUBLISHED);
    if (isnan(curve->alpha))
        qtl_verdict_report(verdict, "no-curve", QTL_FAULT(QTL_GRADE_UNUSABLE, in_use), place,
                           _("No QT-RR curve can be fitted. Place the windows on stretches of "
                             "different heart rate."));
    else if (!qtl_curve_is_rising(curve))
        qtl_verdict_report(verdict, "wrong-sign", QTL_FAULT(QTL_GRADE_UNUSABLE, in_use), place,
                           _("By the curve through the windows, QT does not shorten as heart rate "
                             "rises, which a heart's does."));
    else if (curve->rms_s > POOR_CURVE_RMS_S)
        qtl_verdict_report(verdict, "poor-fit", QTL_DOUBT(QTL_LAGS_PUBLISHED), place,
                           _("The curve misses the windows' QT by %.0f ms RMS."),
                           1000 * curve->rms_s);
    return qtl_curve_is_rising(curve);
}

static bool is_rising(const QtlFit *fit)
{
    const QtlSeries *series = fit->series;
    const QtlRange all = {0, series->n_samples};
    return qtl_fit_steady_qt_s(fit, qtl_samples_quantile(series->rr_s, all, 0.95)) >
           LEAST_FIT_RISE_S +
               qtl_fit_steady_qt_s(fit, qtl_samples_quantile(series->rr_s, all, 0.05));
}

/* In levels of a few seconds, so that the scatter of single beats does not count. */
static double explained_share(const QtlFit *fit)
{
    const size_t length = qtl_samples_in(LEVEL_S);
    double count = 0, sum_s = 0, squares_s2 = 0, residual_squares_s2 = 0;
    for (size_t first = 0; first + length <= fit->series->n_samples; first += length) {
        const QtlRange range = {first, first + length};
        const double residual_s = qtl_samples_mean(fit->residual_s, range);
        if (isnan(residual_s))
            continue;
        const double qt_s = qtl_samples_mean(fit->series->qt_s, range);
        count++;
        sum_s += qt_s;
        squares_s2 += qt_s * qt_s;
        residual_squares_s2 += residual_s * residual_s;
    }
    return 1 - residual_squares_s2 / (squares_s2 - sum_s * sum_s / count);
}

/* In a long recording, minutes of wrong marks hardly raise the fit's RMS error. */
static void check_far_off(QtlVerdict *verdict, const QtlFit *fit)
{
    const QtlSeries *series = fit->series;
    const size_t minute = qtl_samples_in(FAR_OFF_FOR_S);
    size_t count = 0, recent = 0, most_recent = 0, worst_end = 0;
    for (size_t i = 0; i < series->n_samples; i++) {
        const bool is_off = fabs(fit->residual_s[i]) > FAR_OFF_S;
        count += is_off;
        recent += is_off;
        recent -= i >= minute && fabs(fit->residual_s[i - minute]) > FAR_OFF_S;
        if (recent > most_recent) {
            most_recent = recent;
            worst_end = i;
        }
    }
    if (count < minute || (double)count < FAR_OFF_SHARE * (double)series->n_samples)
        return;
    const QtlSpan worst = {qtl_series_time_s(series, worst_end - MIN(worst_end, minute)),
                           qtl_series_time_s(series, worst_end)};
    qtl_verdict_add(verdict, "qt-off-fit", QTL_GRADE_DOUBTFUL, worst,
                    _("For %.0f s in all, QT is over 40 ms from what heart rate explains. Correct "
                      "or exclude those T ends, starting with this minute."),
                    (double)count / QTL_SERIES_RATE_HZ);
}

/* A wide interval says enough by itself. Only one that leaves the lag open bears on the grade, as
 * does a lag that owes more to the fit's prior than to the recording. */
static void check_precision(QtlVerdict *verdict, const QtlFit *fit)
{
    const struct {
        QtlLagId id;
        double lag_s, margin_s;
    } lags[] = {
        {QTL_LAG_WHOLE_TEST + QTL_EXERCISE, fit->lag_s[QTL_EXERCISE], fit->margin_s[QTL_EXERCISE]},
        {QTL_LAG_WHOLE_TEST + QTL_RECOVERY, fit->lag_s[QTL_RECOVERY], fit->margin_s[QTL_RECOVERY]},
        {QTL_LAG_OVERALL, fit->overall_s, fit->overall_margin_s},
    };
    QtlLagSet open = 0;
    QtlLagSet lost = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(lags); i++) {
        if (!qtl_verdict_gives(verdict, lags[i].id))
            continue;
        if (!(lags[i].lag_s < QTL_FIT_LONGEST_LAG_S))
            lost |= QTL_LAG_BIT(lags[i].id);
        else if (!(lags[i].margin_s <= GREATEST_FIT_MARGIN_S) || fit->data_share < LEAST_DATA_SHARE)
            open |= QTL_LAG_BIT(lags[i].id);
    }
    const bool is_overall_open = (open | lost) & QTL_LAG_BIT(QTL_LAG_OVERALL);
    if ((open | lost) != 0)
        qtl_verdict_report(verdict, "whole-test-undetermined",
                           QTL_DOUBT(is_overall_open ? QTL_LAGS_ALL : open | lost), QTL_SPAN_NONE,
                           is_overall_open
                               ? _("QT does not follow heart rate closely enough for the "
                                   "whole-test fit to fix a lag.")
                               : _("The whole-test fit fixes one lag for the test, but not its "
                                   "split into τe and τr."));
    qtl_verdict_lower(verdict, lost, QTL_GRADE_UNUSABLE);
    if (!is_overall_open && fit->overall_margin_s > NOTABLE_MARGIN_S)
        qtl_verdict_add(verdict, "uncertain-lag", QTL_GRADE_OK, QTL_SPAN_NONE,
                        _("QT drifts enough for the overall lag to be %.0f s wrong. Quote it with "
                          "its interval."),
                        fit->overall_margin_s);
}

void qtl_check_fit(QtlVerdict *verdict, const QtlFit *fit)
{
    const QtlSpan all = qtl_series_span(fit->series);
    if (!is_rising(fit)) {
        qtl_verdict_add(verdict, "whole-test-undetermined", QTL_GRADE_DOUBTFUL, all,
                        _("Over the whole test QT does not shorten as heart rate rises, whatever "
                          "the lag. Check the T ends at high rates."));
        qtl_verdict_withhold(verdict, QTL_METHOD_WHOLE_TEST);
        return;
    }
    if (fit->rms_s > POOR_FIT_RMS_S)
        qtl_verdict_add(verdict, "whole-test-poor-fit", QTL_GRADE_DOUBTFUL, all,
                        _("The whole-test fit misses QT by %.0f ms RMS. Check the T ends where its "
                          "residual is large."),
                        1000 * fit->rms_s);
    else if (explained_share(fit) < LEAST_EXPLAINED_SHARE)
        qtl_verdict_add(verdict, "whole-test-poor-fit", QTL_GRADE_DOUBTFUL, all,
                        _("Heart rate explains only %.0f %% of how QT changes, whatever the lag. "
                          "Check the T ends where the fit's residual is large."),
                        100 * fmax(0, explained_share(fit)));
    check_far_off(verdict, fit);
    check_precision(verdict, fit);
}
