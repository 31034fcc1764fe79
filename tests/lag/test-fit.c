#include "core/lag/response.h"
#include "lag/scenario.h"
#include "lag/training.h"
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

static QtlFit *fit_of(const QtlBeats *beats, double peak_s)
{
    g_autoptr(QtlSeries) series = qtl_series_new(beats);
    return qtl_fit_new(series, peak_s);
}

static void test_overall_is_better_known_than_the_split(void)
{
    Tally errors_s = {0}, overall_errors_s = {0}, held = {0};
    for (guint32 seed = 0; seed < 30; seed++) {
        Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
        scenario.drift_s = 0.002;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlFit) fit = fit_of(beats, NAN);
        const double true_s = (scenario_lag_s(&scenario, 0) + scenario_lag_s(&scenario, 1)) / 2;
        tally_add(&errors_s, fit->lag_s[0] - scenario_lag_s(&scenario, 0));
        tally_add(&overall_errors_s, fit->overall_s - true_s);
        tally_add(&held, qtl_span_contains(fit->overall_interval_s, true_s));
        g_assert_cmpfloat_with_epsilon(fit->drift_rms_s, 0.0014, 0.0006);
    }
    g_assert_cmpfloat(tally_rms(&overall_errors_s), <, 0.6 * tally_rms(&errors_s));
    g_assert_cmpfloat(tally_mean(&held), >=, 0.9);
}

static void test_priors_give_way_to_clean_data(void)
{
    static const double lags_s[][QTL_N_RAMPS] = {{3, 3}, {20, 90}, {90, 20}, {120, 120}};
    for (size_t i = 0; i < G_N_ELEMENTS(lags_s); i++) {
        Scenario scenario = scenario_random(7, QTL_MODEL_HYPERBOLIC);
        scenario.simulation.tau_exercise_s = lags_s[i][QTL_EXERCISE];
        scenario.simulation.tau_recovery_s = lags_s[i][QTL_RECOVERY];
        scenario.simulation.qt_noise_s = 0.001;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlFit) fit = fit_of(beats, scenario.simulation.course_peak_s);
        assert_lags(fit, &scenario, 1.5 + 0.02 * MAX(lags_s[i][0], lags_s[i][1]));
    }
}

static void test_no_lag_from_the_priors_alone(void)
{
    Scenario scenario = scenario_random(2, QTL_MODEL_HYPERBOLIC);
    scenario.simulation.alpha = 0;
    scenario.drift_s = 0.002;
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_autoptr(QtlFit) fit = fit_of(beats, NAN);
    g_assert_true(isnan(fit->overall_s) && isnan(fit->lag_s[0]) && isnan(fit->lag_s[1]));
    g_assert_false(qtl_span_is_set(fit->overall_interval_s));
    g_assert_cmpfloat(fit->rms_s, <, 0.005);
}

static void test_lag_is_the_mean_delay(void)
{
    Scenario scenario = scenario_random(4, QTL_MODEL_LOGARITHMIC);
    scenario.simulation.qt_noise_s = 0.001;
    scenario.fast_share = 0.25;
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_autoptr(QtlFit) fit = fit_of(beats, scenario.simulation.course_peak_s);
    assert_lags(fit, &scenario, 1.5);
}

/* In both, QT remembers a heart rate that the recording does not show. */
static void test_unsettled_start_and_hole_in_rr(void)
{
    Scenario scenario = scenario_random(6, QTL_MODEL_HYPERBOLIC);
    scenario.simulation.qt_noise_s = 0.001;
    const double peak_s = scenario.simulation.course_peak_s;
    g_autoptr(QtlBeats) late = scenario_beats(&scenario);
    scenario_crop(late, (QtlSpan){scenario.course[0].time_s + 60, INFINITY});
    g_autoptr(QtlFit) late_fit = fit_of(late, peak_s);
    assert_lags(late_fit, &scenario, 3);
    g_autoptr(QtlBeats) holed = scenario_beats(&scenario);
    scenario_spoil(holed, (QtlSpan){peak_s - 120, peak_s + 45}, QTL_BEAT_EXCLUDED, 0);
    g_autoptr(QtlFit) holed_fit = fit_of(holed, peak_s);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        g_assert_true(
            qtl_span_contains(holed_fit->intervals.lag_s[ramp], scenario_lag_s(&scenario, ramp)));
    g_assert_cmpfloat(holed_fit->overall_margin_s, <, 20);
}

/* A wrong stretch grows a millisecond at a time, from a bump that the fit follows to one that it
 * ignores. No step may take a lag half-way to its interval's end. */
static void test_lags_move_gradually(void)
{
    for (guint32 seed = 0; seed < 3; seed++) {
        Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
        scenario.drift_s = 0.003;
        const double peak_s = scenario.simulation.course_peak_s;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlFit) before = fit_of(beats, peak_s);
        for (int added_ms = 1; added_ms <= 60; added_ms++) {
            scenario_spoil(beats, (QtlSpan){peak_s - 150, peak_s + 30}, QTL_BEAT_OK, 0.001);
            QtlFit *fit = fit_of(beats, peak_s);
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                g_assert_cmpfloat_with_epsilon(fit->lag_s[ramp], before->lag_s[ramp],
                                               0.5 * before->margin_s[ramp]);
            qtl_fit_unref(before);
            before = fit;
        }
    }
}

static void test_many_hours(void)
{
    Scenario scenario = training_random(3, 40, 120);
    g_autoptr(QtlBeats) session = scenario_beats(&scenario);
    g_autoptr(QtlBeats) beats = qtl_beats_new();
    double time_s = 0;
    for (size_t i = 0; time_s < 5 * 3600; i++) {
        QtlBeat beat = *qtl_beats_at(session, 1 + i % (session->len - 1));
        beat.time_s = time_s += beat.rr_s;
        g_array_append_val(beats, beat);
    }
    scenario_give_qt(&scenario, beats);
    g_autoptr(QtlSeries) series = qtl_series_new(beats);
    g_autoptr(QtlFit) fit = qtl_fit_new_by_direction(series);
    assert_lags(fit, &scenario, 1);
    g_assert_cmpfloat(fit->rms_s, <, 1.1 * scenario.simulation.qt_noise_s);
}

static void test_derivatives_match_differences(void)
{
    const Scenario scenario = scenario_random(1, QTL_MODEL_HYPERBOLIC);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_autoptr(QtlSeries) series = qtl_series_new(beats);
    g_auto(QtlResponse) response = qtl_response_prepare(series, series->peak_s);
    double parameters[QTL_N_PARAMETERS] = {0.45, -0.04, 0.06, 0.01, 0.1, 25, 50};
    for (int p = 0; p < QTL_N_PARAMETERS; p++) {
        qtl_response_run(&response, parameters);
        g_autofree QtlBin *before = g_memdup2(response.bins, response.n_bins * sizeof *before);
        parameters[p] += 1e-6;
        qtl_response_run(&response, parameters);
        for (size_t b = 0; b < response.n_bins; b++)
            g_assert_cmpfloat_with_epsilon((before[b].columns[QTL_COLUMN_RESIDUAL] -
                                            response.bins[b].columns[QTL_COLUMN_RESIDUAL]) /
                                               1e-6,
                                           before[b].columns[p],
                                           p == QTL_COLUMN_INSTANT ? 1e-7 : 1e-8);
    }
}

static double drift_covariance(QtlDrift drift, int bins_apart)
{
    const double apart_s = bins_apart * QTL_DRIFT_BIN_S;
    return drift.quick * exp(-apart_s / QTL_QUICK_DRIFT_S) +
           drift.slow * exp(-apart_s / QTL_SLOW_DRIFT_S);
}

static void test_drawn_drift_has_its_covariance(void)
{
    enum { COUNT = 200000 };
    const QtlDrift drift = {2, 5};
    g_autofree double *values = g_new(double, COUNT);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    qtl_drift_draw(drift, random, values, COUNT);
    gsl_rng_free(random);
    for (int apart = 0; apart <= 20; apart += 5) {
        Tally products = {0};
        for (int i = apart; i < COUNT; i++)
            tally_add(&products, values[i] * values[i - apart]);
        g_assert_cmpfloat_with_epsilon(tally_mean(&products), drift_covariance(drift, apart), 0.3);
    }
}

static void test_region_holds_its_share(void)
{
    const QtlLagRegion region = {{qtl_region_scale(30), qtl_region_scale(60)},
                                 {{0.01, -0.006}, {-0.006, 0.02}}};
    const QtlLagIntervals intervals = qtl_region_intervals(&region);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    Tally held[3] = {0};
    for (int i = 0; i < 20000; i++) {
        /* The share within a normal point's own edge is uniform. */
        double lag_s[QTL_N_RAMPS];
        const double share = gsl_rng_uniform(random);
        qtl_region_edge(&region, share, gsl_rng_uniform(random), lag_s);
        tally_add(&held[0], qtl_span_contains(intervals.lag_s[QTL_RECOVERY], lag_s[QTL_RECOVERY]));
        tally_add(&held[1], qtl_span_contains(intervals.difference_s, lag_s[1] - lag_s[0]));
        tally_add(&held[2], qtl_span_contains(qtl_region_overall_interval_s(&region),
                                              (lag_s[0] + lag_s[1]) / 2));
    }
    gsl_rng_free(random);
    for (int i = 0; i < 3; i++)
        g_assert_cmpfloat_with_epsilon(tally_mean(&held[i]), 0.95, 0.008);
}

static void test_whitening_matches_dense_algebra(void)
{
    const QtlDrift drift = {2, 5};
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    QtlBin bins[N_BINS] = {0};
    int kept[N_BINS];
    double values[N_BINS];
    size_t count = 0;
    for (int i = 0; i < N_BINS; i++) {
        bins[i] = (QtlBin){i >= 10 && i < 15 ? 0 : 5 + i, 1, {g_rand_double(random)}};
        kept[count] = i;
        values[count] = bins[i].columns[0];
        count += bins[i].weight > 0;
    }
    double dense[N_BINS * N_BINS];
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            dense[i * count + j] = drift_covariance(drift, ABS(kept[i] - kept[j])) +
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
    g_assert_cmpfloat_with_epsilon(whitened.products[0][0], product, 1e-9);
    g_assert_cmpfloat_with_epsilon(whitened.log_determinant, log_determinant, 1e-9);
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
    g_test_add_func("/fit/overall", test_overall_is_better_known_than_the_split);
    g_test_add_func("/fit/unusual-lags", test_priors_give_way_to_clean_data);
    g_test_add_func("/fit/no-response", test_no_lag_from_the_priors_alone);
    g_test_add_func("/fit/instant-share", test_lag_is_the_mean_delay);
    g_test_add_func("/fit/unseen-rr", test_unsettled_start_and_hole_in_rr);
    g_test_add_func("/fit/continuity", test_lags_move_gradually);
    g_test_add_func("/fit/many-hours", test_many_hours);
    g_test_add_func("/fit/drawn-drift", test_drawn_drift_has_its_covariance);
    g_test_add_func("/fit/region", test_region_holds_its_share);
    g_test_add_func("/fit/derivatives", test_derivatives_match_differences);
    g_test_add_func("/fit/whitening", test_whitening_matches_dense_algebra);
    g_test_add_func("/fit/intervals", test_intervals_hold_the_truth);
    g_test_add_func("/fit/published-interval", test_published_interval_allows_for_a_wrong_curve);
    return g_test_run();
}
