#include "core/protocols/stress/stress.h"
#include "lag/measure.h"
#include "lag/scenario.h"
#include "support/support.h"

#include <json-glib/json-glib.h>

/* Rest to 200 s, the peak at 800 s and rest again from 1100 s, in straight lines. The instantaneous
 * QT is linear in RR, and QT is a copy of it that comes `lag_s` later. */
static double plain_rr_s(double time_s)
{
    return 0.9 - 0.5 * CLAMP((time_s - 200) / 600, 0, 1) + 0.4 * CLAMP((time_s - 800) / 300, 0, 1);
}

static QtlSeries *plain_series(double lag_s)
{
    g_autoptr(QtlBeats) beats = qtl_beats_new();
    for (int i = 0; i <= 2800; i++) {
        QtlBeat beat = qtl_beat_at_time(0.5 * i);
        beat.rr_s = plain_rr_s(beat.time_s);
        beat.qt_s = 0.18 + 0.25 * plain_rr_s(beat.time_s - lag_s);
        beat.status = QTL_BEAT_OK;
        g_array_append_val(beats, beat);
    }
    return qtl_series_new(beats);
}

static QtlSettings linear_settings(void)
{
    QtlSettings settings = qtl_settings_default();
    settings.model = QTL_MODEL_LINEAR;
    return settings;
}

static void assert_span(QtlSpan span, double from_s, double to_s, double tolerance_s)
{
    g_assert_cmpfloat_with_epsilon(span.from_s, from_s, tolerance_s);
    g_assert_cmpfloat_with_epsilon(span.to_s, to_s, tolerance_s);
}

static void test_automatic_spans(void)
{
    g_autoptr(QtlSeries) series = plain_series(30);
    const QtlSettings settings = linear_settings();
    const QtlPlacement placement = qtl_placement_automatic();
    g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &settings, &placement);
    g_assert_cmpfloat_with_epsilon(estimate->peak_s, 800, 2);
    assert_span(estimate->spans[QTL_SPAN_W1], 0, 40, 1e-9);
    assert_span(estimate->spans[QTL_SPAN_W2], 790, 810, 2);
    assert_span(estimate->spans[QTL_SPAN_W3], 1360, 1400, 1e-9);
    assert_span(estimate->spans[QTL_SPAN_EXERCISE], 200, 200 + 0.55 * 600, 1.5);
    assert_span(estimate->spans[QTL_SPAN_RECOVERY], 800 + 0.55 * 300, 1100, 1.5);
    g_assert_cmpfloat_with_epsilon(estimate->windows[QTL_SPAN_W1].heart_rate_bpm, 60 / 0.9, 1e-9);
    g_assert_cmpfloat_with_epsilon(estimate->windows[QTL_SPAN_W1].qtc_s, 0.405 / cbrt(0.9), 1e-9);

    /* The branches lie 0.25 · 30 s · (0.5/600 + 0.4/300) apart over 0.4 s of RR, less the ends. */
    g_assert_cmpfloat_with_epsilon(estimate->loop_area_ms2, 6100, 400);
}

static void test_every_variant_finds_a_plain_delay(void)
{
    g_autoptr(QtlSeries) series = plain_series(30);
    QtlPlacement placement = qtl_placement_automatic();
    /* On a level stretch, where the curve is exact. */
    placement.spans[QTL_SPAN_W2] = (QtlSpan){1300, 1320};
    QtlSettings settings = linear_settings();
    settings.peak_correction = QTL_CORRECTION_NONE;
    for (settings.strategy = 0; settings.strategy <= QTL_STRATEGY_RR; settings.strategy++) {
        for (settings.estimator = 0; settings.estimator <= QTL_ESTIMATOR_ZCC;
             settings.estimator++) {
            g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &settings, &placement);
            g_assert_cmpfloat_with_epsilon(estimate->curve.alpha, 0.25, 1e-6);
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                g_assert_cmpfloat_with_epsilon(estimate->lag_s[ramp], 30, 0.6);
        }
    }
}

static void test_peak_correction(void)
{
    g_autoptr(QtlSeries) series = plain_series(40);
    const QtlSettings settings = linear_settings();
    const QtlPlacement placement = qtl_placement_automatic();
    g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &settings, &placement);
    g_assert_cmpfloat_with_epsilon(estimate->peak_slope, 0.25 * 0.5 / 600, 1e-6);
    g_assert_cmpfloat_with_epsilon(estimate->peak_shift_s,
                                   estimate->peak_slope * estimate->unmodified_lag_s[QTL_EXERCISE],
                                   1e-12);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        g_assert_cmpfloat(fabs(estimate->unmodified_lag_s[ramp] - 40), >, 4);
        g_assert_cmpfloat_with_epsilon(estimate->lag_s[ramp], 40, 2.5);
    }
}

static void test_floor_rule(void)
{
    QtlSettings settings = linear_settings();
    settings.peak_correction = QTL_CORRECTION_FLOORED;
    const QtlPlacement placement = qtl_placement_automatic();
    g_autoptr(QtlSeries) quick = plain_series(12);
    g_autoptr(QtlEstimate) raised = qtl_estimate_new(quick, &settings, &placement);
    g_assert_true(raised->floor_acted);
    g_assert_cmpfloat(raised->correction_lag_s, >, 20);
    g_assert_cmpfloat_with_epsilon(raised->lag_s[QTL_EXERCISE], 20.25, 0.3);

    g_autoptr(QtlSeries) leading = plain_series(-20);
    g_autoptr(QtlEstimate) beyond_help = qtl_estimate_new(leading, &settings, &placement);
    g_assert_cmpfloat(beyond_help->correction_lag_s, ==, 20);

    g_autoptr(QtlSeries) slow = plain_series(40);
    g_autoptr(QtlEstimate) untouched = qtl_estimate_new(slow, &settings, &placement);
    g_assert_false(untouched->floor_acted);
}

static void test_each_end_is_placed_alone(void)
{
    g_autoptr(QtlSeries) series = plain_series(30);
    const QtlSettings settings = linear_settings();
    QtlPlacement placement = qtl_placement_automatic();
    placement.peak_s = 790;
    placement.spans[QTL_SPAN_W1].to_s = 100;
    placement.spans[QTL_SPAN_W3] = (QtlSpan){1300, 5000};
    placement.spans[QTL_SPAN_EXERCISE].from_s = 390;
    placement.spans[QTL_SPAN_RECOVERY].from_s = 900;
    g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &settings, &placement);
    assert_span(estimate->spans[QTL_SPAN_W1], 0, 100, 1e-9);
    assert_span(estimate->spans[QTL_SPAN_W2], 780, 800, 1e-9);
    assert_span(estimate->spans[QTL_SPAN_W3], 1300, 1400, 1e-9);
    assert_span(estimate->spans[QTL_SPAN_EXERCISE], 390, 390 + 0.55 * 400, 0.3);
    assert_span(estimate->spans[QTL_SPAN_RECOVERY], 900, 1100, 0.6);
}

static void test_sensitivity(void)
{
    const Scenario scenario = scenario_random(3, QTL_MODEL_LOGARITHMIC);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    qtl_result_add_sensitivity(&result);
    const QtlVariant *variants = result.sensitivity->variants;
    int n_in_use = 0;
    for (size_t i = 0; i < QTL_N_VARIANTS; i++) {
        n_in_use += variants[i].in_use;
        if (variants[i].in_use)
            g_assert_cmpfloat(variants[i].lag_s[QTL_RECOVERY], ==,
                              result.estimate->lag_s[QTL_RECOVERY]);
    }
    g_assert_cmpint(n_in_use, ==, 4);
    const double true_s = scenario_lag_s(&scenario, QTL_EXERCISE);
    g_assert_cmpfloat(fabs(variants[QTL_MODEL_HYPERBOLIC].lag_s[QTL_EXERCISE] - true_s), >, 15);
    g_assert_cmpfloat_with_epsilon(variants[QTL_MODEL_LOGARITHMIC].lag_s[QTL_EXERCISE], true_s, 10);
    const QtlGammaStep *usual = &result.sensitivity->gamma_steps[QTL_EXERCISE][5];
    g_assert_cmpfloat(usual->gamma, ==, 0.55);
    g_assert_cmpfloat(usual->lag_s, ==, result.estimate->lag_s[QTL_EXERCISE]);
}

static void compare_with_reference(JsonObject *truth, const char *name)
{
    g_autofree char *relative = g_strdup_printf("known-lag/%s.csv", name);
    g_autofree char *path = qtl_test_data(relative);
    JsonObject *reference = json_object_get_object_member(
        json_object_get_object_member(truth, name), "published_method");
    g_auto(QtlResult) result = measure_file(path, NULL);
    g_assert_cmpfloat_with_epsilon(result.estimate->peak_s,
                                   json_object_get_double_member(reference, "peak_s"), 0.3);
    JsonArray *unmodified = json_object_get_array_member(reference, "unmodified");
    JsonArray *modified = json_object_get_array_member(reference, "modified");
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        g_assert_cmpfloat_with_epsilon(result.estimate->unmodified_lag_s[ramp],
                                       json_array_get_double_element(unmodified, ramp), 1.5);
        g_assert_cmpfloat_with_epsilon(result.estimate->modified_lag_s[ramp],
                                       json_array_get_double_element(modified, ramp), 1.5);
    }
}

static void test_independent_implementation(void)
{
    g_autofree char *path = qtl_test_data("known-lag/truth.json");
    if (path == NULL)
        return;
    g_autoptr(JsonParser) parser = json_parser_new();
    g_assert_true(json_parser_load_from_file(parser, path, NULL));
    for (int i = 1; i <= 6; i++) {
        g_autofree char *name = g_strdup_printf("beats-%d", i);
        compare_with_reference(json_node_get_object(json_parser_get_root(parser)), name);
    }
}

/* Regression pins, not the truth; tests/cli/test-real-recordings.py has the rest. */
static void test_real_stress_test(void)
{
    g_autofree char *path = qtl_test_data("stdb/302.hea");
    if (path == NULL)
        return;
    g_auto(QtlResult) result = measure_file(path, NULL);
    g_assert_cmpfloat_with_epsilon(result.estimate->peak_s, 1040.75, 0.3);
    g_assert_cmpfloat_with_epsilon(result.estimate->curve.alpha, -0.1044, 0.0002);
    g_assert_cmpfloat_with_epsilon(
        qtl_result_lags(&result, QTL_METHOD_PUBLISHED).lag_s[QTL_RECOVERY], 37, 0.3);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/estimate/automatic-spans", test_automatic_spans);
    g_test_add_func("/estimate/every-variant", test_every_variant_finds_a_plain_delay);
    g_test_add_func("/estimate/peak-correction", test_peak_correction);
    g_test_add_func("/estimate/floor-rule", test_floor_rule);
    g_test_add_func("/estimate/placed-ends", test_each_end_is_placed_alone);
    g_test_add_func("/estimate/sensitivity", test_sensitivity);
    g_test_add_func("/estimate/independent-implementation", test_independent_implementation);
    g_test_add_func("/estimate/real-stress-test", test_real_stress_test);
    return g_test_run();
}
