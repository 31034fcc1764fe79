#include "core/lag/response.h"
#include "lag/scenario.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

#define N_BINS 30

static void assert_lags(const QtlFit *fit, const Scenario *scenario, double tolerance_s)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        g_assert_cmpfloat_with_epsilon(fit->lag_s[ramp], scenario_lag_s(scenario, ramp),
                                       tolerance_s);
}

static void test_exact_without_noise(void)
{
    for (QtlModel model = 0; model < QTL_N_MODELS; model++) {
        Scenario scenario = scenario_random(10 + model, model);
        scenario.simulation.qt_noise_s = scenario.simulation.outlier_fraction = 0;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlSeries) series = qtl_series_new(beats);
        g_autoptr(QtlFit) fit = qtl_fit_new(series, scenario.simulation.course_peak_s);
        const bool is_in_family = model == QTL_MODEL_HYPERBOLIC || model == QTL_MODEL_LOGARITHMIC;
        assert_lags(fit, &scenario, is_in_family ? 0.6 : 5);
        g_assert_cmpfloat(fit->rms_s, <, 0.001);
        const QtlCurve curve = {model, scenario.simulation.alpha, scenario.simulation.beta, 0};
        g_assert_cmpfloat_with_epsilon(qtl_fit_steady_qt_s(fit, 0.6), qtl_curve_qt_s(&curve, 0.6),
                                       0.001);
    }
}

static void test_survives_wrong_marks_and_gaps(void)
{
    for (guint32 seed = 20; seed < 24; seed++) {
        const Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
        const double peak_s = scenario.simulation.course_peak_s;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        scenario_spoil(beats, qtl_span_around(peak_s, 120), QTL_BEAT_OK, 0.15);
        scenario_spoil(beats, (QtlSpan){350, 420}, QTL_BEAT_EXCLUDED, 0);
        g_autoptr(QtlSeries) series = qtl_series_new(beats);
        g_autoptr(QtlFit) fit = qtl_fit_new(series, NAN);
        assert_lags(fit, &scenario, 6);
        g_assert_cmpfloat_with_epsilon(fit->residual_s[qtl_series_index(series, peak_s)], 0.15,
                                       0.015);
        g_assert_true(isnan(fit->residual_s[qtl_series_index(series, 380)]));
    }
}

static void test_overall_lies_between_the_two(void)
{
    Scenario scenario = scenario_random(3, QTL_MODEL_HYPERBOLIC);
    scenario.simulation.tau_exercise_s = 30;
    for (int recovery_s = 30; recovery_s <= 60; recovery_s += 30) {
        scenario.simulation.tau_recovery_s = recovery_s;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlSeries) series = qtl_series_new(beats);
        g_autoptr(QtlFit) fit = qtl_fit_new(series, NAN);
        g_assert_cmpfloat(fit->overall_s, >, 29);
        g_assert_cmpfloat(fit->overall_s, <, recovery_s + 1);
        g_assert_true(qtl_span_contains(fit->overall_interval_s, fit->overall_s));
    }
}

static void test_derivatives_match_differences(void)
{
    const Scenario scenario = scenario_random(1, QTL_MODEL_HYPERBOLIC);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_autoptr(QtlSeries) series = qtl_series_new(beats);
    g_auto(QtlResponse) response = qtl_response_prepare(series, series->peak_s);
    double parameters[QTL_N_PARAMETERS] = {0.45, -0.04, 0.06, 25, 50};
    for (int p = 0; p < QTL_N_PARAMETERS; p++) {
        qtl_response_run(&response, parameters);
        g_autofree QtlBin *before = g_memdup2(response.bins, response.n_bins * sizeof *before);
        parameters[p] += 1e-4;
        qtl_response_run(&response, parameters);
        for (size_t b = 0; b < response.n_bins; b++)
            g_assert_cmpfloat_with_epsilon((before[b].columns[QTL_COLUMN_RESIDUAL] -
                                            response.bins[b].columns[QTL_COLUMN_RESIDUAL]) /
                                               1e-4,
                                           before[b].columns[p], 1e-8);
    }
}

/* Shape 0 is a first-order process, whose covariance is known in closed form. */
static void test_whitening_matches_dense_algebra(void)
{
    const QtlDrift drift = {0, 5};
    const double pole = exp(-2 * G_PI * 0.002 * QTL_DRIFT_BIN_S);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    QtlBin bins[N_BINS] = {0};
    int kept[N_BINS];
    double values[N_BINS];
    size_t count = 0;
    for (int i = 0; i < N_BINS; i++) {
        bins[i] = (QtlBin){i >= 10 && i < 15 ? 0 : 5 + i, {g_rand_double(random)}};
        kept[count] = i;
        values[count] = bins[i].columns[0];
        count += bins[i].weight > 0;
    }
    double dense[N_BINS * N_BINS];
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            dense[i * count + j] =
                drift.level * (1 - pole) / (1 + pole) * pow(pole, ABS(kept[i] - kept[j])) +
                (i == j ? 1 / bins[kept[i]].weight : 0);
    gsl_matrix_view covariance = gsl_matrix_view_array(dense, count, count);
    gsl_vector_view solved = gsl_vector_view_array(values, count);
    gsl_linalg_cholesky_decomp1(&covariance.matrix);
    gsl_linalg_cholesky_svx(&covariance.matrix, &solved.vector);
    double product = 0;
    double log_determinant = 0;
    for (size_t i = 0; i < count; i++) {
        product += values[i] * bins[kept[i]].columns[0];
        log_determinant += 2 * log(dense[i * count + i]);
    }
    const QtlWhitened whitened = qtl_drift_whiten(drift, bins, N_BINS);
    g_assert_cmpuint(whitened.n_bins, ==, count);
    g_assert_cmpfloat_with_epsilon(whitened.products[0][0], product, 1e-3);
    g_assert_cmpfloat_with_epsilon(whitened.log_determinant, log_determinant, 1e-3);
}

static void test_intervals_hold_the_truth(void)
{
    Tally held = {0};
    Tally widths_s[2] = {0};
    for (guint32 seed = 0; seed < 60; seed++) {
        Scenario scenario =
            scenario_random(seed, seed % 4 < 2 ? QTL_MODEL_HYPERBOLIC : QTL_MODEL_LOGARITHMIC);
        scenario.drift_s = seed % 2 * 0.002;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlSeries) series = qtl_series_new(beats);
        g_autoptr(QtlFit) fit = qtl_fit_new(series, NAN);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
            const QtlSpan interval = fit->intervals.lag_s[ramp];
            tally_add(&held, qtl_span_contains(interval, scenario_lag_s(&scenario, ramp)));
            tally_add(&widths_s[seed % 2], qtl_span_length_s(interval));
        }
    }
    g_assert_cmpfloat(tally_mean(&held), >=, 0.88);
    g_assert_cmpfloat(tally_mean(&widths_s[0]), <, 8);
    g_assert_cmpfloat(tally_mean(&widths_s[1]), >, 2.5 * tally_mean(&widths_s[0]));
}

static void test_published_interval_allows_for_a_wrong_curve(void)
{
    const Scenario scenario = scenario_random(5, QTL_MODEL_PARABOLIC);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    g_assert_false(
        qtl_span_is_set(qtl_result_lags(&result, QTL_METHOD_PUBLISHED).intervals.lag_s[0]));
    qtl_result_add_intervals(&result);
    const QtlLags lags = qtl_result_lags(&result, QTL_METHOD_PUBLISHED);
    const double true_s = scenario_lag_s(&scenario, QTL_EXERCISE);
    g_assert_cmpfloat(lags.lag_s[QTL_EXERCISE], <, true_s - 15);
    g_assert_true(qtl_span_contains(lags.intervals.lag_s[QTL_EXERCISE], true_s));
    g_assert_true(qtl_span_contains(lags.intervals.lag_s[QTL_EXERCISE], lags.lag_s[QTL_EXERCISE]));
    g_assert_cmpfloat(lags.intervals.lag_s[QTL_EXERCISE].to_s, <, true_s + 20);

    g_autoptr(QtlIntervals) again = qtl_intervals_new(result.estimate, result.fit);
    g_assert_cmpfloat(again->published.difference_s.to_s, ==, lags.intervals.difference_s.to_s);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/fit/exact", test_exact_without_noise);
    g_test_add_func("/fit/wrong-marks-and-gaps", test_survives_wrong_marks_and_gaps);
    g_test_add_func("/fit/overall", test_overall_lies_between_the_two);
    g_test_add_func("/fit/derivatives", test_derivatives_match_differences);
    g_test_add_func("/fit/whitening", test_whitening_matches_dense_algebra);
    g_test_add_func("/fit/intervals", test_intervals_hold_the_truth);
    g_test_add_func("/fit/published-interval", test_published_interval_allows_for_a_wrong_curve);
    return g_test_run();
}
