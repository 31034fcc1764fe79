#include "core/lag/region.h"

static QtlSpan interval_s(double centre, double variance)
{
    const double reach = QTL_FIT_Z_95 * sqrt(variance);
    return (QtlSpan){qtl_region_lag_s(centre - reach), qtl_region_lag_s(centre + reach)};
}

/* Of τr + sign·τe, to first order. */
static double variance_s2(const QtlLagRegion *region, double sign)
{
    const double exercise_s = sign * exp(region->centre[QTL_EXERCISE]);
    const double recovery_s = exp(region->centre[QTL_RECOVERY]);
    return exercise_s * exercise_s * region->covariance[QTL_EXERCISE][QTL_EXERCISE] +
           2 * exercise_s * recovery_s * region->covariance[QTL_EXERCISE][QTL_RECOVERY] +
           recovery_s * recovery_s * region->covariance[QTL_RECOVERY][QTL_RECOVERY];
}

QtlLagIntervals qtl_region_intervals(const QtlLagRegion *region)
{
    QtlLagIntervals intervals;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        intervals.lag_s[ramp] = interval_s(region->centre[ramp], region->covariance[ramp][ramp]);
    intervals.difference_s =
        qtl_span_around(exp(region->centre[QTL_RECOVERY]) - exp(region->centre[QTL_EXERCISE]),
                        2 * QTL_FIT_Z_95 * sqrt(variance_s2(region, -1)));
    return intervals;
}

QtlSpan qtl_region_overall_interval_s(const QtlLagRegion *region)
{
    const double sum_s = exp(region->centre[QTL_EXERCISE]) + exp(region->centre[QTL_RECOVERY]);
    return interval_s(log(sum_s / 2), variance_s2(region, 1) / (sum_s * sum_s));
}

/* A circle, taken through the covariance's Cholesky factor. */
void qtl_region_edge(const QtlLagRegion *region, double share, double turn,
                     double lag_s[QTL_N_RAMPS])
{
    const double radius = sqrt(-2 * log1p(-share));
    const double x = radius * cos(2 * G_PI * turn);
    const double y = radius * sin(2 * G_PI * turn);
    const double first = sqrt(region->covariance[QTL_EXERCISE][QTL_EXERCISE]);
    const double shared = region->covariance[QTL_EXERCISE][QTL_RECOVERY] / first;
    const double own = sqrt(region->covariance[QTL_RECOVERY][QTL_RECOVERY] - shared * shared);
    lag_s[QTL_EXERCISE] = qtl_region_lag_s(region->centre[QTL_EXERCISE] + first * x);
    lag_s[QTL_RECOVERY] = qtl_region_lag_s(region->centre[QTL_RECOVERY] + shared * x + own * y);
}
