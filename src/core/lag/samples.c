#include "core/lag/samples.h"

#include "core/dsp/robust.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_movstat.h>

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
    if (qtl_range_length(range) == 0)
        return NAN;
    g_autofree double *copy =
        g_memdup2(values + range.first, qtl_range_length(range) * sizeof *copy);
    return qtl_quantile_in_place(copy, qtl_range_length(range), fraction);
}

double qtl_samples_median(const double *values, QtlRange range)
{
    return qtl_samples_quantile(values, range, 0.5);
}

double qtl_samples_slope(const double *values, QtlRange range)
{
    const double count = (double)qtl_range_length(range);
    if (count < 2)
        return NAN;
    const double middle = 0.5 * (double)(range.first + range.end - 1);
    double moment = 0;
    for (size_t i = range.first; i < range.end; i++)
        moment += ((double)i - middle) * values[i];
    return QTL_SERIES_RATE_HZ * 12 * moment / (count * (count * count - 1));
}

double *qtl_samples_running_median(const double *values, size_t count, size_t width)
{
    double *medians = g_new(double, count);
    if (count == 0)
        return medians;
    const gsl_vector_const_view input = gsl_vector_const_view_array(values, count);
    gsl_vector_view output = gsl_vector_view_array(medians, count);
    gsl_movstat_workspace *workspace = gsl_movstat_alloc2(width / 2, (width - 1) / 2);
    gsl_movstat_median(GSL_MOVSTAT_END_TRUNCATE, &input.vector, &output.vector, workspace);
    gsl_movstat_free(workspace);
    return medians;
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

void qtl_samples_interpolate(const QtlSeries *series, const double *times_s, const double *values,
                             size_t n_knots, double *samples)
{
    if (n_knots == 1) {
        for (size_t i = 0; i < series->n_samples; i++)
            samples[i] = values[0];
        return;
    }
    gsl_interp *spline =
        gsl_interp_alloc(n_knots > 2 ? gsl_interp_steffen : gsl_interp_linear, n_knots);
    gsl_interp_init(spline, times_s, values, n_knots);
    gsl_interp_accel place = {0};
    for (size_t i = 0; i < series->n_samples; i++) {
        const double time_s = CLAMP(qtl_series_time_s(series, i), times_s[0], times_s[n_knots - 1]);
        while (place.cache + 2 < n_knots && times_s[place.cache + 1] <= time_s)
            place.cache++;
        samples[i] = gsl_interp_eval(spline, times_s, values, time_s, &place);
    }
    gsl_interp_free(spline);
}
