/* What is known of τe and τr together: a normal distribution on the scale ln(τ + 20 s). A long lag
 * is thus known to a share of itself, and a short one to some seconds. */
#pragma once

#include "core/lag/placement.h"

#include <glib.h>

#define QTL_FIT_Z_95 1.96
#define QTL_REGION_OFFSET_S 20.0

/* An interval that cannot be given is not set. */
typedef struct {
    QtlSpan lag_s[QTL_N_RAMPS];
    QtlSpan difference_s;
} QtlLagIntervals;

#define QTL_LAG_INTERVALS_NONE ((QtlLagIntervals){{{NAN, NAN}, {NAN, NAN}}, {NAN, NAN}})

typedef struct {
    double centre[QTL_N_RAMPS];
    double covariance[QTL_N_RAMPS][QTL_N_RAMPS];
} QtlLagRegion;

#define QTL_LAG_REGION_NONE ((QtlLagRegion){{NAN, NAN}, {{NAN, NAN}, {NAN, NAN}}})

static inline double qtl_region_scale(double lag_s)
{
    return log(lag_s + QTL_REGION_OFFSET_S);
}

/* The inverse, which stops at a lag of 0. */
static inline double qtl_region_lag_s(double scaled)
{
    return MAX(0, exp(scaled) - QTL_REGION_OFFSET_S);
}

/* At 95 %. */
QtlLagIntervals qtl_region_intervals(const QtlLagRegion *region);

/* The 95 % interval of the mean of the two lags. */
QtlSpan qtl_region_overall_interval_s(const QtlLagRegion *region);

/* A point on the edge that encloses the probability `share`. `turn` goes round it from 0 to 1. */
void qtl_region_edge(const QtlLagRegion *region, double share, double turn,
                     double lag_s[QTL_N_RAMPS]);
