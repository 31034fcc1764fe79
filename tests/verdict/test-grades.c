/* The verdict is blind to the lag, and each lag stands on its own. */
#include "core/lag/checks.h"
#include "io/result/result-json.h"
#include "report/quote.h"
#include "report/terminal.h"
#include "support/support.h"
#include "verdict/cases.h"

#include <string.h>

static QtlResult analyse(Scenario scenario, const char *preset)
{
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    QtlResult result = scenario_analyse(beats, preset);
    qtl_result_complete(&result);
    return result;
}

static QtlResult with_setting(const QtlResult *result, const char *name, const char *value)
{
    QtlSettings settings = result->settings;
    g_assert_true(qtl_parameter_parse(qtl_setting_find(name), &settings, value, NULL));
    return qtl_result_under(result, &settings, &result->placement);
}

static void test_verdict_is_blind_to_the_lag(void)
{
    int n_doubted = 0;
    for (guint32 lag_s = 20; lag_s <= 90; lag_s += 35) {
        for (guint32 seed = 0; seed < 4; seed++) {
            const Scenario scenario = case_with_lags(seed, seed % 2 ? 35 : lag_s, lag_s);
            g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
            g_auto(QtlResult) result = scenario_analyse(beats, NULL);
            g_assert_cmpint(result.verdict->grade, ==, QTL_GRADE_OK);
            g_assert_cmpint(qtl_result_overall(&result).grade, ==, QTL_GRADE_OK);
            n_doubted +=
                qtl_result_lags(&result, QTL_METHOD_PUBLISHED).grade[QTL_RECOVERY] != QTL_GRADE_OK;
        }
    }
    /* The published method reads a long τr short, which is for its grade to say. */
    g_assert_cmpint(n_doubted, >=, 3);
}

/* With the limit between the two, only the shorter τe is found. */
static void test_rows_stand_alone(void)
{
    g_auto(QtlResult) wide = analyse(case_with_lags(3, 60, 20), NULL);
    const double unmodified_s = wide.estimate->unmodified_lag_s[QTL_EXERCISE];
    const double modified_s = wide.estimate->modified_lag_s[QTL_EXERCISE];
    g_assert_cmpfloat(modified_s, >, unmodified_s + 5);
    QtlSettings settings = wide.settings;
    settings.search_limit_s = ceil(unmodified_s) + 3;
    for (int corrects = 0; corrects < 2; corrects++) {
        settings.peak_correction = corrects ? QTL_CORRECTION_MODIFIED : QTL_CORRECTION_NONE;
        g_auto(QtlResult) result = qtl_result_under(&wide, &settings, &wide.placement);
        const QtlMarkers modified = qtl_result_markers_corrected(&result, true);
        g_assert_cmpfloat(qtl_result_markers_corrected(&result, false).lag_s[QTL_EXERCISE], ==,
                          unmodified_s);
        g_assert_true(isnan(modified.lag_s[QTL_EXERCISE]) && isnan(modified.lag_s[QTL_N_RAMPS]));
        g_assert_cmpint(modified.grade[QTL_EXERCISE], ==, QTL_GRADE_UNUSABLE);
        g_assert_cmpint(modified.grade[QTL_RECOVERY], ==, QTL_GRADE_DOUBTFUL);
        g_assert_nonnull(qtl_verdict_find(result.verdict, "failed-correction"));
        g_assert_cmpint(result.verdict->grade, ==, corrects ? QTL_GRADE_DOUBTFUL : QTL_GRADE_OK);
        g_assert_cmpint(qtl_result_overall(&result).grade, ==, QTL_GRADE_OK);

        qtl_result_add_sensitivity(&result);
        for (size_t i = 0; i < QTL_N_VARIANTS; i++) {
            const QtlVariant *variant = &result.sensitivity->variants[i];
            if (variant->setting == qtl_setting_find("peak-correction"))
                g_assert_cmpint(variant->lag_s[QTL_EXERCISE] == unmodified_s, ==,
                                variant->choice == QTL_CORRECTION_NONE);
        }
    }
}

static void test_the_limit_is_never_a_lag(void)
{
    g_auto(QtlResult) wide = analyse(case_with_lags(3, 60, 15), NULL);
    g_auto(QtlResult) narrow = with_setting(&wide, "search-limit", "30");
    g_assert_cmpfloat(narrow.estimate->correction_lag_s, >=, 28);
    g_assert_true(isnan(qtl_result_correction_lag_s(&narrow)));
    g_assert_true(isnan(qtl_result_markers_corrected(&narrow, false).lag_s[QTL_EXERCISE]));
    g_assert_cmpint(qtl_result_lags(&narrow, QTL_METHOD_PUBLISHED).grade[QTL_RECOVERY], ==,
                    QTL_GRADE_DOUBTFUL);
}

static QtlVerdict *check_with_margins(const QtlFit *fit, double recovery_s, double overall_s)
{
    QtlFit wider = *fit;
    wider.margin_s[QTL_RECOVERY] = recovery_s;
    wider.overall_margin_s = overall_s;
    QtlVerdict *verdict = qtl_verdict_new();
    qtl_check_fit(verdict, &wider);
    qtl_verdict_conclude(verdict);
    g_assert_cmpint(verdict->grade, ==, QTL_GRADE_OK);
    return verdict;
}

static void test_imprecision_is_no_fault(void)
{
    g_auto(QtlResult) result = analyse(case_with_lags(1, 40, 40), NULL);
    g_autoptr(QtlVerdict) wide = check_with_margins(result.fit, 60, 60);
    g_assert_nonnull(qtl_verdict_find(wide, "uncertain-lag"));
    for (QtlLagId lag = 0; lag < QTL_N_LAGS; lag++)
        g_assert_cmpint(wide->lag_grades[lag], ==, QTL_GRADE_OK);

    g_autoptr(QtlVerdict) split = check_with_margins(result.fit, 150, 10);
    g_assert_cmpint(split->lag_grades[QTL_LAG_WHOLE_TEST + QTL_RECOVERY], ==, QTL_GRADE_DOUBTFUL);
    g_assert_cmpint(split->lag_grades[QTL_LAG_OVERALL], ==, QTL_GRADE_OK);

    QtlFit vague = *result.fit;
    vague.data_share = 0.4;
    g_autoptr(QtlVerdict) from_the_prior = check_with_margins(&vague, 40, 40);
    g_assert_cmpint(from_the_prior->lag_grades[QTL_LAG_OVERALL], ==, QTL_GRADE_DOUBTFUL);

    g_autoptr(QtlVerdict) open = check_with_margins(result.fit, 150, 150);
    g_assert_cmpint(open->lag_grades[QTL_LAG_OVERALL], ==, QTL_GRADE_DOUBTFUL);
}

/* A lag is null exactly when it is graded unusable, whatever is wrong. */
static void test_grades_match_values(void)
{
    static const char *const rows[] = {"lag", "unmodified", "modified", "whole_test"};
    static const char *const lags[] = {"exercise", "recovery", "difference", "overall"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int counts[2] = {0};
    for (guint32 seed = 0; seed < 24; seed++) {
        const Scenario scenario = scenario_random(seed, seed % QTL_N_MODELS);
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        const double at_s = g_rand_double_range(random, 0, 1200);
        if (seed % 3 == 0)
            scenario_crop(beats, (QtlSpan){at_s - 500, at_s + 300});
        else
            scenario_spoil(beats, qtl_span_around(at_s, 250),
                           seed % 3 == 1 ? QTL_BEAT_NOISY : QTL_BEAT_OK, 0.15);
        g_auto(QtlResult) result = scenario_analyse(beats, seed % 5 == 0 ? "sport" : NULL);
        g_autoptr(JsonNode) json = qtl_result_to_json(&result, NULL);
        for (size_t row = 0; row < G_N_ELEMENTS(rows); row++) {
            JsonObject *object =
                json_object_get_object_member(json_node_get_object(json), rows[row]);
            for (size_t lag = 0; lag < (row == 3 ? 4 : 3); lag++) {
                const bool is_null =
                    json_object_get_null_member(object, qtl_text("%s_s", lags[lag]).text);
                const char *grade =
                    json_object_get_string_member(object, qtl_text("%s_grade", lags[lag]).text);
                g_assert_cmpint(is_null, ==, g_str_equal(grade, "unusable"));
                counts[is_null]++;
            }
        }
    }
    g_assert_cmpint(MIN(counts[0], counts[1]), >, 40);
}

static void test_only_a_sound_lag_is_quoted(void)
{
    const Scenario scenario = case_with_lags(1, 40, 40);
    g_auto(QtlResult) sound = analyse(scenario, NULL);
    const QtlOverallLag overall = qtl_result_overall(&sound);
    g_assert_cmpfloat_with_epsilon(overall.lag_s, 40, 2.5);
    g_assert_true(qtl_quote(&sound).is_sound);
    g_autofree char *text = qtl_result_to_text(&sound, NULL);
    g_assert_nonnull(
        strstr(text, qtl_text("Quote τ = %.0f s (95 %% interval %.0f to %.0f s)", overall.lag_s,
                              overall.interval_s.from_s, overall.interval_s.to_s)
                         .text));
    g_assert_nonnull(strstr(text, qtl_text("heart rate, it was %.0f s (95", overall.lag_s).text));
    g_assert_null(strstr(text, "doubtful"));

    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    scenario_spoil(beats, qtl_span_around(scenario.simulation.course_peak_s, 120), QTL_BEAT_OK,
                   0.05);
    g_auto(QtlResult) spoilt = scenario_analyse(beats, NULL);
    g_assert_false(qtl_quote(&spoilt).is_sound);
    g_autofree char *advice = qtl_quote_advice(&spoilt);
    g_autofree char *for_paper = qtl_quote_for_paper(&spoilt);
    g_assert_null(strstr(advice, "τ ="));
    g_assert_nonnull(strstr(for_paper, "graded doubtful"));
}

static void test_variability_under_its_floor(void)
{
    for (int has_waves = 0; has_waves < 2; has_waves++) {
        const Scenario scenario = case_with_lags(2, 30, 30);
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        for (size_t i = 0; i < beats->len; i++) {
            /* Alternans is beat-to-beat scatter with no power in the band. */
            QtlBeat *beat = qtl_beats_at(beats, i);
            beat->single_beat_qt_s = beat->qt_s + (has_waves ? 0.006 * sin(0.5 * beat->time_s)
                                                   : i % 2   ? 0.004
                                                             : -0.004);
        }
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        qtl_result_add_variability(&result);
        g_assert_cmpint(qtl_variability_grade(result.variability->medians), ==,
                        has_waves ? QTL_GRADE_OK : QTL_GRADE_UNUSABLE);
        g_autofree char *text = qtl_result_to_text(&result, NULL);
        g_assert_cmpint(strstr(text, "under the noise floor") == NULL, ==, has_waves);
    }
}

static void test_stdb_302_is_ok(void)
{
    g_autofree char *path = qtl_test_data("stdb/302.hea");
    if (path == NULL)
        return;
    g_auto(QtlAnalysis) analysis = case_open(path, NULL, QTL_DELINEATOR_TRACKED);
    g_assert_cmpint(analysis.result.verdict->grade, ==, QTL_GRADE_OK);
    g_assert_true(qtl_quote(&analysis.result).is_sound);
}

static void test_mitdb_203_has_no_lag_and_no_offer(void)
{
    g_autofree char *path = qtl_test_data("mitdb/203.hea");
    if (path == NULL)
        return;
    g_auto(QtlAnalysis) analysis = case_open(path, NULL, QTL_DELINEATOR_TRACKED);
    qtl_result_complete(&analysis.result);
    const QtlVerdict *verdict = analysis.result.verdict;
    g_assert_cmpstr(qtl_verdict_finding(verdict, 0)->code, ==, "irregular-rhythm");
    for (QtlLagId lag = 0; lag < QTL_N_LAGS; lag++)
        g_assert_false(qtl_verdict_gives(verdict, lag));
    for (size_t i = 0; i < verdict->findings->len; i++)
        g_assert_null(qtl_verdict_finding(verdict, i)->fix);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/grades/blind-to-the-lag", test_verdict_is_blind_to_the_lag);
    g_test_add_func("/grades/rows-stand-alone", test_rows_stand_alone);
    g_test_add_func("/grades/limit-is-no-lag", test_the_limit_is_never_a_lag);
    g_test_add_func("/grades/imprecision", test_imprecision_is_no_fault);
    g_test_add_func("/grades/match-values", test_grades_match_values);
    g_test_add_func("/grades/quote", test_only_a_sound_lag_is_quoted);
    g_test_add_func("/grades/variability", test_variability_under_its_floor);
    g_test_add_func("/grades/stdb-302", test_stdb_302_is_ok);
    g_test_add_func("/grades/mitdb-203", test_mitdb_203_has_no_lag_and_no_offer);
    return g_test_run();
}
