#include "core/lag/ramp-lag.h"

#include <gsl/gsl_statistics_double.h>

/* The floor rule of Pérez 2025, section II-C. */
#define FLOOR_S 20.0
#define FLOOR_SEARCH_LIMIT_S 70.0
#define FLOOR_SCAN_STEP_S 10.0
/* QT is least within this time after the peak. */
#define QT_TROUGH_REACH_S 120.0
#define END_LEVEL_S 10.0
/* Of a step's height, cut off at each end so that noise on a plateau does not reach into it. */
#define STEP_INSET 0.1

QtlCurve qtl_spans_curve(const QtlRampProblem *problem, QtlModel model, const QtlSpan *windows,
                         const double *shifts_s, size_t n_windows)
{
    size_t n_points = 0;
    for (size_t w = 0; w < n_windows; w++)
        n_points += qtl_range_length(qtl_series_range(problem->series, windows[w]));
    g_autofree QtlCurvePoint *points = g_new(QtlCurvePoint, n_points);
    QtlCurvePoint *next = points;
    for (size_t w = 0; w < n_windows; w++) {
        const QtlRange range = qtl_series_range(problem->series, windows[w]);
        const double shift_s = shifts_s != NULL ? shifts_s[w] : 0;
        for (size_t i = range.first; i < range.end; i++)
            *next++ = (QtlCurvePoint){problem->series->rr_s[i], problem->qt_s[i] - shift_s,
                                      1 / (double)qtl_range_length(range)};
    }
    return qtl_curve_fit(model, points, n_points);
}

QtlCurve qtl_window_curve(const QtlRampProblem *problem, QtlModel model, double peak_shift_s)
{
    for (int window = 0; window < QTL_N_WINDOWS; window++)
        if (!qtl_span_is_set(problem->spans[window]))
            return QTL_CURVE_NONE(model);
    const double shifts_s[QTL_N_WINDOWS] = {[QTL_SPAN_W2] = peak_shift_s};
    return qtl_spans_curve(problem, model, problem->spans, shifts_s, QTL_N_WINDOWS);
}

/* The two series near one span, in arrays of their own. */
typedef struct {
    QtlDelayInput input;
    double *storage;
} Comparison;

static void clear_comparison(Comparison *comparison)
{
    g_free(comparison->storage);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Comparison, clear_comparison)

/* Samples `first` to `first + count`, held level outside `limits`. */
static Comparison copy_series(const QtlRampProblem *problem, const QtlCurve *curve, long first,
                              size_t count, QtlRange limits)
{
    double *storage = g_new(double, 2 * count);
    const bool by_qt = problem->settings->strategy == QTL_STRATEGY_QT;
    /* A sport episode is marked out on RR, so there the side that comes from RR stays still. */
    const bool qt_is_fixed = by_qt && problem->settings->protocol == QTL_PROTOCOL_STRESS;
    double *from_qt = qt_is_fixed ? storage : storage + count;
    double *from_rr = qt_is_fixed ? storage + count : storage;
    for (size_t i = 0; i < count; i++) {
        const long source = CLAMP(first + (long)i, (long)limits.first, (long)limits.end - 1);
        const double rr_s = problem->series->rr_s[source];
        const double qt_s = problem->qt_s[source];
        from_qt[i] = by_qt ? qt_s : qtl_curve_rr_s(curve, qt_s);
        from_rr[i] = by_qt ? qtl_curve_qt_s(curve, rr_s) : rr_s;
    }
    return (Comparison){{storage, storage + count, count, {0, count}, qt_is_fixed}, storage};
}

/* Correlation finds a delay only between two steps with level ends, which a ramp cut out of a test
 * is not. So both series are limited to the levels between which the fixed one runs in the span. */
static Comparison as_steps(const QtlRampProblem *problem, const QtlCurve *curve, QtlRange range,
                           QtlRange phase, size_t reach)
{
    const size_t count = qtl_range_length(range) + 2 * reach;
    const QtlRange limits = {MIN(phase.first, range.first), MAX(phase.end, range.end)};
    Comparison steps = copy_series(problem, curve, (long)range.first - (long)reach, count, limits);
    const size_t half = MIN(reach, qtl_samples_in(END_LEVEL_S / 2));
    double start = qtl_samples_mean(steps.storage, (QtlRange){reach - half, reach + half});
    double end =
        qtl_samples_mean(steps.storage, (QtlRange){count - reach - half, count - reach + half});
    const double inset = STEP_INSET * (end - start);
    start += inset;
    end -= inset;
    const double low = MIN(start, end);
    const double high = MAX(start, end);
    for (size_t i = 0; i < 2 * count; i++)
        steps.storage[i] = CLAMP(steps.storage[i], low, high);

    /* ZCC further assumes that the step lies in the middle of the range. */
    const double share = (qtl_samples_mean(steps.storage, steps.input.range) - end) / (start - end);
    const size_t middle = share > 0 && share < 1 ? (size_t)(share * (double)count) : count / 2;
    const size_t radius = MIN(middle, count - middle);
    steps.input.range = (QtlRange){middle - radius, middle + radius};
    return steps;
}

static Comparison compare(const QtlRampProblem *problem, const QtlCurve *curve, QtlSpan span,
                          QtlSpan phase, QtlSpan lags_s)
{
    const QtlSeries *series = problem->series;
    const QtlRange range = qtl_series_range(series, span);
    if (qtl_range_length(range) == 0 || !isfinite(curve->alpha))
        return (Comparison){0};
    const size_t reach = qtl_samples_in(fmax(fabs(lags_s.from_s), fabs(lags_s.to_s)));
    if (qtl_estimator_correlates(problem->settings->estimator))
        return as_steps(problem, curve, range, qtl_series_range(series, phase), reach);
    const QtlRange near = {range.first - MIN(range.first, reach),
                           MIN(series->n_samples, range.end + reach)};
    Comparison comparison =
        copy_series(problem, curve, (long)near.first, qtl_range_length(near), near);
    comparison.input.range = (QtlRange){range.first - near.first, range.end - near.first};
    return comparison;
}

QtlCostCurve qtl_span_costs(const QtlRampProblem *problem, const QtlCurve *curve, QtlSpan span,
                            QtlSpan phase, QtlSpan lags_s)
{
    g_auto(Comparison) comparison = compare(problem, curve, span, phase, lags_s);
    return qtl_cost_curve(&comparison.input, problem->settings->estimator, lags_s.from_s,
                          lags_s.to_s);
}

static QtlSpan phase_of(const QtlRampProblem *problem, QtlRamp ramp)
{
    const QtlSpan all = qtl_series_span(problem->series);
    return ramp == QTL_EXERCISE ? (QtlSpan){all.from_s, problem->peak_s}
                                : (QtlSpan){problem->peak_s, all.to_s};
}

/* With the RR-based strategy and the Laplacian estimator, Pérez 2025, eq. 3. */
QtlCostCurve qtl_ramp_costs(const QtlRampProblem *problem, const QtlCurve *curve, QtlRamp ramp)
{
    const double limit_s = problem->settings->search_limit_s;
    return qtl_span_costs(problem, curve, problem->spans[qtl_ramp_span(ramp)],
                          phase_of(problem, ramp), (QtlSpan){-limit_s, limit_s});
}

double qtl_ramp_quick_lag_s(const QtlRampProblem *problem, const QtlCurve *curve, QtlRamp ramp)
{
    const double limit_s = problem->settings->search_limit_s;
    g_auto(Comparison) comparison = compare(problem, curve, problem->spans[qtl_ramp_span(ramp)],
                                            phase_of(problem, ramp), (QtlSpan){-limit_s, limit_s});
    return qtl_delay_s(&comparison.input, problem->settings->estimator, -limit_s, limit_s);
}

/* From the end of the exercise ramp to the least QT. A ramp that runs up to the peak leaves too
 * little, so the line always starts at least 30 s before the peak. */
static double peak_slope(const QtlRampProblem *problem)
{
    const double ramp_end_s = problem->spans[QTL_SPAN_EXERCISE].to_s;
    if (isnan(ramp_end_s))
        return NAN;
    const QtlRange range =
        qtl_series_range(problem->series, (QtlSpan){fmin(ramp_end_s, problem->peak_s - 30),
                                                    problem->peak_s + QT_TROUGH_REACH_S});
    const size_t trough =
        range.first + gsl_stats_min_index(problem->qt_s + range.first, 1, qtl_range_length(range));
    const size_t least_end = MIN(range.end, range.first + qtl_samples_in(30));
    return fabs(
        qtl_series_slope(problem->qt_s, (QtlRange){range.first, MAX(trough + 1, least_end)}));
}

static bool reaches_floor(const QtlRampProblem *problem, double shift_s)
{
    const QtlCurve curve = qtl_window_curve(problem, problem->settings->model, shift_s);
    return qtl_ramp_quick_lag_s(problem, &curve, QTL_EXERCISE) >= FLOOR_S;
}

/* The least lag from 20 to 70 s whose correction brings the exercise lag up to 20 s; else 20 s. */
static double floored_lag_s(const QtlRampProblem *problem, double slope)
{
    double high_s = FLOOR_S;
    while (high_s <= FLOOR_SEARCH_LIMIT_S && !reaches_floor(problem, slope * high_s))
        high_s += FLOOR_SCAN_STEP_S;
    if (high_s == FLOOR_S || high_s > FLOOR_SEARCH_LIMIT_S)
        return FLOOR_S;
    double low_s = high_s - FLOOR_SCAN_STEP_S;
    while (high_s - low_s > 1) {
        const double middle_s = round(0.5 * (low_s + high_s));
        if (reaches_floor(problem, slope * middle_s))
            high_s = middle_s;
        else
            low_s = middle_s;
    }
    return high_s;
}

QtlPeakCorrection qtl_peak_correction(const QtlRampProblem *problem, double unmodified_lag_s)
{
    QtlPeakCorrection correction = {.slope = peak_slope(problem), .lag_s = unmodified_lag_s};
    if (problem->settings->peak_correction == QTL_CORRECTION_FLOORED &&
        unmodified_lag_s < FLOOR_S) {
        correction.lag_s = floored_lag_s(problem, correction.slope);
        correction.floor_acted = true;
    }
    correction.shift_s = correction.slope * correction.lag_s;
    return correction;
}

void qtl_ramp_quick_lags(const QtlRampProblem *problem, double lag_s[QTL_N_RAMPS])
{
    QtlCurve curve = qtl_window_curve(problem, problem->settings->model, 0);
    if (problem->settings->peak_correction != QTL_CORRECTION_NONE) {
        const QtlPeakCorrection correction =
            qtl_peak_correction(problem, qtl_ramp_quick_lag_s(problem, &curve, QTL_EXERCISE));
        if (isfinite(correction.shift_s))
            curve = qtl_window_curve(problem, problem->settings->model, correction.shift_s);
    }
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        lag_s[ramp] = qtl_ramp_quick_lag_s(problem, &curve, ramp);
}
