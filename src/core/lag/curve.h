/* Steady QT as a function of RR, both in seconds (Pérez 2023, table 2). */
#pragma once

#include "core/settings.h"

#include <math.h>

/* hyperbolic β + α/RR, parabolic β·RR^α, linear β + α·RR, logarithmic β + α·ln RR */
typedef struct {
    QtlModel model;
    double alpha; /* NAN, like the rest, when there is no fit */
    double beta;
    double rms_s;
} QtlCurve;

#define QTL_CURVE_NONE(model) ((QtlCurve){(model), NAN, NAN, NAN})

typedef struct {
    double rr_s;
    double qt_s;
    double weight;
} QtlCurvePoint;

/* Weighted least squares in QT. */
QtlCurve qtl_curve_fit(QtlModel model, const QtlCurvePoint *points, size_t n_points);

double qtl_curve_qt_s(const QtlCurve *curve, double rr_s);

/* The same for each of `n` values: the instantaneous QT. The caller frees it. */
double *qtl_curve_instant_qt_s(const QtlCurve *curve, const double *rr_s, size_t n);

/* The inverse, kept between 0.1 and 3 s, which also steps round the hyperbola's pole. */
double qtl_curve_rr_s(const QtlCurve *curve, double qt_s);

/* Whether QT lengthens with RR, as it must, by more than noise would give. */
bool qtl_curve_is_rising(const QtlCurve *curve);

/* Such as "β + α/RR". */
const char *qtl_model_formula(QtlModel model);
