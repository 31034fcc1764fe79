#include "core/protocols/stress/stress-checks.h"

#define LEVEL_S 20.0
#define LEAST_PHASE_S 30.0
#define AMPLE_RECOVERY_S 240.0
#define LEAST_REST_S 60.0
/* A swing against the test's direction, as a share of the whole change of heart rate. */
#define SECOND_SWING_SHARE 0.4
#define SWING_SMOOTHING_S 30.0
/* A graded test spends a few minutes in the top quarter of its heart rates, and a run far more. */
#define PLATEAU_SHARE 0.25
#define PLATEAU_S 720.0
#define LEAST_PLATEAU_RISE_BPM 30.0

double qtl_rate_level_bpm(const QtlSeries *series, double time_s)
{
    const QtlSpan span =
        qtl_span_slide_into(qtl_span_around(time_s, LEVEL_S), qtl_series_span(series));
    return 60 / qtl_samples_median(series->rr_s, qtl_series_range(series, span));
}

/* Over one side of the peak: how far heart rate goes below the peak's, and its largest turn. */
typedef struct {
    double fall_bpm;
    double turn_bpm;
    QtlSpan turn;
} Side;

static Side survey_side(const QtlSeries *series, const double *smooth_rr_s, size_t peak, int step)
{
    Side side = {.turn = QTL_SPAN_NONE};
    size_t slowest = peak;
    for (size_t i = peak; i < series->n_samples; i += (size_t)step) {
        if (smooth_rr_s[i] > smooth_rr_s[slowest])
            slowest = i;
        const double turn_bpm = 60 / smooth_rr_s[i] - 60 / smooth_rr_s[slowest];
        if (turn_bpm > side.turn_bpm) {
            side.turn_bpm = turn_bpm;
            side.turn = (QtlSpan){qtl_series_time_s(series, MIN(i, slowest)),
                                  qtl_series_time_s(series, MAX(i, slowest))};
        }
    }
    side.fall_bpm = 60 / smooth_rr_s[peak] - 60 / smooth_rr_s[slowest];
    return side;
}

/* At rest, heart rate is near the lowest before the peak, and climbs far slower than later. */
static bool starts_at_rest(const QtlStressCheck *check, double rise_bpm)
{
    const QtlSeries *series = check->series;
    const double peak_s = check->estimate->peak_s;
    const double start_bpm = qtl_rate_level_bpm(series, series->start_s);
    if (qtl_rate_level_bpm(series, peak_s) - start_bpm < 0.5 * rise_bpm)
        return false;
    const QtlSpan opening = {series->start_s, series->start_s + LEAST_REST_S};
    const double opening_slope = qtl_series_slope(series->rr_s, qtl_series_range(series, opening));
    const double mean_slope = qtl_series_slope(
        series->rr_s, qtl_series_range(series, (QtlSpan){series->start_s, peak_s}));
    const QtlSpan longer = {series->start_s, series->start_s + 2 * LEAST_REST_S};
    return opening_slope > 0.7 * mean_slope ||
           qtl_series_slope(series->rr_s, qtl_series_range(series, longer)) > 0.7 * mean_slope;
}

static void check_phases(const QtlStressCheck *check, const Side *sides)
{
    QtlVerdict *verdict = check->verdict;
    const QtlSpan all = qtl_series_span(check->series);
    const QtlSpan before = {all.from_s, check->estimate->peak_s};
    const QtlSpan after = {check->estimate->peak_s, all.to_s};
    const bool has_exercise = qtl_span_length_s(before) >= LEAST_PHASE_S &&
                              sides[QTL_EXERCISE].fall_bpm >= QTL_LEAST_PHASE_CHANGE_BPM;
    const bool has_recovery = qtl_span_length_s(after) >= LEAST_PHASE_S &&
                              sides[QTL_RECOVERY].fall_bpm >= QTL_LEAST_PHASE_CHANGE_BPM;
    if (!has_exercise)
        qtl_verdict_report(verdict, "no-exercise",
                           QTL_FAULT(QTL_GRADE_UNUSABLE, qtl_lags_on_ramp(QTL_EXERCISE)), before,
                           _("Heart rate does not rise before the peak, so there is no exercise "
                             "lag. If the peak is misplaced, move it."));
    else if (!starts_at_rest(check, sides[QTL_EXERCISE].fall_bpm))
        qtl_verdict_report(verdict, "no-rest", QTL_FAULT(QTL_GRADE_DOUBTFUL, QTL_LAGS_PUBLISHED),
                           check->estimate->spans[QTL_SPAN_W1],
                           _("The recording has no rest before exercise, so QT has not settled in "
                             "W1. Prefer the whole-test fit, or a recording that starts at rest."));
    if (!has_recovery)
        qtl_verdict_report(verdict, "no-recovery",
                           QTL_FAULT(QTL_GRADE_UNUSABLE, qtl_lags_on_ramp(QTL_RECOVERY)), after,
                           _("Heart rate does not fall after the peak, so there is no recovery "
                             "lag. If the peak is misplaced, move it."));
    else if (qtl_span_length_s(after) < AMPLE_RECOVERY_S)
        qtl_verdict_report(verdict, "short-recovery",
                           QTL_FAULT(QTL_GRADE_DOUBTFUL, QTL_LAGS_PUBLISHED), after,
                           _("The recording ends %.0f s after the peak, before QT can settle. "
                             "Prefer the whole-test fit, or record at least 4 minutes of "
                             "recovery."),
                           qtl_span_length_s(after));
    /* On one ramp alone, a lag cannot be told from a curve of another shape. */
    if (!has_exercise || !has_recovery)
        qtl_verdict_lower(verdict, QTL_LAGS_ALL, QTL_GRADE_DOUBTFUL);
}

static void check_plateau(const QtlStressCheck *check, const double *smooth_rr_s, double least_bpm)
{
    QtlSpan plateau = QTL_SPAN_NONE;
    double duration_s = 0;
    for (size_t i = 0; i < check->series->n_samples; i++) {
        if (smooth_rr_s[i] * least_bpm <= 60) {
            plateau.to_s = qtl_series_time_s(check->series, i);
            plateau.from_s = duration_s > 0 ? plateau.from_s : plateau.to_s;
            duration_s += 1 / QTL_SERIES_RATE_HZ;
        }
    }
    if (duration_s > PLATEAU_S)
        qtl_verdict_add(check->verdict, "not-one-ramp", QTL_GRADE_DOUBTFUL, plateau,
                        _("Heart rate does not make one ramp up and one down: it stays near its "
                          "top for %.0f minutes."),
                        duration_s / 60);
}

void qtl_check_course(const QtlStressCheck *check)
{
    const QtlSeries *series = check->series;
    g_autofree double *smooth_rr_s = qtl_series_smooth_rr_s(series, SWING_SMOOTHING_S);
    const size_t peak = qtl_series_index(series, check->estimate->peak_s);
    const Side sides[QTL_N_RAMPS] = {survey_side(series, smooth_rr_s, peak, -1),
                                     survey_side(series, smooth_rr_s, peak, 1)};
    check_phases(check, sides);

    const double change_bpm = fmax(sides[0].fall_bpm, sides[1].fall_bpm);
    const Side *turning = &sides[sides[1].turn_bpm > sides[0].turn_bpm];
    if (turning->turn_bpm > fmax(SECOND_SWING_SHARE * change_bpm, 20))
        qtl_verdict_add(check->verdict, "not-one-ramp", QTL_GRADE_DOUBTFUL, turning->turn,
                        _("Heart rate does not make one ramp up and one down: it turns back by "
                          "%.0f bpm."),
                        turning->turn_bpm);
    else if (change_bpm >= LEAST_PLATEAU_RISE_BPM)
        check_plateau(check, smooth_rr_s, 60 / smooth_rr_s[peak] - PLATEAU_SHARE * change_bpm);
}
