/* Each case has one known fault. Its finding must name that, and any fix must mend it. */
#include "lag/training.h"
#include "support/support.h"
#include "verdict/cases.h"

#include <string.h>

static QtlResult analyse_as(QtlBeats *beats, const QtlSettings *settings,
                            const QtlPlacement *placement)
{
    QtlResult result = {0};
    qtl_result_update(&result, beats, settings, placement);
    qtl_result_complete(&result);
    return result;
}

static QtlResult analyse(const Scenario *scenario, const char *preset)
{
    g_autoptr(QtlBeats) beats = scenario_beats(scenario);
    QtlResult result = scenario_analyse(beats, preset);
    qtl_result_complete(&result);
    return result;
}

static const QtlFinding *expect(const QtlResult *result, const char *code, const char *cause)
{
    for (size_t i = 0; i < result->verdict->findings->len; i++)
        g_test_message("%s", qtl_verdict_finding(result->verdict, i)->message);
    const QtlFinding *finding = qtl_verdict_find(result->verdict, code);
    g_assert_nonnull(finding);
    g_assert_cmpstr(finding->cause, ==, cause);
    return finding;
}

static QtlResult apply(const QtlResult *result, const QtlFinding *finding)
{
    g_assert_nonnull(finding->fix);
    return qtl_result_under(result, &finding->fix->settings, &finding->fix->placement);
}

static void assert_flags(const QtlResult *result, const QtlFinding *finding, const char *expected)
{
    g_assert_nonnull(finding->fix);
    g_auto(GStrv) flags = qtl_fix_flags(finding->fix, &result->settings, &result->placement);
    g_autofree char *line = g_strjoinv(" ", flags);
    g_assert_cmpstr(line, ==, expected);
}

/* Whatever lag that gives. */
static void test_the_true_curve_is_offered(void)
{
    for (guint32 seed = 0; seed < 6; seed++) {
        Scenario scenario = case_with_lags(seed, 20 + 5 * seed, 35);
        qtl_simulation_set_model(&scenario.simulation, QTL_MODEL_LOGARITHMIC);
        g_auto(QtlResult) result = analyse(&scenario, NULL);
        const QtlFinding *finding = expect(&result, "estimates-disagree", "curve");
        assert_flags(&result, finding, "--model logarithmic");
        g_auto(QtlResult) fixed = apply(&result, finding);
        g_assert_cmpfloat_with_epsilon(fixed.estimate->lag_s[QTL_EXERCISE],
                                       scenario.simulation.tau_exercise_s, 12);
    }
}

/* Another curve would bring τr nearer to the fit's, but fits worse. */
static void test_a_right_curve_is_kept(void)
{
    const Scenario scenario = case_with_lags(0, 30, 90);
    g_auto(QtlResult) result = analyse(&scenario, NULL);
    g_assert_null(expect(&result, "estimates-disagree", "method")->fix);
}

static void test_wrong_marks_are_blamed(void)
{
    const Scenario scenario = case_with_lags(7, 25, 45);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    const double peak_s = scenario.simulation.course_peak_s;
    scenario_spoil(beats, qtl_span_around(peak_s, 80), QTL_BEAT_OK, 0.04);
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    qtl_result_complete(&result);
    g_assert_null(expect(&result, "estimates-disagree", "marks")->fix);
}

static void test_a_stray_window_is_moved(void)
{
    const Scenario scenario = case_with_lags(7, 25, 25);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_auto(QtlResult) clean = scenario_analyse(beats, NULL);
    g_autoptr(QtlBeats) drifting = scenario_beats(&scenario);
    const QtlSpan w1 = clean.estimate->spans[QTL_SPAN_W1];
    scenario_spoil(drifting, w1, QTL_BEAT_OK, 0.012);
    g_auto(QtlResult) result = scenario_analyse(drifting, NULL);
    qtl_result_complete(&result);
    const QtlFinding *finding = expect(&result, "estimates-disagree", "windows");
    g_assert_cmpfloat(finding->fix->placement.spans[QTL_SPAN_W1].from_s, >, w1.to_s - 20);
}

/* Slow waves of QT, each too small to be taken for wrong marks. */
static void test_drift_is_blamed(void)
{
    int counts[2] = {0};
    for (guint32 seed = 0; seed < 40; seed++) {
        Scenario scenario = case_with_lags(seed, 40, 40);
        scenario.drift_s = 0.004;
        g_auto(QtlResult) result = analyse(&scenario, NULL);
        const QtlFinding *finding = qtl_verdict_find(result.verdict, "estimates-disagree");
        if (finding != NULL && finding->fix == NULL)
            counts[g_strcmp0(finding->cause, "drift") == 0]++;
    }
    g_assert_cmpint(counts[true], >=, 3);
    g_assert_cmpint(counts[true], >, counts[false]);
}

static void test_slips_are_undone(void)
{
    const Scenario scenario = case_with_lags(7, 25, 45);
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    QtlSettings settings = qtl_settings_default();
    QtlPlacement placement = qtl_placement_automatic();
    placement.spans[QTL_SPAN_W1] = (QtlSpan){20, 60};
    placement.spans[QTL_SPAN_EXERCISE] = (QtlSpan){20, 150};
    g_auto(QtlResult) at_rest = analyse_as(beats, &settings, &placement);
    assert_flags(&at_rest, expect(&at_rest, "level-ramp", "placement"), "--exercise :");

    placement = qtl_placement_automatic();
    placement.peak_s = 100;
    g_auto(QtlResult) early = analyse_as(beats, &settings, &placement);
    assert_flags(&early, expect(&early, "no-exercise", "placement"), "--peak auto");

    placement.peak_s = NAN;
    settings.search_limit_s = 10;
    g_auto(QtlResult) narrow = analyse_as(beats, &settings, &placement);
    assert_flags(&narrow, expect(&narrow, "search-limit", "search-limit"), "--search-limit 120");
}

static void test_sport_is_offered_where_it_works(void)
{
    const Scenario scenario = training_random(1, 20, 90);
    g_auto(QtlResult) result = analyse(&scenario, NULL);
    g_auto(QtlResult) fixed = apply(&result, expect(&result, "not-one-ramp", "protocol"));
    g_assert_cmpint(fixed.settings.protocol, ==, QTL_PROTOCOL_SPORT);
    g_assert_cmpint(fixed.verdict->grade, ==, QTL_GRADE_OK);

    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    for (size_t i = 0; i < beats->len; i++)
        qtl_beats_at(beats, i)->qt_s = 0.35;
    g_auto(QtlResult) still = scenario_analyse(beats, NULL);
    qtl_result_complete(&still);
    g_assert_null(expect(&still, "not-one-ramp", NULL)->fix);
}

/* By the simulator's own curve, which the product does not know. */
static double worst_unsettled_s(const QtlResult *result, const QtlSimulation *truth)
{
    const QtlCurve curve = {truth->model, truth->alpha, truth->beta, 0};
    double worst_s = 0;
    for (int w = 0; w < QTL_N_SPORT_WINDOWS; w++) {
        const QtlWindowLevels *levels = &result->windows[w].levels;
        worst_s = fmax(worst_s, fabs(levels->qt_s - qtl_curve_qt_s(&curve, levels->rr_s)));
    }
    return worst_s;
}

static void test_settled_windows_in_sport(void)
{
    for (guint32 seed = 1; seed <= 3; seed++) {
        const Scenario scenario = training_random(seed, 45, 120);
        g_auto(QtlResult) result = analyse(&scenario, "sport");
        g_auto(QtlResult) fixed = apply(&result, expect(&result, "windows-not-settled", "windows"));
        g_assert_cmpfloat(worst_unsettled_s(&result, &scenario.simulation), >, 0.008);
        g_assert_cmpfloat(worst_unsettled_s(&fixed, &scenario.simulation), <, 0.006);
    }
}

static size_t count_of(const QtlVerdict *verdict, const char *code)
{
    size_t count = 0;
    for (size_t i = 0; i < verdict->findings->len; i++)
        count += g_str_equal(qtl_verdict_finding(verdict, i)->code, code);
    return count;
}

static void test_fixes_clear_and_grades_stay(void)
{
    int n_fixes = 0;
    for (guint32 seed = 0; seed < 12; seed++) {
        Scenario scenario = scenario_random(seed, seed % QTL_N_MODELS);
        scenario.drift_s = 0.003;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_auto(QtlResult) quick = scenario_analyse(beats, NULL);
        g_auto(QtlResult) result = qtl_result_copy(&quick);
        qtl_result_complete(&result);
        g_assert_cmpint(result.verdict->grade, ==, quick.verdict->grade);
        g_assert_cmpmem(result.verdict->lag_grades, sizeof result.verdict->lag_grades,
                        quick.verdict->lag_grades, sizeof quick.verdict->lag_grades);
        for (size_t i = 0; i < quick.verdict->findings->len; i++) {
            const QtlFinding *finding = qtl_verdict_finding(result.verdict, i);
            g_assert_null(qtl_verdict_finding(quick.verdict, i)->fix);
            g_assert_true(
                g_str_has_prefix(finding->message, qtl_verdict_finding(quick.verdict, i)->message));
            if (finding->fix == NULL)
                continue;
            n_fixes++;
            g_auto(QtlResult) fixed = apply(&result, finding);
            g_assert_cmpint(fixed.verdict->grade, <=, result.verdict->grade);
            const QtlFinding *left = qtl_verdict_find(fixed.verdict, finding->code);
            g_assert_true(left == NULL || (left->lags != finding->lags &&
                                           count_of(fixed.verdict, finding->code) == 1));
        }
    }
    g_assert_cmpint(n_fixes, >=, 6);
}

static void test_stdb_301_blames_the_curve(void)
{
    g_autofree char *path = qtl_test_data("stdb/301.hea");
    if (path == NULL)
        return;
    g_auto(QtlAnalysis) analysis = case_open(path, NULL, QTL_DELINEATOR_TRACKED);
    QtlResult *result = &analysis.result;
    qtl_result_complete(result);
    const QtlFinding *finding = expect(result, "search-limit", "curve");
    g_assert_null(strstr(finding->message, "marks"));
    g_assert_true(isfinite(qtl_result_markers_corrected(result, false).lag_s[QTL_EXERCISE]));
    g_assert_nonnull(qtl_verdict_find(result->verdict, "negative-correction"));
    g_auto(QtlResult) fixed = apply(result, finding);
    g_assert_cmpfloat(qtl_result_lags(&fixed, QTL_METHOD_PUBLISHED).lag_s[QTL_EXERCISE], >, 0);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/causes/true-curve", test_the_true_curve_is_offered);
    g_test_add_func("/causes/right-curve", test_a_right_curve_is_kept);
    g_test_add_func("/causes/marks", test_wrong_marks_are_blamed);
    g_test_add_func("/causes/stray-window", test_a_stray_window_is_moved);
    g_test_add_func("/causes/drift", test_drift_is_blamed);
    g_test_add_func("/causes/slips", test_slips_are_undone);
    g_test_add_func("/causes/sport", test_sport_is_offered_where_it_works);
    g_test_add_func("/causes/settled-windows", test_settled_windows_in_sport);
    g_test_add_func("/causes/fixes-clear", test_fixes_clear_and_grades_stay);
    g_test_add_func("/causes/stdb-301", test_stdb_301_blames_the_curve);
    return g_test_run();
}
