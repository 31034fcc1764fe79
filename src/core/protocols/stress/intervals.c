/* The whole-test intervals come with the fit. The published ones come from a
 * parametric bootstrap: the fit's modelled QT, with fresh noise and drift and the same gaps, goes
 * through the published method again, curve and peak correction included. */
#include "core/protocols/stress/intervals.h"

#include "core/lag/ramp-lag.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

#define N_DRAWS (12 * QTL_FIT_N_NOISES)
#define SEED 1
/* The lags lie on the series' grid, so no interval is narrower than its step. */
#define LEAST_MARGIN_S (1 / QTL_SERIES_RATE_HZ)

static void bridge_holes(const QtlSeries *series, double *qt_s)
{
    for (size_t first = 0; first < series->n_samples; first++) {
        size_t end = first;
        while (end < series->n_samples && series->qt_is_filled[end])
            end++;
        if (end == first || end - first == series->n_samples)
            continue;
        const double before_s = qt_s[first > 0 ? first - 1 : end];
        const double after_s = end < series->n_samples ? qt_s[end] : before_s;
        for (size_t i = first; i < end; i++)
            qt_s[i] = before_s +
                      (after_s - before_s) * (double)(i + 1 - first) / (double)(end + 1 - first);
        first = end;
    }
}

static void draw_qt(const QtlFit *fit, const QtlNoise *noise, gsl_rng *random, double *qt_s)
{
    const QtlSeries *series = fit->series;
    const double per_bin = QTL_DRIFT_BIN_S * QTL_SERIES_RATE_HZ;
    const size_t n_bins = (size_t)((double)series->n_samples / per_bin) + 2;
    g_autofree double *drift = g_new(double, n_bins);
    qtl_drift_draw(noise->drift, random, drift, n_bins);
    double white = 0;
    double next_beat_s = 0;
    for (size_t i = 0; i < series->n_samples; i++) {
        if ((double)i / QTL_SERIES_RATE_HZ >= next_beat_s) {
            white = gsl_ran_gaussian_ziggurat(random, 1);
            next_beat_s += series->rr_s[i];
        }
        const size_t bin = (size_t)((double)i / per_bin);
        const double share = (double)i / per_bin - (double)bin;
        qt_s[i] = fit->modelled_qt_s[i] +
                  noise->beat_sd_s * (white + (1 - share) * drift[bin] + share * drift[bin + 1]);
    }
    bridge_holes(series, qt_s);
}

/* The scatter of the draws either side of the estimate, stretched on one side by their bias. */
static QtlSpan bootstrap_interval(double estimate_s, const double *draws_s, double truth_s)
{
    const double margin_s = QTL_FIT_Z_95 * gsl_stats_sd(draws_s, 1, N_DRAWS);
    QtlSpan interval = qtl_span_around(estimate_s, 2 * MAX(LEAST_MARGIN_S, margin_s));
    const double bias_s = gsl_stats_mean(draws_s, 1, N_DRAWS) - truth_s;
    interval.from_s -= fmax(bias_s, 0);
    interval.to_s -= fmin(bias_s, 0);
    return interval;
}

static QtlLagIntervals published_intervals(const QtlEstimate *estimate, const QtlFit *fit)
{
    if (fit->n_noises == 0)
        return QTL_LAG_INTERVALS_NONE;
    g_autofree double *qt_s = g_new(double, fit->series->n_samples);
    const QtlRampProblem problem = {fit->series, qt_s, &estimate->settings, estimate->peak_s,
                                    estimate->spans};
    double draws_s[QTL_N_RAMPS][N_DRAWS];
    double differences_s[N_DRAWS];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(random, SEED);
    for (int i = 0; i < N_DRAWS; i++) {
        double lag_s[QTL_N_RAMPS];
        draw_qt(fit, &fit->noises[i % QTL_FIT_N_NOISES], random, qt_s);
        qtl_ramp_quick_lags(&problem, lag_s);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            draws_s[ramp][i] = lag_s[ramp];
        differences_s[i] = lag_s[QTL_RECOVERY] - lag_s[QTL_EXERCISE];
    }
    gsl_rng_free(random);

    QtlLagIntervals intervals;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        intervals.lag_s[ramp] =
            bootstrap_interval(estimate->lag_s[ramp], draws_s[ramp], fit->lag_s[ramp]);
    intervals.difference_s =
        bootstrap_interval(estimate->lag_s[QTL_RECOVERY] - estimate->lag_s[QTL_EXERCISE],
                           differences_s, fit->lag_s[QTL_RECOVERY] - fit->lag_s[QTL_EXERCISE]);
    return qtl_fit_widen(fit, intervals);
}

QtlIntervals *qtl_intervals_new(const QtlEstimate *estimate, const QtlFit *fit)
{
    QtlIntervals *intervals = g_atomic_rc_box_new(QtlIntervals);
    intervals->published = published_intervals(estimate, fit);
    return intervals;
}

QTL_DEFINE_SHARED(QtlIntervals, qtl_intervals, NULL)
