/* The whole-test fit: QT as a first-order response to c0 + c1/RR + c2·ln RR, over every good beat,
 * with one lag for exercise and one for recovery. See docs/whole-test.md. */
#pragma once

#include "core/lag/noise.h"

#define QTL_FIT_N_COEFFICIENTS 3
#define QTL_FIT_LONGEST_LAG_S 300.0

/* Whatever cannot be computed is NAN. So are the lags where the recording says next to nothing of
 * them, although there may then be a model. Intervals are 95 %, and allow for drift. */
typedef struct {
    QtlSeries *series;
    double peak_s; /* where the time constant changes; NAN when that goes by direction */
    double lag_s[QTL_N_RAMPS];
    QtlLagRegion region;
    QtlLagIntervals intervals;
    double margin_s[QTL_N_RAMPS]; /* from the lag to the further end of its interval */
    double overall_s;             /* one lag for the whole test: the mean of the two */
    QtlSpan overall_interval_s;
    double overall_margin_s;
    double data_share; /* of what is known of the overall lag; the rest is the prior's */

    double coefficients[QTL_FIT_N_COEFFICIENTS];
    double rms_s;          /* of the beats round the model, outliers aside */
    double *modelled_qt_s; /* in step with the series */
    double *residual_s;    /* QT minus the model; NAN where QT is filled in */
    double *drift_s;       /* the residual's slow part */
    double drift_rms_s;
    size_t n_noises;                   /* 0 when there is no model */
    QtlNoise noises[QTL_FIT_N_NOISES]; /* equally likely, the mildest first */
} QtlFit;

/* A `peak_s` of NAN takes the automatic peak. Windows, ramps and settings play no part. */
QtlFit *qtl_fit_new(QtlSeries *series, double peak_s);

/* For free sport: one time constant whenever heart rate rises, and one whenever it falls. */
QtlFit *qtl_fit_new_by_direction(QtlSeries *series);

QTL_DECLARE_SHARED(QtlFit, qtl_fit)

/* The fit's own steady QT. */
double qtl_fit_steady_qt_s(const QtlFit *fit, double rr_s);

/* A published method's intervals, widened to reach over the fit's. Such a method has biases that
 * its own scatter cannot show, and the fit measures them only as well as it knows the lags. */
QtlLagIntervals qtl_fit_widen(const QtlFit *fit, QtlLagIntervals published);
