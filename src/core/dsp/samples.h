/* Ranges of a plain array of samples, and their statistics. */
#pragma once

#include "core/dsp/robust.h"
#include "core/span.h"

/* Samples [first, end). */
typedef struct {
    size_t first;
    size_t end;
} QtlRange;

static inline size_t qtl_range_length(QtlRange range)
{
    return range.end - range.first;
}

/* Those of `count` samples that lie inside `span`; none when it is not set or reversed. */
QtlRange qtl_range_on_grid(double start_s, double rate_hz, size_t count, QtlSpan span);

/* All NAN. The caller frees the array. */
double *qtl_samples_new_unknown(size_t count);

/* Each is NAN for an empty range. The median and the quantile pass over NAN. */
double qtl_samples_mean(const double *values, QtlRange range);
double qtl_samples_variance(const double *values, QtlRange range);
double qtl_samples_median(const double *values, QtlRange range);
double qtl_samples_quantile(const double *values, QtlRange range, double fraction);

/* Centred on each sample, and shorter at the ends. The caller frees the array. */
double *qtl_samples_running_mean(const double *values, size_t count, size_t width);
