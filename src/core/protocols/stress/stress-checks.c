#include "core/protocols/stress/stress.h"

#define LEVEL_S 20.0 /* heart rate at a moment is its median over this long */
#define LEAST_PHASE_S 30.0
#define LEAST_PHASE_CHANGE_BPM 10.0
#define AMPLE_RATE_CHANGE_BPM 30.0
#define AMPLE_RECOVERY_S 240.0
#define LEAST_REST_S 60.0
#define LEAST_RAMP_S 10.0
#define AMPLE_RAMP_S 30.0
#define AMPLE_COVERAGE 0.6
#define LEAST_COVERAGE 0.15
#define BRIDGE_REACH_S 90.0
/* How far from its steady value QT may be in W1 and W3; on a ramp 1 ms is up to 10 s of lag. */
#define UNSETTLED_QT_S 0.004
#define TYPICAL_LAG_S 40.0
#define STEADY_REACH_S 30.0
#define OFF_PEAK_SHARE 0.25 /* of the change of heart rate */
/* A swing against the test's direction, as a share of the whole change of heart rate. */
#define SECOND_SWING_SHARE 0.4
#define SWING_SMOOTHING_S 30.0
/* A graded test spends a few minutes in the top quarter of its heart rates, and a run far more. */
#define PLATEAU_SHARE 0.25
#define PLATEAU_S 720.0
/* A minimum is flat when the cost this far away, on either side, is within this factor of it. */
#define FLAT_REACH_S 30.0
#define FLAT_FACTOR 1.05
#define DISAGREEMENT_S 12.0
#define PLAUSIBLE_ERROR_S 20.0

typedef struct {
    QtlVerdict *verdict;
    const QtlEstimate *estimate;
    const QtlSeries *series;
    const QtlFit *fit;
} Review;

static double rate_bpm(const QtlSeries *series, double time_s)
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
static bool starts_at_rest(const Review *review, double rise_bpm)
{
    const QtlSeries *series = review->series;
    const double peak_s = review->estimate->peak_s;
    const double start_bpm = rate_bpm(series, series->start_s);
    if (rate_bpm(series, peak_s) - start_bpm < 0.5 * rise_bpm)
        return false;
    const QtlSpan opening = {series->start_s, series->start_s + LEAST_REST_S};
    const double opening_slope = qtl_series_slope(series->rr_s, qtl_series_range(series, opening));
    const double mean_slope = qtl_series_slope(
        series->rr_s, qtl_series_range(series, (QtlSpan){series->start_s, peak_s}));
    const QtlSpan longer = {series->start_s, series->start_s + 2 * LEAST_REST_S};
    return opening_slope > 0.7 * mean_slope ||
           qtl_series_slope(series->rr_s, qtl_series_range(series, longer)) > 0.7 * mean_slope;
}

static void check_phases(const Review *review, const Side *sides)
{
    QtlVerdict *verdict = review->verdict;
    const QtlSpan all = qtl_series_span(review->series);
    const QtlSpan before = {all.from_s, review->estimate->peak_s};
    const QtlSpan after = {review->estimate->peak_s, all.to_s};
    const bool has_exercise = qtl_span_length_s(before) >= LEAST_PHASE_S &&
                              sides[QTL_EXERCISE].fall_bpm >= LEAST_PHASE_CHANGE_BPM;
    const bool has_recovery = qtl_span_length_s(after) >= LEAST_PHASE_S &&
                              sides[QTL_RECOVERY].fall_bpm >= LEAST_PHASE_CHANGE_BPM;
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
        verdict->has_basis[method][QTL_EXERCISE] &= has_exercise;
        verdict->has_basis[method][QTL_RECOVERY] &= has_recovery;
    }
    if (!has_exercise)
        qtl_verdict_add(verdict, "no-exercise", QTL_GRADE_UNUSABLE, before,
                        _("Heart rate does not rise before the peak, so there is no exercise lag. "
                          "If the peak is misplaced, move it."));
    else if (!starts_at_rest(review, sides[QTL_EXERCISE].fall_bpm))
        qtl_verdict_add(verdict, "no-rest", QTL_GRADE_DOUBTFUL,
                        review->estimate->spans[QTL_SPAN_W1],
                        _("The recording has no rest before exercise, so QT has not settled in "
                          "W1. Prefer the whole-test fit, or a recording that starts at rest."));
    if (!has_recovery)
        qtl_verdict_add(verdict, "no-recovery", QTL_GRADE_UNUSABLE, after,
                        _("Heart rate does not fall after the peak, so there is no recovery lag. "
                          "If the peak is misplaced, move it."));
    else if (qtl_span_length_s(after) < AMPLE_RECOVERY_S)
        qtl_verdict_add(verdict, "short-recovery", QTL_GRADE_DOUBTFUL, after,
                        _("The recording ends %.0f s after the peak, before QT can settle. Prefer "
                          "the whole-test fit, or record at least 4 minutes of recovery."),
                        qtl_span_length_s(after));
}

static void check_plateau(const Review *review, const double *smooth_rr_s, double least_bpm)
{
    QtlSpan plateau = QTL_SPAN_NONE;
    double duration_s = 0;
    for (size_t i = 0; i < review->series->n_samples; i++) {
        if (smooth_rr_s[i] * least_bpm <= 60) {
            plateau.to_s = qtl_series_time_s(review->series, i);
            plateau.from_s = duration_s > 0 ? plateau.from_s : plateau.to_s;
            duration_s += 1 / QTL_SERIES_RATE_HZ;
        }
    }
    if (duration_s > PLATEAU_S)
        qtl_verdict_add(review->verdict, "not-one-ramp", QTL_GRADE_DOUBTFUL, plateau,
                        _("Heart rate does not make one ramp up and one down: it stays near its "
                          "top for %.0f minutes. Try the sport protocol."),
                        duration_s / 60);
}

static void check_course(const Review *review)
{
    const QtlSeries *series = review->series;
    g_autofree double *smooth_rr_s = qtl_series_smooth_rr_s(series, SWING_SMOOTHING_S);
    const size_t peak = qtl_series_index(series, review->estimate->peak_s);
    const Side sides[QTL_N_RAMPS] = {survey_side(series, smooth_rr_s, peak, -1),
                                     survey_side(series, smooth_rr_s, peak, 1)};
    check_phases(review, sides);

    const double change_bpm = fmax(sides[0].fall_bpm, sides[1].fall_bpm);
    const Side *turning = &sides[sides[1].turn_bpm > sides[0].turn_bpm];
    if (change_bpm < AMPLE_RATE_CHANGE_BPM)
        qtl_verdict_add(review->verdict, "little-rate-change", QTL_GRADE_DOUBTFUL,
                        qtl_series_span(series),
                        _("Heart rate changes by only %.0f bpm, so a small error in QT makes a "
                          "large one in the lag. Use a test that raises it by 30 bpm or more."),
                        change_bpm);
    else if (turning->turn_bpm > fmax(SECOND_SWING_SHARE * change_bpm, 20))
        qtl_verdict_add(review->verdict, "not-one-ramp", QTL_GRADE_DOUBTFUL, turning->turn,
                        _("Heart rate does not make one ramp up and one down: it turns back by "
                          "%.0f bpm. Try the sport protocol."),
                        turning->turn_bpm);
    else
        check_plateau(review, smooth_rr_s, 60 / smooth_rr_s[peak] - PLATEAU_SHARE * change_bpm);
}

/* Returns whether the span can be used at all. */
static bool check_span(const Review *review, QtlSpanId id)
{
    const QtlSpan span = review->estimate->spans[id];
    if (!qtl_span_is_set(span)) {
        qtl_verdict_add(review->verdict, "empty-span", QTL_GRADE_UNUSABLE, span,
                        _("%s is empty, reversed or outside the beats. Enter other times for it "
                          "in the settings."),
                        qtl_span_label(id));
        return false;
    }
    const double coverage = qtl_series_qt_coverage(review->series, span);
    /* T often merges with P at the peak, and the method then bridges W2 from either side. */
    const QtlSpan wider = {span.from_s - BRIDGE_REACH_S, span.to_s + BRIDGE_REACH_S};
    const bool is_usable =
        coverage >= LEAST_COVERAGE ||
        (id == QTL_SPAN_W2 && qtl_series_qt_coverage(review->series, wider) >= LEAST_COVERAGE);
    if (coverage < AMPLE_COVERAGE)
        qtl_verdict_add(review->verdict, "missing-beats",
                        is_usable ? QTL_GRADE_DOUBTFUL : QTL_GRADE_UNUSABLE, span,
                        _("%s has a usable QT in only %.0f %% of its beats. Correct their marks, "
                          "or move it to cleaner beats."),
                        qtl_span_label(id), 100 * coverage);
    return is_usable;
}

/* On a trend, QT trails its steady value by the lag times the steady value's slope. */
static void check_steady(const Review *review, QtlSpanId id)
{
    const QtlSpan window = review->estimate->spans[id];
    const QtlRange range = qtl_series_range(
        review->series, (QtlSpan){window.from_s - STEADY_REACH_S, window.to_s + STEADY_REACH_S});
    const double unsettled_s =
        TYPICAL_LAG_S * fabs(qtl_series_slope(review->estimate->instant_qt_s, range));
    if (unsettled_s > UNSETTLED_QT_S)
        qtl_verdict_add(review->verdict, id == QTL_SPAN_W1 ? "w1-not-steady" : "w3-not-steady",
                        QTL_GRADE_DOUBTFUL, window,
                        _("Heart rate is not steady in %s, so QT there may be %.0f ms from its "
                          "settled value. Move the window to a level stretch."),
                        qtl_span_label(id), 1000 * unsettled_s);
}

static void check_w2_is_at_peak(const Review *review, double rest_bpm)
{
    const QtlEstimate *estimate = review->estimate;
    const double peak_bpm = rate_bpm(review->series, estimate->peak_s);
    const double below_bpm = peak_bpm - estimate->windows[QTL_SPAN_W2].heart_rate_bpm;
    if (below_bpm > OFF_PEAK_SHARE * (peak_bpm - rest_bpm))
        qtl_verdict_add(review->verdict, "w2-off-peak", QTL_GRADE_DOUBTFUL,
                        estimate->spans[QTL_SPAN_W2],
                        _("Heart rate in W2 is %.0f bpm below the peak's, and QT is on the move "
                          "there. Make W2 short, and place it at the peak."),
                        below_bpm);
}

static bool check_windows(const Review *review)
{
    const QtlEstimate *estimate = review->estimate;
    bool usable = true;
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++)
        usable &= check_span(review, id);
    const double peak_bpm = estimate->windows[QTL_SPAN_W2].heart_rate_bpm;
    const double rest_bpm = fmin(estimate->windows[QTL_SPAN_W1].heart_rate_bpm,
                                 estimate->windows[QTL_SPAN_W3].heart_rate_bpm);
    if (usable && peak_bpm - rest_bpm < LEAST_PHASE_CHANGE_BPM) {
        qtl_verdict_add(review->verdict, "windows-alike", QTL_GRADE_UNUSABLE,
                        estimate->spans[QTL_SPAN_W2],
                        _("Heart rate is hardly higher in W2 than in W1 and W3, which leaves the "
                          "curve unknown. Place W2 at the peak and the others at rest."));
        usable = false;
    }
    if (!usable) {
        qtl_verdict_withhold(review->verdict, QTL_METHOD_PUBLISHED);
        return false;
    }
    if (!qtl_check_curve(review->verdict, &estimate->curve, estimate->spans[QTL_SPAN_W2]))
        return false;
    check_steady(review, QTL_SPAN_W1);
    check_w2_is_at_peak(review, rest_bpm);
    check_steady(review, QTL_SPAN_W3);
    return true;
}

static bool is_flat(const QtlCostCurve *costs)
{
    const size_t best = qtl_samples_in(costs->lag_s - costs->first_lag_s);
    const size_t reach = qtl_samples_in(FLAT_REACH_S);
    for (size_t i = 0; i < costs->n_lags; i++)
        if ((i + reach <= best || i >= best + reach) &&
            costs->cost[i] <= FLAT_FACTOR * costs->least_cost)
            return true;
    return false;
}

/* Returns whether the ramp gives a lag. */
static bool check_ramp(const Review *review, QtlRamp ramp)
{
    const QtlEstimate *estimate = review->estimate;
    const QtlSpanId id = qtl_ramp_span(ramp);
    const QtlSpan span = estimate->spans[id];
    const char *label = qtl_span_label(id);
    if (!check_span(review, id))
        return false;
    const double length_s = qtl_span_length_s(span);
    if (length_s < AMPLE_RAMP_S)
        qtl_verdict_add(review->verdict, "short-ramp",
                        length_s < LEAST_RAMP_S ? QTL_GRADE_UNUSABLE : QTL_GRADE_DOUBTFUL, span,
                        _("%s lasts only %.0f s. Move its ends apart, or change γ."), label,
                        length_s);
    if (length_s < LEAST_RAMP_S)
        return false;
    if (ramp == QTL_EXERCISE ? span.from_s >= estimate->peak_s : span.to_s <= estimate->peak_s) {
        qtl_verdict_add(review->verdict, "ramp-misplaced", QTL_GRADE_UNUSABLE, span,
                        _("%s lies on the wrong side of the peak. Move it, or the peak."), label);
        return false;
    }
    if (isnan(qtl_estimate_found_lag_s(estimate, ramp))) {
        qtl_verdict_add(review->verdict, "search-limit", QTL_GRADE_UNUSABLE, span,
                        _("%s has its least cost at the search limit, so no lag was found. Check "
                          "the marks and the windows, or raise the limit."),
                        label);
        return false;
    }
    if (is_flat(&estimate->costs[ramp]))
        qtl_verdict_add(review->verdict, "flat-minimum", QTL_GRADE_DOUBTFUL, span,
                        _("%s is fitted almost as well by a lag 30 s away. Widen it to take in "
                          "more change of heart rate."),
                        label);
    if (estimate->lag_s[ramp] < 0)
        qtl_verdict_add(review->verdict, "negative-lag", QTL_GRADE_DOUBTFUL, span,
                        _("%s gives a negative lag, as if QT led heart rate. The curve is the "
                          "usual cause: compare the other curves and the whole-test fit."),
                        label);
    return true;
}

static void compare_methods(const Review *review, QtlRamp ramp)
{
    const QtlSpanId id = qtl_ramp_span(ramp);
    const double apart_s = fabs(review->estimate->lag_s[ramp] - review->fit->lag_s[ramp]);
    const QtlSpan interval = review->fit->intervals.lag_s[ramp];
    const double plausible_s = fmax(review->estimate->lag_s[ramp] - interval.from_s,
                                    interval.to_s - review->estimate->lag_s[ramp]);
    if (apart_s > DISAGREEMENT_S)
        qtl_verdict_add(review->verdict, "estimates-disagree", QTL_GRADE_DOUBTFUL,
                        review->estimate->spans[id],
                        _("%s: the published method and the whole-test fit are %.0f s apart. See "
                          "the sensitivity to the curve before using either."),
                        qtl_span_label(id), apart_s);
    else if (plausible_s > PLAUSIBLE_ERROR_S)
        qtl_verdict_add(review->verdict, "uncertain-lag", QTL_GRADE_DOUBTFUL,
                        review->estimate->spans[id],
                        _("%s: QT drifts enough for the lag to be %.0f s wrong. Quote it with its "
                          "interval."),
                        qtl_span_label(id), plausible_s);
}

static void check_lags(const Review *review)
{
    QtlVerdict *verdict = review->verdict;
    const QtlEstimate *estimate = review->estimate;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        bool *has_basis = &verdict->has_basis[QTL_METHOD_PUBLISHED][ramp];
        *has_basis = *has_basis && check_ramp(review, ramp);
        if (*has_basis && verdict->has_basis[QTL_METHOD_WHOLE_TEST][ramp])
            compare_methods(review, ramp);
    }
    if (estimate->floor_acted)
        qtl_verdict_add(verdict, "floor-rule", QTL_GRADE_DOUBTFUL, estimate->spans[QTL_SPAN_W2],
                        _("The floor rule acted: W2 was corrected as for a lag of %.0f s, not the "
                          "%.0f s first found. That pushes a short exercise lag upward; compare "
                          "the modified correction."),
                        estimate->correction_lag_s, estimate->unmodified_lag_s[QTL_EXERCISE]);
}

QtlVerdict *qtl_check_stress_test(const QtlEstimate *estimate, const QtlFit *fit)
{
    const Review review = {qtl_verdict_new(), estimate, estimate->series, fit};
    if (qtl_check_series(review.verdict, review.series)) {
        check_course(&review);
        qtl_check_fit(review.verdict, fit);
        if (check_windows(&review))
            check_lags(&review);
    }
    qtl_verdict_conclude(review.verdict);
    return review.verdict;
}
