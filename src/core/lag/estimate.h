/* The curve, the instantaneous series and the lags on the two ramps. Whatever cannot be computed
 * is NAN. Show lags through qtl_result_lags(), which withholds those with no basis. */
#pragma once

#include "core/lag/curve.h"
#include "core/lag/delay.h"
#include "core/lag/placement.h"

/* Medians over a window, before any correction. */
typedef struct {
    double rr_s;
    double heart_rate_bpm;
    double qt_s;
    double qtc_s; /* Fridericia */
} QtlWindowLevels;

QtlWindowLevels qtl_window_levels(const QtlSeries *series, QtlSpan window);

typedef struct {
    QtlSeries *series;
    QtlSettings settings;

    double peak_s;
    QtlSpan spans[QTL_N_SPANS]; /* in use, inside the series */
    QtlWindowLevels windows[QTL_N_WINDOWS];

    QtlCurve curves[QTL_N_MODELS]; /* each model, fitted to the same corrected points */
    QtlCurve curve;                /* the one in use */
    QtlCurve unmodified_curve;
    double peak_shift_s;     /* ΔQT, taken off QT in W2; 0 without a correction */
    double peak_slope;       /* of QT before the peak, in s/s, without its sign */
    double correction_lag_s; /* ΔQT is this lag times that slope */
    bool floor_acted;

    /* In step with the series, and all NAN without a curve. The QT-based strategy slides
     * instant_qt_s later by the lag; the RR-based one slides instant_rr_s earlier. */
    double *instant_qt_s;
    double *instant_rr_s;

    QtlCostCurve costs[QTL_N_RAMPS];
    double lag_s[QTL_N_RAMPS]; /* under the settings' peak correction */
    double unmodified_lag_s[QTL_N_RAMPS];
    double modified_lag_s[QTL_N_RAMPS]; /* floored, where the settings say so */
    /* Its curve rises, and its least cost lies inside the search. */
    bool unmodified_is_found[QTL_N_RAMPS];
    bool modified_is_found[QTL_N_RAMPS];

    /* Recovery's QT below exercise's, over the RR that both pass through. */
    double loop_area_ms2;
} QtlEstimate;

/* For a protocol without ramps: the curves and the instantaneous series, without spans or lags. */
QtlEstimate *qtl_estimate_new_from_curves(QtlSeries *series, const QtlSettings *settings,
                                          const QtlCurve curves[QTL_N_MODELS]);

/* For the stage that builds one: fills in the instantaneous series from `curve`. */
void qtl_estimate_apply_curve(QtlEstimate *estimate);

QTL_DECLARE_SHARED(QtlEstimate, qtl_estimate)
