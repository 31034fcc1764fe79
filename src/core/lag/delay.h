/* The delay between two series by the four estimators of Romagnoli 2023. */
#pragma once

#include "core/lag/series.h"
#include "core/settings.h"

/* A cost against the lag, which is positive when QT follows RR. The best lag is always the least
 * cost: for BCC and ZCC it is the correlation's shortfall from its maximum. */
typedef struct {
    double first_lag_s; /* of cost[0]; the step is that of the series */
    size_t n_lags;      /* 0 when there is no cost curve */
    double *cost;       /* in the unit of qtl_cost_unit() */
    double lag_s;       /* at the least cost, or NAN */
    double least_cost;
} QtlCostCurve;

#define QTL_COST_CURVE_NONE ((QtlCostCurve){.lag_s = NAN, .least_cost = NAN})

/* `fixed` is compared over `range` with `sliding`. Both are in seconds and n_samples long. */
typedef struct {
    const double *fixed;
    const double *sliding;
    size_t n_samples;
    QtlRange range;
    bool sliding_leads; /* compare with sliding(t − lag); otherwise with sliding(t + lag) */
} QtlDelayInput;

/* Tries every lag from `least_lag_s` to `greatest_lag_s`. Clear the result. */
QtlCostCurve qtl_cost_curve(const QtlDelayInput *input, QtlEstimator estimator, double least_lag_s,
                            double greatest_lag_s);
void qtl_cost_curve_clear(QtlCostCurve *curve);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlCostCurve, qtl_cost_curve_clear)

/* The lag alone, coarse to fine at a tenth of the work; it may settle in a nearby ripple. */
double qtl_delay_s(const QtlDelayInput *input, QtlEstimator estimator, double least_lag_s,
                   double greatest_lag_s);

static inline double qtl_cost_curve_lag_s(const QtlCostCurve *curve, size_t index)
{
    return curve->first_lag_s + (double)index / QTL_SERIES_RATE_HZ;
}

/* Whether the least cost lies within a ripple of either end, so that the true one may be beyond. */
bool qtl_cost_curve_is_at_limit(const QtlCostCurve *curve);

/* BCC and ZCC, which need both series to be level at the two ends of the range. */
static inline bool qtl_estimator_correlates(QtlEstimator estimator)
{
    return estimator == QTL_ESTIMATOR_BCC || estimator == QTL_ESTIMATOR_ZCC;
}

/* Translated, such as "MSE" and "ms²". */
const char *qtl_cost_name(QtlEstimator estimator);
const char *qtl_cost_unit(QtlEstimator estimator);
