/* The model is fitted twice. The plain fit rests on QT's levels, which drift misleads. The one that
 * allows for drift rests on its quick changes, which movement and averaged marks mislead. Neither
 * is right on every recording, so the lags lie half-way, and the distance widens their region.
 *
 * Every fit takes a fixed number of bounded steps from one start, and nothing chooses between
 * solutions. That is what makes the lags continuous in the data. */
#include "core/lag/fit.h"

#include "core/lag/boundaries.h"
#include "core/lag/residual.h"

#include <gsl/gsl_math.h>
#include <string.h>

#define N QTL_N_PARAMETERS
#define NO_DRIFT ((QtlDrift){0})
#define HUBER_STEPS 3
#define FASTEST_SHARE 0.2
#define FINAL_STEPS 3
#define LONGEST_STEP 0.5           /* on the region's scale */
#define MOST_BINS_AS_ONE 18.0      /* real residuals stay alike for about three minutes */
#define LEAST_INSTANT_SHARE (-0.3) /* averaged marks make it negative */
#define GREATEST_INSTANT_SHARE 0.6
/* Calibrated on real residuals. The mean of the two fits errs less than either. In sport it errs
 * more than the model knows, since which time constant holds is itself read from a noisy RR. */
#define VARIANCE_FACTOR_BY_PEAK 0.85
#define VARIANCE_FACTOR_BY_DIRECTION 1.25
#define LEAST_DATA_SHARE 0.25

static void take_step(QtlResponse *response, double *parameters, const double *step)
{
    const double *lag_step = step + QTL_COLUMN_LAG;
    const double share =
        LONGEST_STEP / MAX(LONGEST_STEP, MAX(fabs(lag_step[0]), fabs(lag_step[1])));
    for (int i = 0; i < QTL_COLUMN_LAG; i++)
        parameters[i] += share * step[i];
    parameters[QTL_COLUMN_INSTANT] =
        CLAMP(parameters[QTL_COLUMN_INSTANT], LEAST_INSTANT_SHARE, GREATEST_INSTANT_SHARE);
    for (int i = QTL_COLUMN_LAG; i < N; i++)
        parameters[i] = fmin(QTL_FIT_LONGEST_LAG_S,
                             qtl_region_lag_s(qtl_region_scale(parameters[i]) + share * step[i]));
    qtl_response_run(response, parameters);
}

/* Solves for the curve and the start alone, in which the model is linear. */
static void fit_curve(QtlResponse *response, double *parameters, double bins_as_one)
{
    qtl_response_run(response, parameters);
    QtlWhitened sums = qtl_drift_whiten(NO_DRIFT, response->bins, response->n_bins);
    for (int i = QTL_COLUMN_INSTANT; i < N; i++)
        for (int j = 0; j < QTL_DRIFT_N_COLUMNS; j++)
            sums.products[i][j] = sums.products[j][i] = 0;
    const QtlRegression found = qtl_regression_solve(&sums, parameters, bins_as_one);
    for (int i = 0; i < QTL_COLUMN_INSTANT; i++)
        parameters[i] += found.step[i];
    qtl_response_run(response, parameters);
}

/* Returns the last regression. */
static QtlRegression descend(QtlResponse *response, double *parameters, QtlDrift drift,
                             double bins_as_one, int n_steps)
{
    QtlRegression found = {0};
    for (int i = 0; i < n_steps; i++) {
        const QtlWhitened sums = qtl_drift_whiten(drift, response->bins, response->n_bins);
        found = qtl_regression_solve(&sums, parameters, bins_as_one);
        take_step(response, parameters, found.step);
    }
    return found;
}

/* Finds the robust weights, which then stay, and a start for both fits. T ends go wrong for minutes
 * on end at the highest rates, where they have the most leverage and no weighting escapes them. The
 * early steps therefore lean on the other beats. */
static void fit_robustly(QtlResponse *response, double *parameters)
{
    const double short_rr_s = qtl_response_rr_quantile_s(response, FASTEST_SHARE);
    qtl_regression_start(parameters);
    qtl_response_discount_below(response, short_rr_s);
    fit_curve(response, parameters, MOST_BINS_AS_ONE);
    for (int i = 0; i <= HUBER_STEPS; i++) {
        /* Tukey's weights are taken once. Repeated, they would let go of a stretch all at once. */
        qtl_residual_reweigh(response, i == HUBER_STEPS);
        if (i < HUBER_STEPS)
            qtl_response_discount_below(response, short_rr_s);
        qtl_response_run(response, parameters);
        descend(response, parameters, NO_DRIFT, MOST_BINS_AS_ONE, 1);
    }
}

/* The plain fit takes its bins as independent, and would outweigh the priors unduly. So the more of
 * their variance is drift, the more of them count as one. */
static double plain_bins_as_one(const QtlResponse *response, QtlDrift drift)
{
    double weight = 0;
    double squares = 0;
    for (size_t b = 0; b < response->n_bins; b++) {
        weight += response->bins[b].weight;
        squares += gsl_pow_2(response->bins[b].weight);
    }
    const double share = 1 / (1 + weight / squares / (drift.quick + drift.slow));
    return 1 + (MOST_BINS_AS_ONE - 1) * share * share;
}

/* An even mixture of the two fits. Both are given the covariance that allows for drift, since the
 * plain fit's own is far too small. */
static QtlLagRegion mix(const double *plain, const double *drifting, const QtlRegression *found,
                        double variance_factor)
{
    QtlLagRegion region;
    double half_way[QTL_N_RAMPS];
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        const double from = qtl_region_scale(plain[QTL_COLUMN_LAG + ramp]);
        half_way[ramp] = (qtl_region_scale(drifting[QTL_COLUMN_LAG + ramp]) - from) / 2;
        region.centre[ramp] = from + half_way[ramp];
    }
    for (int i = 0; i < QTL_N_RAMPS; i++)
        for (int j = 0; j < QTL_N_RAMPS; j++)
            region.covariance[i][j] =
                variance_factor * found->covariance[i][j] + half_way[i] * half_way[j];
    return region;
}

static double margin_s(double lag_s, QtlSpan interval)
{
    return MAX(interval.to_s - lag_s, lag_s - interval.from_s);
}

static void keep_lags(QtlFit *fit, const QtlLagRegion *region)
{
    fit->region = *region;
    fit->intervals = qtl_region_intervals(region);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        fit->lag_s[ramp] = qtl_region_lag_s(region->centre[ramp]);
        fit->margin_s[ramp] = margin_s(fit->lag_s[ramp], fit->intervals.lag_s[ramp]);
    }
    fit->overall_s = (fit->lag_s[QTL_EXERCISE] + fit->lag_s[QTL_RECOVERY]) / 2;
    fit->overall_interval_s = qtl_region_overall_interval_s(region);
    fit->overall_margin_s = margin_s(fit->overall_s, fit->overall_interval_s);
}

/* Straight lines through values that lie `stride` samples apart, from the sample `first` on. */
static void join_up(const double *values, size_t n_values, size_t first, size_t stride,
                    double *samples, size_t n_samples)
{
    size_t i = 0;
    for (; i < MIN(first, n_samples); i++)
        samples[i] = values[0];
    for (size_t j = 0; j + 1 < n_values; j++) {
        const double slope = (values[j + 1] - values[j]) / (double)stride;
        for (size_t k = 0; k < stride && i < n_samples; k++)
            samples[i++] = values[j] + slope * (double)k;
    }
    for (; i < n_samples; i++)
        samples[i] = values[n_values - 1];
}

static void keep_model(QtlFit *fit, const QtlResponse *response)
{
    const QtlSeries *series = fit->series;
    g_autofree double *cells_s = g_new(double, response->n_cells);
    for (size_t j = 0; j < response->n_cells; j++)
        cells_s[j] = response->cells[j].modelled_qt_s;
    join_up(cells_s, response->n_cells, 0, qtl_samples_in((double)response->cell_s),
            fit->modelled_qt_s, series->n_samples);
    g_autofree double *bins_s = qtl_residual_drift_s(response);
    join_up(bins_s, response->n_bins,
            qtl_samples_in((QTL_DRIFT_BIN_S - (double)response->cell_s) / 2),
            qtl_samples_in(QTL_DRIFT_BIN_S), fit->drift_s, series->n_samples);
    for (size_t i = 0; i < series->n_samples; i++) {
        if (series->qt_is_filled[i])
            fit->drift_s[i] = NAN;
        else
            fit->residual_s[i] = series->qt_s[i] - fit->modelled_qt_s[i];
    }
}

static void measure_residual(QtlFit *fit)
{
    const QtlSeries *series = fit->series;
    double squares_s2 = 0;
    double drift_squares_s2 = 0;
    double count = 0;
    for (size_t i = 0; i < series->n_beats; i++) {
        const QtlSeriesBeat *beat = &series->beats[i];
        if (!qtl_series_beat_has_qt(beat))
            continue;
        const size_t sample = qtl_series_index(series, beat->time_s);
        squares_s2 += gsl_pow_2(beat->qt_s - fit->modelled_qt_s[sample]);
        drift_squares_s2 += isnan(fit->drift_s[sample]) ? 0 : gsl_pow_2(fit->drift_s[sample]);
        count++;
    }
    fit->rms_s = sqrt(squares_s2 / count);
    fit->drift_rms_s = sqrt(drift_squares_s2 / count);
}

static void fit_response(QtlFit *fit, QtlResponse *response)
{
    double plain[N], drifting[N], between[N];
    fit_robustly(response, plain);
    qtl_residual_measure_unrest(response);
    QtlDrift drift;
    if (!qtl_noise_survey(response, plain, &drift, fit->noises))
        return;
    memcpy(drifting, plain, sizeof plain);
    const QtlRegression found = descend(response, drifting, drift, 1, FINAL_STEPS);
    if (isinf(found.log_evidence))
        return;
    for (size_t b = 0; b < response->n_bins; b++)
        response->bins[b].unrest = 1;
    const double bins_as_one = plain_bins_as_one(response, drift);
    qtl_response_run(response, plain);
    descend(response, plain, NO_DRIFT, bins_as_one, FINAL_STEPS);

    fit->n_noises = QTL_FIT_N_NOISES;
    fit->data_share = found.data_share;
    const QtlLagRegion region =
        mix(plain, drifting, &found,
            isnan(fit->peak_s) ? VARIANCE_FACTOR_BY_DIRECTION : VARIANCE_FACTOR_BY_PEAK);
    if (found.data_share >= LEAST_DATA_SHARE)
        keep_lags(fit, &region);

    for (int i = 0; i < N; i++)
        between[i] = i < QTL_COLUMN_LAG ? (plain[i] + drifting[i]) / 2
                                        : qtl_region_lag_s(region.centre[i - QTL_COLUMN_LAG]);
    fit_curve(response, between, bins_as_one);
    memcpy(fit->coefficients, between, sizeof fit->coefficients);
    keep_model(fit, response);
    measure_residual(fit);
}

static QtlFit *new_fit(QtlSeries *series, double peak_s)
{
    QtlFit *fit = g_atomic_rc_box_new(QtlFit);
    *fit = (QtlFit){
        .series = qtl_series_ref(series),
        .peak_s = peak_s,
        .lag_s = {NAN, NAN},
        .region = QTL_LAG_REGION_NONE,
        .intervals = QTL_LAG_INTERVALS_NONE,
        .margin_s = {NAN, NAN},
        .overall_s = NAN,
        .overall_interval_s = QTL_SPAN_NONE,
        .overall_margin_s = NAN,
        .data_share = NAN,
        .coefficients = {NAN, NAN, NAN},
        .rms_s = NAN,
        .modelled_qt_s = qtl_samples_new_unknown(series->n_samples),
        .residual_s = qtl_samples_new_unknown(series->n_samples),
        .drift_s = qtl_samples_new_unknown(series->n_samples),
        .drift_rms_s = NAN,
    };
    if (series->has_qt) {
        g_auto(QtlResponse) response = qtl_response_prepare(series, peak_s);
        fit_response(fit, &response);
    }
    return fit;
}

QtlFit *qtl_fit_new(QtlSeries *series, double peak_s)
{
    return new_fit(series, qtl_place_peak_s(series, peak_s));
}

QtlFit *qtl_fit_new_by_direction(QtlSeries *series)
{
    return new_fit(series, NAN);
}

static void clear_fit(QtlFit *fit)
{
    qtl_series_unref(fit->series);
    g_free(fit->modelled_qt_s);
    g_free(fit->residual_s);
    g_free(fit->drift_s);
}

QTL_DEFINE_SHARED(QtlFit, qtl_fit, clear_fit)

double qtl_fit_steady_qt_s(const QtlFit *fit, double rr_s)
{
    return fit->coefficients[QTL_COLUMN_CONSTANT] + fit->coefficients[QTL_COLUMN_INVERSE] / rr_s +
           fit->coefficients[QTL_COLUMN_LOG] * log(rr_s);
}

static QtlSpan reach_over(QtlSpan interval, QtlSpan other)
{
    return qtl_span_is_set(interval)
               ? (QtlSpan){fmin(interval.from_s, other.from_s), fmax(interval.to_s, other.to_s)}
               : interval;
}

QtlLagIntervals qtl_fit_widen(const QtlFit *fit, QtlLagIntervals published)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        published.lag_s[ramp] = reach_over(published.lag_s[ramp], fit->intervals.lag_s[ramp]);
    published.difference_s = reach_over(published.difference_s, fit->intervals.difference_s);
    return published;
}
