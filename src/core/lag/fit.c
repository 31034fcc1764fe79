/* Robust Gauss-Newton steps find the least-squares fit. Its intervals come from generalised least
 * squares under a grid of drift models, averaged by their restricted likelihood. */
#include "core/lag/fit.h"

#include "core/dsp/order.h"
#include "core/lag/boundaries.h"
#include "core/lag/response.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

#define N QTL_N_PARAMETERS
#define LEAST_BINS 12
#define NO_DRIFT ((QtlDrift){0})
#define PEAK_SHARE 0.2
#define CLEARLY_BETTER 0.8
#define HUBER_STEPS 4
#define EARLY_STEPS 6
#define LATE_STEPS 4
/* A prior on each lag with an SD of about 300 s at 3 ms of noise: it only keeps the equations
 * solvable when a phase is absent. */
#define LAG_RIDGE 1e-10
/* QT is never taken to be better than 2 ms a beat. Marks that are averaged over beats look better,
 * and the fit would then rest on quick changes of QT, which the averaging has flattened. */
#define LEAST_VARIANCE_S2 4e-6
/* Drift that is about as strong as the white noise at low frequencies can never be ruled out. */
#define LEAST_DRIFT_LEVEL 0.04
#define N_DRIFT_LEVELS 20     /* each twice the last */
#define LEAST_LOG_ODDS (-8.0) /* a shape's levels are tried until the odds fall this far */

/* One regression on the model's derivatives. */
typedef struct {
    QtlNoise noise;
    double log_likelihood; /* -INFINITY when it could not be solved */
    double step[N];
    double lag_covariance_s2[QTL_N_RAMPS][QTL_N_RAMPS];
} Solution;

/* Solves for the first `n_free` parameters. */
static Solution solve(const QtlResponse *response, QtlDrift drift, size_t n_free)
{
    Solution solution = {.noise.drift = drift, .log_likelihood = -INFINITY};
    QtlWhitened sums = qtl_drift_whiten(drift, response->bins, response->n_bins);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        sums.products[QTL_COLUMN_LAG + ramp][QTL_COLUMN_LAG + ramp] += LAG_RIDGE;
    gsl_matrix_view normal =
        gsl_matrix_view_array_with_tda(sums.products[0], n_free, n_free, QTL_DRIFT_N_COLUMNS);
    const double *moments = sums.products[QTL_COLUMN_RESIDUAL];
    if (sums.n_bins < LEAST_BINS || gsl_linalg_cholesky_decomp1(&normal.matrix) != GSL_SUCCESS)
        return solution;
    const gsl_vector_const_view right = gsl_vector_const_view_array(moments, n_free);
    gsl_vector_view step = gsl_vector_view_array(solution.step, n_free);
    gsl_linalg_cholesky_solve(&normal.matrix, &right.vector, &step.vector);

    double squares = moments[QTL_COLUMN_RESIDUAL];
    double log_determinant = sums.log_determinant;
    for (size_t i = 0; i < n_free; i++) {
        squares -= solution.step[i] * moments[i];
        log_determinant += n_free == N ? 2 * log(sums.products[i][i]) : 0;
    }
    if (!isfinite(squares) || !isfinite(log_determinant))
        return solution;
    const double freedom = (double)(sums.n_bins - n_free);
    const double variance_s2 = fmax(LEAST_VARIANCE_S2, squares / freedom);
    solution.noise.beat_sd_s = sqrt(variance_s2);
    solution.log_likelihood =
        -0.5 * (freedom * log(variance_s2) + squares / variance_s2 + log_determinant);
    if (n_free == N) {
        gsl_linalg_cholesky_invert(&normal.matrix);
        for (int i = 0; i < QTL_N_RAMPS; i++)
            for (int j = 0; j < QTL_N_RAMPS; j++)
                solution.lag_covariance_s2[i][j] =
                    variance_s2 * sums.products[QTL_COLUMN_LAG + i][QTL_COLUMN_LAG + j];
    }
    return solution;
}

/* Moves the lags, by a factor of about two at most, and solves for the curve that goes with them.
 * Returns whether there is one. */
static bool take_step(QtlResponse *response, double *parameters)
{
    const Solution all = solve(response, NO_DRIFT, N);
    for (int i = QTL_COLUMN_LAG; i < N; i++) {
        const double lag_s = parameters[i];
        const double step_s = CLAMP(all.step[i], -0.5 * lag_s - 1, lag_s + 2);
        parameters[i] = CLAMP(lag_s + step_s, 0, QTL_FIT_LONGEST_LAG_S);
    }
    qtl_response_run(response, parameters);
    const Solution curve = solve(response, NO_DRIFT, QTL_COLUMN_LAG);
    for (int i = 0; i < QTL_COLUMN_LAG; i++)
        parameters[i] += curve.step[i];
    qtl_response_run(response, parameters);
    return isfinite(curve.log_likelihood);
}

static bool choose_start(QtlResponse *response, double *parameters)
{
    static const double starts_s[] = {8, 30, 90};
    double best = -INFINITY;
    for (size_t i = 0; i < G_N_ELEMENTS(starts_s); i++) {
        for (size_t j = 0; j < G_N_ELEMENTS(starts_s); j++) {
            const double start[N] = {[QTL_COLUMN_LAG] = starts_s[i], starts_s[j]};
            qtl_response_run(response, start);
            const Solution curve = solve(response, NO_DRIFT, QTL_COLUMN_LAG);
            if (curve.log_likelihood > best) {
                best = curve.log_likelihood;
                for (int k = 0; k < N; k++)
                    parameters[k] = start[k] + curve.step[k];
            }
        }
    }
    return isfinite(best);
}

/* The early steps leave out the beats with an RR under `least_rr_s`. Returns the scatter of the
 * residuals, or INFINITY when there is no fit. */
static double fit_robustly(QtlResponse *response, double *parameters, double least_rr_s)
{
    for (size_t j = 0; j < response->n_cells; j++)
        response->cells[j].robust_weight = 1;
    qtl_response_leave_out_below(response, least_rr_s);
    if (!choose_start(response, parameters))
        return INFINITY;
    double scatter_s = INFINITY;
    qtl_response_run(response, parameters);
    for (int i = 0; i < EARLY_STEPS + LATE_STEPS; i++) {
        scatter_s = qtl_response_reweigh(response, i >= HUBER_STEPS);
        qtl_response_leave_out_below(response, i < EARLY_STEPS ? least_rr_s : 0);
        qtl_response_run(response, parameters);
        if (!take_step(response, parameters))
            return INFINITY;
    }
    return scatter_s;
}

/* T ends go wrong for minutes on end at the highest rates, where they have the most leverage and
 * no weighting escapes them. A second fit therefore starts without those beats. */
static bool fit_parameters(const QtlSeries *series, QtlResponse *response, double *parameters)
{
    const double short_rr_s =
        qtl_samples_quantile(series->rr_s, (QtlRange){0, series->n_samples}, PEAK_SHARE);
    double other[N] = {0};
    const double other_scatter_s = fit_robustly(response, other, short_rr_s);
    const double scatter_s = fit_robustly(response, parameters, 0);
    if (!(other_scatter_s < CLEARLY_BETTER * scatter_s))
        return isfinite(scatter_s);
    memcpy(parameters, other, sizeof other);
    qtl_response_run(response, parameters);
    qtl_response_reweigh(response, true);
    qtl_response_run(response, parameters);
    return true;
}

/* Takes evenly spaced quantiles of the likelihood, which keeps its tail of large drifts. */
static void sample_noises(QtlFit *fit, Solution *tried, size_t n_tried)
{
    QTL_SORT_BY(Solution, lag_covariance_s2[0][0], tried, n_tried);
    double best = -INFINITY;
    double total = 0;
    for (size_t i = 0; i < n_tried; i++)
        best = fmax(best, tried[i].log_likelihood);
    for (size_t i = 0; i < n_tried; i++)
        total += exp(tried[i].log_likelihood - best);
    double share = 0;
    for (size_t i = 0; i < n_tried; i++) {
        share += exp(tried[i].log_likelihood - best) / total;
        while (fit->n_noises < QTL_FIT_N_NOISES &&
               ((double)fit->n_noises + 0.5) / QTL_FIT_N_NOISES <= share)
            fit->noises[fit->n_noises++] = tried[i].noise;
    }
}

static void choose_noises(QtlFit *fit, const QtlResponse *response)
{
    Solution tried[QTL_DRIFT_N_SHAPES * N_DRIFT_LEVELS];
    size_t n_tried = 0;
    for (int shape = 0; shape < QTL_DRIFT_N_SHAPES; shape++) {
        double best = -INFINITY;
        for (int i = 0; i < N_DRIFT_LEVELS; i++) {
            const Solution solution =
                solve(response, (QtlDrift){shape, ldexp(LEAST_DRIFT_LEVEL, i)}, N);
            best = fmax(best, solution.log_likelihood);
            if (!(solution.log_likelihood - best > LEAST_LOG_ODDS))
                break;
            tried[n_tried++] = solution;
        }
    }
    sample_noises(fit, tried, n_tried);
}

/* The mean step over the noises. Their disagreement adds to its covariance. */
static Solution average_over_noises(const QtlFit *fit, const QtlResponse *response)
{
    Solution mean = {0};
    const double share = 1.0 / QTL_FIT_N_NOISES;
    for (size_t k = 0; k < fit->n_noises; k++) {
        const Solution one = solve(response, fit->noises[k].drift, N);
        const double *lag_step_s = one.step + QTL_COLUMN_LAG;
        for (int i = 0; i < QTL_N_RAMPS; i++) {
            mean.step[QTL_COLUMN_LAG + i] += share * lag_step_s[i];
            for (int j = 0; j < QTL_N_RAMPS; j++)
                mean.lag_covariance_s2[i][j] +=
                    share * (isinf(one.log_likelihood)
                                 ? NAN
                                 : one.lag_covariance_s2[i][j] + lag_step_s[i] * lag_step_s[j]);
        }
    }
    for (int i = 0; i < QTL_N_RAMPS; i++)
        for (int j = 0; j < QTL_N_RAMPS; j++)
            mean.lag_covariance_s2[i][j] -=
                mean.step[QTL_COLUMN_LAG + i] * mean.step[QTL_COLUMN_LAG + j];
    return mean;
}

/* Generalised least squares would move the lag by `step_s`. That is right under steady drift, but
 * it leans on the kink at the peak, where marks are at their worst. So the lag stays, and the
 * interval is centred half-way; the step is independent of the error that would remain after it. */
static QtlSpan interval_s(double lag_s, double step_s, double variance_s2)
{
    return qtl_span_around(lag_s + step_s / 2,
                           2 * QTL_FIT_Z_95 * sqrt(variance_s2 + step_s * step_s / 4));
}

static void allow_for_drift(QtlFit *fit, const QtlResponse *response)
{
    choose_noises(fit, response);
    if (fit->n_noises == 0)
        return;
    const Solution mean = average_over_noises(fit, response);
    const double *step_s = mean.step + QTL_COLUMN_LAG;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        QtlSpan *interval = &fit->intervals.lag_s[ramp];
        *interval = interval_s(fit->lag_s[ramp], step_s[ramp], mean.lag_covariance_s2[ramp][ramp]);
        interval->from_s = MAX(0, interval->from_s);
        fit->margin_s[ramp] =
            MAX(interval->to_s - fit->lag_s[ramp], fit->lag_s[ramp] - interval->from_s);
    }
    fit->intervals.difference_s =
        interval_s(fit->lag_s[QTL_RECOVERY] - fit->lag_s[QTL_EXERCISE],
                   step_s[QTL_RECOVERY] - step_s[QTL_EXERCISE],
                   mean.lag_covariance_s2[0][0] + mean.lag_covariance_s2[1][1] -
                       2 * mean.lag_covariance_s2[0][1]);
}

static void keep_model(QtlFit *fit, const QtlResponse *response)
{
    const QtlSeries *series = fit->series;
    for (size_t i = 0; i < series->n_samples; i++) {
        const double position = (double)i / QTL_SERIES_RATE_HZ;
        const size_t cell = (size_t)position;
        const double before_s = response->cells[cell].modelled_qt_s;
        const double after_s = response->cells[MIN(cell + 1, response->n_cells - 1)].modelled_qt_s;
        fit->modelled_qt_s[i] = before_s + (position - (double)cell) * (after_s - before_s);
        if (!series->qt_is_filled[i])
            fit->residual_s[i] = series->qt_s[i] - fit->modelled_qt_s[i];
    }
    double squares = 0;
    double count = 0;
    for (size_t i = 0; i < series->n_beats; i++) {
        const QtlSeriesBeat *beat = &series->beats[i];
        if (qtl_series_beat_has_qt(beat)) {
            const double error_s =
                beat->qt_s - fit->modelled_qt_s[qtl_series_index(series, beat->time_s)];
            squares += error_s * error_s;
            count++;
        }
    }
    fit->rms_s = sqrt(squares / count);
}

/* With the peak never reached, the first time constant holds throughout. */
static void fit_overall(QtlFit *fit)
{
    g_auto(QtlResponse) response = qtl_response_prepare(fit->series, INFINITY);
    double parameters[N] = {0};
    if (!fit_parameters(fit->series, &response, parameters))
        return;
    QtlFit single = {.lag_s = {parameters[QTL_COLUMN_LAG], NAN},
                     .intervals = QTL_LAG_INTERVALS_NONE,
                     .margin_s = {NAN, NAN}};
    allow_for_drift(&single, &response);
    fit->overall_s = single.lag_s[QTL_EXERCISE];
    fit->overall_interval_s = single.intervals.lag_s[QTL_EXERCISE];
    fit->overall_margin_s = single.margin_s[QTL_EXERCISE];
}

static QtlFit *new_fit(QtlSeries *series, double peak_s)
{
    QtlFit *fit = g_atomic_rc_box_new(QtlFit);
    *fit = (QtlFit){
        .series = qtl_series_ref(series),
        .peak_s = peak_s,
        .lag_s = {NAN, NAN},
        .intervals = QTL_LAG_INTERVALS_NONE,
        .margin_s = {NAN, NAN},
        .overall_s = NAN,
        .overall_interval_s = QTL_SPAN_NONE,
        .overall_margin_s = NAN,
        .coefficients = {NAN, NAN, NAN},
        .rms_s = NAN,
        .modelled_qt_s = qtl_samples_new_unknown(series->n_samples),
        .residual_s = qtl_samples_new_unknown(series->n_samples),
    };
    if (!series->has_qt)
        return fit;
    g_auto(QtlResponse) response = qtl_response_prepare(series, peak_s);
    double parameters[N] = {0};
    if (fit_parameters(series, &response, parameters)) {
        memcpy(fit->coefficients, parameters, sizeof fit->coefficients);
        memcpy(fit->lag_s, parameters + QTL_COLUMN_LAG, sizeof fit->lag_s);
        keep_model(fit, &response);
        allow_for_drift(fit, &response);
        fit_overall(fit);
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
}

QTL_DEFINE_SHARED(QtlFit, qtl_fit, clear_fit)

double qtl_fit_steady_qt_s(const QtlFit *fit, double rr_s)
{
    return fit->coefficients[QTL_COLUMN_CONSTANT] + fit->coefficients[QTL_COLUMN_INVERSE] / rr_s +
           fit->coefficients[QTL_COLUMN_LOG] * log(rr_s);
}
