#include "core/protocols/sport/episode-edits.h"
#include "io/json/json-write.h"
#include "io/result/placement-json.h"
#include "io/result/result-csv.h"
#include "io/result/result-json.h"
#include "lag/measure.h"
#include "lag/scenario.h"
#include "report/terminal.h"
#include "support/support.h"

static QtlResult usual_result(void)
{
    const Scenario scenario = scenario_random(7, QTL_MODEL_HYPERBOLIC);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    return scenario_analyse(beats, NULL);
}

static void test_only_later_stages_rerun(void)
{
    g_auto(QtlResult) result = usual_result();
    qtl_result_add_intervals(&result);
    qtl_result_add_variability(&result);
    g_auto(QtlResult) before = qtl_result_copy(&result);
    QtlPlacement placement = result.placement;
    qtl_result_update(&result, result.beats, &before.settings, &placement);
    g_assert_true(result.estimate == before.estimate && result.intervals == before.intervals);

    placement.spans[QTL_SPAN_W1] = (QtlSpan){50, 90};
    qtl_result_update(&result, result.beats, &before.settings, &placement);
    g_assert_true(result.fit == before.fit && result.variability == before.variability);
    g_assert_true(result.estimate != before.estimate && result.intervals == NULL);

    placement.peak_s = before.estimate->peak_s - 20;
    qtl_result_update(&result, result.beats, &before.settings, &placement);
    g_assert_true(result.series == before.series && result.fit != before.fit);

    g_autoptr(QtlBeats) edited = g_array_copy(result.beats);
    qtl_result_update(&result, edited, &before.settings, &placement);
    g_assert_true(result.series != before.series && result.variability == NULL);
}

static void test_history_leaves_no_trace(void)
{
    g_auto(QtlResult) result = usual_result();
    g_autofree char *first = qtl_result_to_json_text(&result, NULL);
    const QtlSettings usual = result.settings;
    QtlSettings sport = usual;
    qtl_preset_apply(qtl_preset_find("sport"), &sport);
    qtl_result_update(&result, result.beats, &sport, &result.placement);
    g_auto(QtlResult) fresh = scenario_analyse(result.beats, "sport");
    g_autofree char *switched = qtl_result_to_json_text(&result, NULL);
    g_autofree char *direct = qtl_result_to_json_text(&fresh, NULL);
    g_assert_cmpstr(switched, ==, direct);
    qtl_result_update(&result, result.beats, &usual, &result.placement);
    g_autofree char *last = qtl_result_to_json_text(&result, NULL);
    g_assert_cmpstr(last, ==, first);
}

static JsonNode *at_path(JsonNode *node, const char *path)
{
    g_auto(GStrv) keys = g_strsplit(path, ".", 0);
    for (char **key = keys; *key != NULL; key++) {
        node = JSON_NODE_HOLDS_ARRAY(node)
                   ? json_array_get_element(json_node_get_array(node), **key - '0')
                   : json_object_get_member(json_node_get_object(node), *key);
        g_assert_nonnull(node);
    }
    return node;
}

static void test_json(void)
{
    g_auto(QtlResult) result = usual_result();
    qtl_result_add_intervals(&result);
    qtl_result_add_variability(&result);
    g_autofree char *text = qtl_result_to_json_text(&result, NULL);
    g_assert_nonnull(strstr(text, " 0.55,"));
    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    const QtlEstimate *estimate = result.estimate;
    const struct {
        const char *path;
        double value;
    } numbers[] = {
        {"format", 1},
        {"peak_s", estimate->peak_s},
        {"windows.w3.1", estimate->spans[QTL_SPAN_W3].to_s},
        {"ramps.recovery.0", estimate->spans[QTL_SPAN_RECOVERY].from_s},
        {"curve.alpha", estimate->curve.alpha},
        {"curve.rms_ms", 1000 * estimate->curve.rms_s},
        {"window_levels.w2.qtc_ms", 1000 * estimate->windows[QTL_SPAN_W2].qtc_s},
        {"lag.exercise_s", estimate->lag_s[QTL_EXERCISE]},
        {"lag.difference_s", estimate->lag_s[QTL_RECOVERY] - estimate->lag_s[QTL_EXERCISE]},
        {"lag.recovery_ci_s.1", result.intervals->published.lag_s[QTL_RECOVERY].to_s},
        {"unmodified.recovery_s", estimate->unmodified_lag_s[QTL_RECOVERY]},
        {"whole_test.recovery_s", result.fit->lag_s[QTL_RECOVERY]},
        {"whole_test.exercise_ci_s.0", result.fit->intervals.lag_s[QTL_EXERCISE].from_s},
        {"variability.unrelated_fraction", result.variability->medians[QTL_POWER_FRACTION]},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        g_assert_cmpfloat_with_epsilon(json_node_get_double(at_path(root, numbers[i].path)),
                                       numbers[i].value, 1e-6);
    g_assert_cmpstr(json_node_get_string(at_path(root, "verdict")), ==,
                    qtl_grade_name(result.verdict->grade));
    g_assert_true(JSON_NODE_HOLDS_NULL(at_path(root, "variability.stages.E25.lf_ms2")));
    g_assert_true(JSON_NODE_HOLDS_NULL(at_path(root, "settings.age_years")));
}

static void test_text_leaves_strings_alone(void)
{
    g_autoptr(JsonNode) node = json_from_string("[\"a\\\"1.50\\\\\", 0.1, \"-\"]", NULL);
    g_autofree char *text = qtl_json_to_text(node);
    g_assert_cmpstr(text, ==, "[\n  \"a\\\"1.50\\\\\",\n  0.1,\n  \"-\"\n]\n");
}

static void test_text_keeps_tiny_numbers(void)
{
    g_autoptr(JsonNode) node = json_from_string("[0.00001]", NULL);
    g_autofree char *text = qtl_json_to_text(node);
    g_autoptr(JsonNode) read = json_from_string(text, NULL);
    g_assert_nonnull(read);
    g_assert_cmpfloat(json_node_get_double(at_path(read, "0")), ==, 1e-5);
}

static void test_exact_text(void)
{
    const double values[] = {0.55, 0.1 + 0.2, -1e18, 1234.0 / 7, 1e-7};
    g_autoptr(JsonNode) node = json_from_string("[]", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        json_array_add_double_element(json_node_get_array(node), values[i]);
    g_autofree char *text = qtl_json_to_exact_text(node);
    g_assert_nonnull(strstr(text, " 0.55,"));
    g_autoptr(JsonNode) read = json_from_string(text, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        g_assert_cmpfloat(json_array_get_double_element(json_node_get_array(read), i), ==,
                          values[i]);
}

static void test_tables_and_summary(void)
{
    g_auto(QtlResult) result = usual_result();
    g_autofree char *series_text = qtl_result_to_series_csv(&result);
    g_auto(GStrv) rows = g_strsplit(series_text, "\n", 0);
    g_assert_cmpuint(g_strv_length(rows), ==, result.series->n_samples + 2);
    g_auto(GStrv) cells = g_strsplit(rows[101], ",", 0);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[3], NULL),
                                   1000 * result.estimate->instant_qt_s[100], 1e-3);

    g_autofree char *summary = qtl_result_to_text(&result, NULL);
    g_autofree char *lag = g_strdup_printf(" %.1f ", result.estimate->lag_s[QTL_RECOVERY]);
    g_assert_nonnull(strstr(summary, lag));

    g_autoptr(QtlBeats) beats = g_array_copy(result.beats);
    scenario_spoil(beats, (QtlSpan){400, 430}, QTL_BEAT_REJECTED, 0.1);
    g_auto(QtlResult) written = scenario_analyse(beats, NULL);
    g_autofree char *table = qtl_beats_to_csv(beats);
    g_autofree char *path = qtl_test_scratch("beats.csv");
    g_assert_true(g_file_set_contents(path, table, -1, NULL));
    g_auto(QtlResult) read = measure_file(path, NULL);
    g_assert_cmpuint(qtl_series_count_qt(read.series), ==, qtl_series_count_qt(written.series));
    g_assert_cmpfloat(read.estimate->lag_s[QTL_EXERCISE], ==,
                      written.estimate->lag_s[QTL_EXERCISE]);
}

static double odd_time_s(GRand *random)
{
    static const double special_s[] = {NAN, NAN, NAN, NAN, NAN, NAN, -1e18, 1e18, 0};
    const int pick = g_rand_int_range(random, 0, 12);
    return pick < (int)G_N_ELEMENTS(special_s) ? special_s[pick]
                                               : g_rand_double_range(random, -50, 1500);
}

static QtlPlacement odd_placement(GRand *random)
{
    QtlPlacement placement = qtl_placement_automatic();
    placement.peak_s = odd_time_s(random);
    for (int i = 0; i < 3; i++) {
        const int which = g_rand_int_range(random, 0, 30);
        const QtlSpan span = {odd_time_s(random), odd_time_s(random)};
        if (i == 0)
            placement.spans[which % QTL_N_SPANS] = span;
        placement.sport_windows[which % QTL_N_SPORT_WINDOWS] = span;
        placement.segments[which % QTL_N_EFFORTS] = span;
        qtl_placement_add_episode(&placement, span);
    }
    return placement;
}

static QtlSettings odd_settings(GRand *random)
{
    QtlSettings settings = qtl_settings_default();
    const QtlParameter *table = qtl_settings;
    for (size_t i = 0; table[i].name != NULL; i++) {
        int n_choices = 0;
        while (table[i].choices != NULL && table[i].choices[n_choices].name != NULL)
            n_choices++;
        if (n_choices > 0)
            qtl_parameter_set(&table[i], &settings, g_rand_int_range(random, 0, n_choices));
        else if (g_rand_boolean(random))
            qtl_parameter_set(&table[i], &settings,
                              g_rand_boolean(random) ? table[i].minimum : table[i].maximum);
    }
    return settings;
}

static QtlBeats *odd_beats(const QtlBeats *clean, GRand *random)
{
    static const guint lengths[] = {0, 1, 2, 3, 5, 45, 100, 250, 700, 1500, G_MAXUINT, G_MAXUINT};
    static const double odd_values[] = {NAN, 0, -1, 1e9, INFINITY, 0.2, 0.4};
    QtlBeats *beats = qtl_beats_new();
    const guint length = lengths[g_rand_int_range(random, 0, G_N_ELEMENTS(lengths))];
    g_array_append_vals(beats, clean->data, MIN(clean->len, length));
    const double odd_share = pow(g_rand_double(random), 4);
    const double odd = odd_values[g_rand_int_range(random, 0, G_N_ELEMENTS(odd_values))];
    const int field = g_rand_int_range(random, 0, 5);
    for (size_t i = 1; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        if (g_rand_double(random) >= odd_share)
            continue;
        if (field == 0)
            beat->rr_s = odd;
        else if (field == 1)
            beat->qt_s = odd;
        else if (field == 2)
            beat->single_beat_qt_s = odd;
        else if (field == 3)
            beat->time_s = qtl_beats_at(beats, i - 1)->time_s;
        else
            beat->status = g_rand_int_range(random, 0, QTL_N_BEAT_STATUSES);
    }
    return beats;
}

static void assert_consistent(const QtlResult *result)
{
    const QtlLags lags = qtl_result_lags(result, QTL_METHOD_PUBLISHED);
    const bool has_lag = isfinite(lags.lag_s[0]) || isfinite(lags.lag_s[1]);
    g_assert_cmpint(result->verdict->grade == QTL_GRADE_UNUSABLE, ==, !has_lag);
    if (isnan(lags.difference_s))
        g_assert_cmpint(qtl_verdict_finding(result->verdict, 0)->grade, ==, QTL_GRADE_UNUSABLE);
    g_autofree char *json = qtl_result_to_json_text(result, NULL);
    g_autoptr(JsonNode) parsed = json_from_string(json, NULL);
    g_assert_nonnull(parsed);
    g_autofree char *summary = qtl_result_to_text(result, NULL);
    g_assert_false(g_regex_match_simple("\\b(nan|inf)\\b", summary, 0, 0));
}

static void test_any_input_is_safe(void)
{
    g_auto(QtlResult) usual = usual_result();
    for (guint32 seed = 0; seed < (g_test_thorough() ? 5000 : 150); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(QtlBeats) beats = odd_beats(usual.beats, random);
        const QtlSettings settings = odd_settings(random);
        const QtlPlacement placement = odd_placement(random);
        g_auto(QtlResult) result = {0};
        qtl_result_update(&result, beats, &settings, &placement);
        if (seed % 4 == 0)
            qtl_result_add_variability(&result);
        if (seed % 8 == 1)
            qtl_result_add_intervals(&result);
        if (seed % 16 == 2)
            qtl_result_add_sensitivity(&result);
        assert_consistent(&result);
    }
}

static void test_placement_and_settings_round_trip(void)
{
    for (guint32 seed = 0; seed < 50; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        QtlPlacement placement = odd_placement(random);
        qtl_placement_remove_episode(&placement, &(QtlEpisode){.anchor_s = 12.5});
        const QtlSettings settings = odd_settings(random);
        g_autoptr(JsonNode) placement_node = qtl_placement_to_json(&placement);
        g_autoptr(JsonNode) settings_node = qtl_settings_to_json(&settings);
        QtlPlacement placement_read;
        QtlSettings settings_read;
        g_assert_true(qtl_placement_from_json(placement_node, &placement_read, NULL));
        g_assert_true(qtl_settings_from_json(settings_node, &settings_read, NULL));
        g_assert_true(qtl_placement_equal(&placement, &placement_read));
        g_assert_false(qtl_settings_differ(&settings, &settings_read, QTL_STAGE_LAG));
        g_assert_false(qtl_settings_differ(&settings, &settings_read, QTL_STAGE_MARKS));
    }
}

static void test_wrong_json_is_refused(void)
{
    static const char *const texts[] = {
        "[]",
        "{\"peak_s\": \"late\", \"model\": 3}",
        "{\"w1\": [1], \"model\": \"cubic\"}",
        "{\"E25\": [1, {}], \"gamma_exercise\": 7}",
        "{\"episodes\": [{\"span_s\": [1, 2]}], \"age_years\": []}",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(JsonNode) node = json_from_string(texts[i], NULL);
        g_autoptr(GError) placement_error = NULL;
        g_autoptr(GError) settings_error = NULL;
        QtlPlacement placement;
        QtlSettings settings;
        g_assert_false(qtl_placement_from_json(node, &placement, &placement_error));
        g_assert_false(qtl_settings_from_json(node, &settings, &settings_error));
        g_assert_error(placement_error, QTL_ERROR, QTL_ERROR_BAD_VALUE);
        g_assert_error(settings_error, QTL_ERROR, QTL_ERROR_BAD_VALUE);
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/result/staging", test_only_later_stages_rerun);
    g_test_add_func("/result/history", test_history_leaves_no_trace);
    g_test_add_func("/result/json", test_json);
    g_test_add_func("/result/json-text", test_text_leaves_strings_alone);
    g_test_add_func("/result/json-tiny", test_text_keeps_tiny_numbers);
    g_test_add_func("/result/json-exact", test_exact_text);
    g_test_add_func("/result/tables-and-summary", test_tables_and_summary);
    g_test_add_func("/result/any-input", test_any_input_is_safe);
    g_test_add_func("/result/round-trip", test_placement_and_settings_round_trip);
    g_test_add_func("/result/wrong-json", test_wrong_json_is_refused);
    return g_test_run();
}
