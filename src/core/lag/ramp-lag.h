/* From a QT series and fixed spans to lags: the part of the published method that the estimate
 * runs once and the intervals run on many simulated series. */
#pragma once

#include "core/lag/curve.h"
#include "core/lag/delay.h"
#include "core/lag/placement.h"

typedef struct {
    const QtlSeries *series; /* for RR and the time base */
    const double *qt_s;
    const QtlSettings *settings;
    double peak_s;
    const QtlSpan *spans; /* QTL_N_SPANS of them; the sport protocol has none */
} QtlRampProblem;

typedef struct {
    double slope; /* of QT before the peak, without its sign */
    double lag_s;
    double shift_s; /* the slope times the lag */
    bool floor_acted;
} QtlPeakCorrection;

/* Through the windows, equally weighted, with shifts_s[i] taken off QT in windows[i]. `shifts_s`
 * may be NULL. Windows with no samples are passed over. */
QtlCurve qtl_spans_curve(const QtlRampProblem *problem, QtlModel model, const QtlSpan *windows,
                         const double *shifts_s, size_t n_windows);

/* Through W1 to W3, equally weighted, with `peak_shift_s` taken off QT in W2. */
QtlCurve qtl_window_curve(const QtlRampProblem *problem, QtlModel model, double peak_shift_s);

QtlPeakCorrection qtl_peak_correction(const QtlRampProblem *problem, double unmodified_lag_s);

/* The delay over `span`, by the settings' strategy and estimator. `phase` is the stretch round it
 * in which heart rate keeps its direction. Clear the cost curve. */
QtlCostCurve qtl_span_costs(const QtlRampProblem *problem, const QtlCurve *curve, QtlSpan span,
                            QtlSpan phase, QtlSpan lags_s);
QtlCostCurve qtl_ramp_costs(const QtlRampProblem *problem, const QtlCurve *curve, QtlRamp ramp);

/* As qtl_ramp_costs(), by qtl_delay_s(). */
double qtl_ramp_quick_lag_s(const QtlRampProblem *problem, const QtlCurve *curve, QtlRamp ramp);

/* Both lags, from the curve through the peak correction, on the spans as they stand. */
void qtl_ramp_quick_lags(const QtlRampProblem *problem, double lag_s[QTL_N_RAMPS]);
