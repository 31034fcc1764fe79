#include "core/causes/settling.h"

#define LEAD_IN_S 30.0
#define WINDOW_COVERAGE 0.6
#define BLOCK_S 10.0
/* RR changes little from one sample to the next, so one a second is enough. */
#define STRIDE ((size_t)QTL_SERIES_RATE_HZ)
/* A block further off than this counts as this, so that wrong marks do not choose the curve. */
#define GREATEST_MISS_S 0.030

static double mean_gap_s(const QtlFit *fit, QtlSpan span)
{
    const QtlRange range = qtl_series_range(fit->series, span);
    double sum_s = 0;
    double count = 0;
    for (size_t i = range.first; i < range.end; i += STRIDE) {
        sum_s += fit->modelled_qt_s[i] - qtl_fit_steady_qt_s(fit, fit->series->rr_s[i]);
        count++;
    }
    return count > 0 ? fabs(sum_s / count) : NAN;
}

double qtl_unsettled_qt_s(const QtlFit *fit, QtlSpan window)
{
    return fmax(mean_gap_s(fit, window),
                mean_gap_s(fit, (QtlSpan){window.from_s - LEAD_IN_S, window.from_s}));
}

double qtl_unexplained_qt_s(const QtlFit *fit, QtlSpan span)
{
    return qtl_samples_median(fit->residual_s, qtl_series_range(fit->series, span));
}

double qtl_window_error_s(const QtlFit *fit, QtlSpan window)
{
    if (!(qtl_series_qt_coverage(fit->series, window) >= WINDOW_COVERAGE))
        return INFINITY;
    return hypot(qtl_unsettled_qt_s(fit, window), qtl_unexplained_qt_s(fit, window));
}

double qtl_curve_misfit_s(const QtlFit *fit, const QtlCurve *curve)
{
    if (isnan(curve->alpha))
        return NAN;
    const QtlSeries *series = fit->series;
    const size_t block = qtl_samples_in(BLOCK_S);
    double squares = 0;
    double n_samples = 0;
    for (size_t first = 0; first + block <= series->n_samples; first += block) {
        double sum_s = 0;
        double count = 0;
        for (size_t i = first; i < first + block; i += STRIDE) {
            if (isnan(fit->residual_s[i]))
                continue;
            const double rr_s = series->rr_s[i];
            sum_s +=
                fit->residual_s[i] + qtl_fit_steady_qt_s(fit, rr_s) - qtl_curve_qt_s(curve, rr_s);
            count++;
        }
        const double miss_s = count > 0 ? fmin(fabs(sum_s / count), GREATEST_MISS_S) : 0;
        squares += count * miss_s * miss_s;
        n_samples += count;
    }
    return n_samples > 0 ? sqrt(squares / n_samples) : NAN;
}
