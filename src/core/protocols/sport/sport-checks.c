#include "core/causes/settling.h"
#include "core/lag/checks.h"
#include "core/protocols/sport/sport.h"

#define AMPLE_EPISODES 3
#define LEAST_WINDOW_SPREAD_BPM 10.0
/* An episode is far steeper than a stress test's ramp, so it bears more error in the curve. */
#define UNSETTLED_QT_S 0.008

#define MEDIANS QTL_LAG_PAIR(QTL_LAG_PUBLISHED)

static QtlSpan longest_bad_stretch(const QtlSport *sport)
{
    QtlSpan longest = QTL_SPAN_NONE;
    QtlSpan stretch = QTL_SPAN_NONE;
    for (size_t i = 0; i < sport->n_minutes; i++) {
        const QtlSpan span = sport->minutes[i].snr.span;
        stretch = sport->minutes[i].is_good
                      ? QTL_SPAN_NONE
                      : (QtlSpan){fmin(stretch.from_s, span.from_s), span.to_s};
        if (qtl_span_length_s(stretch) > qtl_span_length_s(longest) || !qtl_span_is_set(longest))
            longest = stretch;
    }
    return longest;
}

static bool check_signal(QtlVerdict *verdict, const QtlSport *sport, const QtlSettings *settings)
{
    const double good_percent = 100 * sport->good_share;
    if (good_percent < settings->least_good_percent) {
        qtl_verdict_add(
            verdict, "poor-signal", QTL_GRADE_UNUSABLE, longest_bad_stretch(sport),
            sport->gate == QTL_GATE_SNR
                ? _("Only %.0f %% of the minutes pass the SNR gates, and %.0f %% are needed. Check "
                    "the strap's contact, or judge the minutes by their usable marks.")
                : _("Only %.0f %% of the minutes are clean enough to measure QT, and %.0f %% are "
                    "needed. The strap may have lost contact; crop the recording to its good "
                    "part."),
            good_percent, settings->least_good_percent);
        return false;
    }
    if (sport->gate == QTL_GATE_MARKS && 100 * sport->snr_share < settings->least_good_percent)
        qtl_verdict_add(verdict, "snr-gates", QTL_GRADE_OK, QTL_SPAN_NONE,
                        _("The published SNR gates would reject this recording: %.0f %% of its "
                          "minutes pass them, while %.0f %% have usable marks."),
                        100 * sport->snr_share, good_percent);
    return true;
}

static bool check_windows(QtlVerdict *verdict, const QtlSport *sport)
{
    double slowest_bpm = NAN;
    double fastest_bpm = NAN;
    for (size_t w = 0; w < QTL_N_SPORT_WINDOWS; w++) {
        slowest_bpm = fmin(slowest_bpm, sport->window_levels[w].heart_rate_bpm);
        fastest_bpm = fmax(fastest_bpm, sport->window_levels[w].heart_rate_bpm);
        if (qtl_span_is_set(sport->windows[w]) && isnan(sport->window_levels[w].qt_s))
            qtl_verdict_report(
                verdict, "missing-beats", QTL_FAULT(QTL_GRADE_DOUBTFUL, MEDIANS), sport->windows[w],
                _("Window %zu has no measured QT. Move it to cleaner beats."), w + 1);
    }
    if (fastest_bpm - slowest_bpm >= LEAST_WINDOW_SPREAD_BPM)
        return qtl_check_curve(verdict, &sport->curve, sport->windows[0]);
    qtl_verdict_report(
        verdict, "no-stationary-windows", QTL_FAULT(QTL_GRADE_UNUSABLE, MEDIANS), sport->windows[0],
        _("There are no stationary windows of different heart rate, which leaves the "
          "curve unknown. Place them by hand on the steadiest stretches."));
    return false;
}

/* The published test of a window looks at half a minute of RR, in which QT has no time to settle.
 */
static void check_settled(QtlVerdict *verdict, const QtlSport *sport, const QtlFit *fit)
{
    size_t worst = 0;
    double greatest_s = 0;
    for (size_t w = 0; w < QTL_N_SPORT_WINDOWS; w++) {
        const double unsettled_s = qtl_unsettled_qt_s(fit, sport->windows[w]);
        if (unsettled_s > greatest_s) {
            greatest_s = unsettled_s;
            worst = w;
        }
    }
    if (greatest_s > UNSETTLED_QT_S)
        qtl_verdict_report(verdict, "windows-not-settled", QTL_DOUBT(MEDIANS),
                           sport->windows[worst],
                           _("QT in W%zu is still %.0f ms from its settled value, which bends the "
                             "curve."),
                           worst + 1, 1000 * greatest_s);
}

static void check_median(QtlVerdict *verdict, const QtlSport *sport, const QtlFit *fit,
                         QtlRamp kind)
{
    const char *label = kind == QTL_EXERCISE ? _("Accelerations") : _("Decelerations");
    const QtlLagSet lag = QTL_LAG_BIT(QTL_LAG_PUBLISHED + kind);
    if (sport->n_measured[kind] == 0) {
        qtl_verdict_report(
            verdict, "no-episodes", QTL_FAULT(QTL_GRADE_UNUSABLE, lag), QTL_SPAN_NONE,
            _("%s: no episode gives a lag. The table of episodes says why; one can be "
              "added by hand."),
            label);
        return;
    }
    if (sport->lag_s[kind] < 0)
        qtl_verdict_report(verdict, "negative-lag", QTL_DOUBT(lag), QTL_SPAN_NONE,
                           _("%s: the median lag is negative, as if QT led heart rate."), label);
    const double apart_s = fabs(sport->lag_s[kind] - fit->lag_s[kind]);
    if (qtl_verdict_gives(verdict, QTL_LAG_WHOLE_TEST + kind) && apart_s > QTL_DISAGREEMENT_S)
        qtl_verdict_report(verdict, "estimates-disagree", QTL_DOUBT(lag), QTL_SPAN_NONE,
                           _("%s: the median and the whole-test fit are %.0f s apart."), label,
                           apart_s);
    if (sport->n_measured[kind] < AMPLE_EPISODES)
        qtl_verdict_report(
            verdict, "few-episodes", QTL_DOUBT(lag), QTL_SPAN_NONE,
            _("%s: the median rests on fewer than three episodes. Look at each one's "
              "cost curve."),
            label);
}

QtlVerdict *qtl_check_sport(const QtlSport *sport, const QtlSettings *settings, const QtlFit *fit)
{
    QtlVerdict *verdict = qtl_verdict_new();
    /* There is no peak correction here. */
    qtl_verdict_lower(verdict, QTL_LAG_PAIR(QTL_LAG_OTHER), QTL_GRADE_UNUSABLE);
    const bool has_signal = check_signal(verdict, sport, settings);
    if (qtl_check_series(verdict, fit->series) && has_signal) {
        qtl_check_fit(verdict, fit);
        if (check_windows(verdict, sport)) {
            if (qtl_verdict_gives(verdict, QTL_LAG_OVERALL))
                check_settled(verdict, sport, fit);
            for (QtlRamp kind = 0; kind < QTL_N_RAMPS; kind++)
                check_median(verdict, sport, fit, kind);
        }
    } else {
        qtl_verdict_lower(verdict, QTL_LAGS_ALL, QTL_GRADE_UNUSABLE);
    }
    qtl_verdict_conclude(verdict);
    return verdict;
}
