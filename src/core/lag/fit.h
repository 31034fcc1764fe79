/* The whole-test fit: QT as a first-order response to c0 + c1/RR + c2·ln RR, over every good beat,
 * with one time constant for exercise and one for recovery. See docs/method.md. */
#pragma once

#include "core/lag/drift.h"
#include "core/lag/placement.h"
#include "core/lag/series.h"

#define QTL_FIT_N_COEFFICIENTS 3
#define QTL_FIT_LONGEST_LAG_S 300.0
#define QTL_FIT_N_NOISES 16
#define QTL_FIT_Z_95 1.96

/* An interval that cannot be given is not set. */
typedef struct {
    QtlSpan lag_s[QTL_N_RAMPS];
    QtlSpan difference_s;
} QtlLagIntervals;

#define QTL_LAG_INTERVALS_NONE ((QtlLagIntervals){{{NAN, NAN}, {NAN, NAN}}, {NAN, NAN}})

/* One account of the residual. */
typedef struct {
    QtlDrift drift;
    double beat_sd_s; /* of the white noise, and the unit of the drift */
} QtlNoise;

/* Whatever cannot be computed is NAN. */
typedef struct {
    QtlSeries *series;
    double peak_s; /* where the time constant changes; NAN when that goes by direction */
    double lag_s[QTL_N_RAMPS];
    QtlLagIntervals intervals;    /* 95 %, allowing for drift */
    double margin_s[QTL_N_RAMPS]; /* from the lag to the further end of its interval */
    double overall_s;             /* one lag for the whole test */
    QtlSpan overall_interval_s;
    double overall_margin_s;
    double coefficients[QTL_FIT_N_COEFFICIENTS];
    double rms_s;                      /* of the beats round the model, outliers aside */
    double *modelled_qt_s;             /* in step with the series */
    double *residual_s;                /* QT minus the model; NAN where QT is filled in */
    size_t n_noises;                   /* 0 when there is no fit */
    QtlNoise noises[QTL_FIT_N_NOISES]; /* equally likely, the mildest first */
} QtlFit;

/* A `peak_s` of NAN takes the automatic peak. Windows, ramps and settings play no part. */
QtlFit *qtl_fit_new(QtlSeries *series, double peak_s);

/* For free sport: one time constant whenever heart rate rises, and one whenever it falls. */
QtlFit *qtl_fit_new_by_direction(QtlSeries *series);

QTL_DECLARE_SHARED(QtlFit, qtl_fit)

/* The fit's own steady QT. */
double qtl_fit_steady_qt_s(const QtlFit *fit, double rr_s);
