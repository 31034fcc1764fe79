/* Small operations on plain arrays of samples that the stages share. */
#pragma once

#include "core/lag/series.h"

/* The caller frees the array. */
double *qtl_samples_new_unknown(size_t count);

/* Each is NAN for an empty range. The median and the quantile pass over NAN. */
double qtl_samples_mean(const double *values, QtlRange range);
double qtl_samples_variance(const double *values, QtlRange range);
double qtl_samples_median(const double *values, QtlRange range);
double qtl_samples_quantile(const double *values, QtlRange range, double fraction);

/* Of the least-squares line through samples of the series, per second; NAN under two samples. */
double qtl_samples_slope(const double *values, QtlRange range);

/* Centred on each sample, and shorter at the ends. The caller frees the array. */
double *qtl_samples_running_median(const double *values, size_t count, size_t width);
double *qtl_samples_running_mean(const double *values, size_t count, size_t width);

/* Shape-preserving cubic interpolation (Steffen) through knots with rising times, at each
 * sample of `series`; level beyond the first and last. There must be at least one knot. */
void qtl_samples_interpolate(const QtlSeries *series, const double *times_s, const double *values,
                             size_t n_knots, double *samples);

static inline size_t qtl_samples_in(double duration_s)
{
    return (size_t)lround(duration_s * QTL_SERIES_RATE_HZ);
}
