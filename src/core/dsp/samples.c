#include "core/dsp/samples.h"

#include <glib.h>

QtlRange qtl_range_on_grid(double start_s, double rate_hz, size_t count, QtlSpan span)
{
    const double first = fmax(0, ceil((span.from_s - start_s) * rate_hz));
    const double end = fmin((double)count, floor((span.to_s - start_s) * rate_hz) + 1);
    if (!qtl_span_is_set(span) || first >= end)
        return (QtlRange){0, 0};
    return (QtlRange){(size_t)first, (size_t)end};
}

double *qtl_samples_new_unknown(size_t count)
{
    double *values = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

double qtl_samples_mean(const double *values, QtlRange range)
{
    double sum = 0;
    for (size_t i = range.first; i < range.end; i++)
        sum += values[i];
    return range.end > range.first ? sum / (double)qtl_range_length(range) : NAN;
}

double qtl_samples_variance(const double *values, QtlRange range)
{
    const double mean = qtl_samples_mean(values, range);
    double squares = 0;
    for (size_t i = range.first; i < range.end; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return range.end > range.first ? squares / (double)qtl_range_length(range) : NAN;
}

double qtl_samples_quantile(const double *values, QtlRange range, double fraction)
{
    const size_t count = qtl_range_length(range);
    return count > 0 ? qtl_quantile(values + range.first, count, fraction) : NAN;
}

double qtl_samples_median(const double *values, QtlRange range)
{
    return qtl_samples_quantile(values, range, 0.5);
}

double *qtl_samples_running_mean(const double *values, size_t count, size_t width)
{
    double *means = g_new(double, count);
    QtlRange summed = {0, 0};
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        while (summed.end < count && summed.end <= i + width / 2)
            sum += values[summed.end++];
        while (summed.first + width / 2 < i)
            sum -= values[summed.first++];
        means[i] = sum / (double)qtl_range_length(summed);
    }
    return means;
}
