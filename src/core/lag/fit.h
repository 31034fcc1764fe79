/* The whole-test fit: QT as a first-order response to c0 + c1/RR + c2·ln RR, over every good beat,
 * with one time constant for exercise and one for recovery. See docs/method.md. */
#pragma once

#include "core/lag/placement.h"
#include "core/lag/series.h"

#define QTL_FIT_N_COEFFICIENTS 3

/* Whatever cannot be computed is NAN. */
typedef struct {
    QtlSeries *series;
    double peak_s; /* where the time constant changes */
    double lag_s[QTL_N_RAMPS];
    double coefficients[QTL_FIT_N_COEFFICIENTS];
    double rms_s;          /* of the beats round the model, outliers aside */
    double *modelled_qt_s; /* in step with the series */
    double *residual_s;    /* QT minus the model; NAN where QT is filled in */
} QtlFit;

/* A `peak_s` of NAN takes the automatic peak. Windows, ramps and settings play no part. */
QtlFit *qtl_fit_new(QtlSeries *series, double peak_s);
QtlFit *qtl_fit_ref(QtlFit *fit);
void qtl_fit_unref(QtlFit *fit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlFit, qtl_fit_unref)

/* The fit's own steady QT. */
double qtl_fit_steady_qt_s(const QtlFit *fit, double rr_s);
