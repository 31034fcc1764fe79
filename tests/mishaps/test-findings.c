/* Mishaps that cannot be mended are named, with their time, and a good recording has none. */
#include "beats/reference.h"
#include "lag/measure.h"
#include "lag/scenario.h"
#include "mishaps/mishaps.h"
#include "support/support.h"

#include <string.h>

#define THREE_LEADS (1 << 1 | 1 << 7 | 1 << 10) /* II, V2 and V5 */
#define PEAK_S 390.0

static QtlSimulation brief_test(guint32 seed)
{
    QtlSimulation simulation = short_test(seed, 145);
    simulation.rest_s = 90;
    simulation.exercise_s = PEAK_S - simulation.rest_s;
    simulation.recovery_s = 180;
    simulation.late_s = 150;
    return simulation;
}

static QtlRecording *record(const QtlSimulation *simulation)
{
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(simulation);
    g_autoptr(QtlRecording) all = qtl_simulate_ecg(simulation, truth);
    return copy_leads(all, THREE_LEADS);
}

static const QtlFinding *assert_finding(const QtlResult *result, const char *code, QtlGrade grade,
                                        QtlSpan span, double reach_s)
{
    const QtlFinding *finding = qtl_verdict_find(result->verdict, code);
    g_assert_nonnull(finding);
    g_assert_cmpint(finding->grade, ==, grade);
    g_assert_cmpfloat_with_epsilon(finding->span.from_s, span.from_s, reach_s);
    g_assert_cmpfloat_with_epsilon(finding->span.to_s, span.to_s, reach_s);
    return finding;
}

static void assert_no_signal_finding(const QtlResult *result)
{
    for (const char *const *code = signal_codes; *code != NULL; code++)
        g_assert_null(qtl_verdict_find(result->verdict, *code));
    g_assert_null(qtl_verdict_find(result->verdict, "qt-jump"));
}

static void test_good_recordings(void)
{
    for (guint32 seed = 1; seed <= 3; seed++) {
        QtlSimulation simulation = brief_test(seed);
        simulation.snr_db = 20 + 7.0 * seed;
        g_autoptr(QtlRecording) recording = record(&simulation);
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        assert_no_signal_finding(&result);
    }
    static const char *const names[] = {"stdb/301", "stdb/302", "known-lag/ecg-b"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(QtlRecording) recording = read_record(names[i]);
        if (recording == NULL)
            return;
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        assert_no_signal_finding(&result);
    }
}

static void test_signal_changes(void)
{
    static const char *const places[] = {"in every lead,", "in every lead,", "in V2, V5, as",
                                         "in II, as"};
    const QtlSimulation simulation = brief_test(4);
    g_autoptr(QtlRecording) good = record(&simulation);
    for (int c = 0; c < 4; c++) {
        g_autoptr(QtlRecording) recording = copy_leads(good, G_MAXUINT64);
        const double time_s = 150 + 110.0 * c;
        for (size_t l = 0; c < 2 && l < recording->leads->len; l++)
            (c == 0 ? switch_on_high_pass : switch_on_low_pass)(qtl_recording_lead(recording, l),
                                                                time_s, c == 0 ? 0.7 : 35);
        if (c == 2)
            swap_leads(qtl_recording_lead(recording, 1), qtl_recording_lead(recording, 2), time_s);
        if (c == 3)
            scale_lead(qtl_recording_lead(recording, 0), time_s, -1);
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        const QtlFinding *finding = assert_finding(&result, "signal-change", QTL_GRADE_DOUBTFUL,
                                                   (QtlSpan){time_s, time_s}, 8);
        g_assert_cmpint(result.verdict->grade, !=, QTL_GRADE_OK);
        g_assert_nonnull(strstr(finding->message, places[c]));

        /* With one side excluded, there is nothing left to compare it with. */
        g_autoptr(QtlBeats) beats = g_array_copy(result.beats);
        scenario_spoil(beats, (QtlSpan){0, time_s + 5}, QTL_BEAT_EXCLUDED, 0);
        const QtlSettings settings = result.settings;
        const QtlPlacement placement = result.placement;
        qtl_result_update(&result, beats, &settings, &placement);
        g_assert_null(qtl_verdict_find(result.verdict, "signal-change"));
    }
}

static void test_an_electrode_is_put_back(void)
{
    const QtlSimulation simulation = brief_test(4);
    g_autoptr(QtlRecording) good = record(&simulation);
    const QtlSpan off = {200, 230};
    for (int is_moved = 0; is_moved <= 1; is_moved++) {
        g_autoptr(QtlRecording) recording = copy_leads(good, G_MAXUINT64);
        lose_electrode(qtl_recording_lead(recording, 1), off, 0.5, 1);
        scale_lead(qtl_recording_lead(recording, 1), off.to_s, is_moved ? 0.5F : 1);
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        g_assert_nonnull(
            strstr(assert_finding(&result, "bad-lead", QTL_GRADE_OK, off, 5)->message, "V2"));
        if (is_moved)
            assert_finding(&result, "signal-change", QTL_GRADE_DOUBTFUL, off, 7);
        else
            g_assert_null(qtl_verdict_find(result.verdict, "signal-change"));
    }
}

/* V2 carries a heart whose QT lengthens slowly by 50 ms, and comes back. */
static void test_a_lead_parts_from_the_rest(void)
{
    const QtlSimulation simulation = brief_test(5);
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) good = qtl_simulate_ecg(&simulation, truth);
    for (size_t i = 0; i < truth->len; i++) {
        QtlBeat *beat = qtl_beats_at(truth, i);
        const double added_s = 0.05 * exp(-pow((beat->time_s - 560) / 70, 2));
        beat->t_end_s += added_s;
        beat->t_peak_s += added_s;
        beat->qt_s += added_s;
    }
    g_autoptr(QtlRecording) other = qtl_simulate_ecg(&simulation, truth);
    swap_leads(qtl_recording_lead(good, 7), qtl_recording_lead(other, 7), 0);
    g_autoptr(QtlRecording) recording = copy_leads(good, THREE_LEADS);
    g_autoptr(QtlDelineation) found = delineate(recording);
    const size_t rest = qtl_beats_first_from(found->beats, 40),
                 late = qtl_beats_first_from(found->beats, 550);
    double apart_s[2] = {NAN, NAN};
    for (size_t k = 0; k < 32; k++) {
        apart_s[0] = fmax(apart_s[0], qtl_lead_qt_s(found->lead_qts, rest + k, 1) -
                                          qtl_lead_qt_s(found->lead_qts, rest + k, 2));
        apart_s[1] = fmax(apart_s[1], qtl_lead_qt_s(found->lead_qts, late + k, 1) -
                                          qtl_lead_qt_s(found->lead_qts, late + k, 2));
    }
    g_assert_cmpfloat_with_epsilon(apart_s[1] - apart_s[0], 0.05, 0.005);
    g_auto(QtlResult) result = measure_recording(recording, NULL);
    g_assert_true(qtl_span_contains(qtl_verdict_find(result.verdict, "leads-disagree")->span, 560));
}

static void test_wrong_rate(void)
{
    static const double factors[] = {0.5, 0.55, 1.7, 2};
    const QtlSimulation simulation = brief_test(6);
    for (size_t c = 0; c < G_N_ELEMENTS(factors); c++) {
        g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
        for (size_t i = 0; i < beats->len; i++) {
            QtlBeat *beat = qtl_beats_at(beats, i);
            beat->time_s *= factors[c];
            beat->rr_s *= factors[c];
            beat->qt_s *= factors[c];
        }
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        const QtlFinding *finding = qtl_verdict_find(result.verdict, "implausible-intervals");
        g_assert_nonnull(strstr(finding->message, factors[c] > 1 ? "too slow" : "too fast"));
        g_assert_nonnull(strstr(finding->message, "sampling rate"));
        g_assert_cmpint(result.verdict->grade, !=, QTL_GRADE_OK);
    }
}

static QtlResult analyse_without(const QtlBeats *all, QtlSpan hole, const char *preset)
{
    g_autoptr(QtlBeats) beats = g_array_copy((QtlBeats *)all);
    const size_t first = qtl_beats_first_from(beats, hole.from_s);
    g_array_remove_range(beats, (guint)first,
                         (guint)(qtl_beats_first_from(beats, hole.to_s) - first));
    qtl_beats_at(beats, first)->rr_s = NAN;
    return scenario_analyse(beats, preset);
}

static void test_minutes_without_beats(void)
{
    const QtlSimulation simulation = qtl_simulation_default();
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
    const double peak_s = qtl_simulation_peak_s(&simulation);
    const QtlSpan at_rest = {20, 90}, on_ramp = {peak_s - 200, peak_s - 120},
                  most_of_ramp = {simulation.rest_s + 30, peak_s - 20};
    g_auto(QtlResult) rest = analyse_without(beats, at_rest, NULL);
    assert_finding(&rest, "beats-lost", QTL_GRADE_OK, at_rest, 1.5);
    g_auto(QtlResult) ramp = analyse_without(beats, on_ramp, NULL);
    assert_finding(&ramp, "beats-lost", QTL_GRADE_DOUBTFUL, on_ramp, 1.5);
    g_auto(QtlResult) sport = analyse_without(beats, on_ramp, "sport");
    assert_finding(&sport, "beats-lost", QTL_GRADE_OK, on_ramp, 1.5);
    g_auto(QtlResult) most = analyse_without(beats, most_of_ramp, NULL);
    assert_finding(&most, "beats-lost", QTL_GRADE_UNUSABLE, most_of_ramp, 1.5);
    g_assert_true(isnan(qtl_result_lags(&most, QTL_METHOD_WHOLE_TEST).lag_s[QTL_EXERCISE]));
}

static void test_no_beats_at_the_end(void)
{
    const QtlSimulation simulation = brief_test(7);
    g_autoptr(QtlRecording) recording = record(&simulation);
    const QtlSpan lost = {620, qtl_recording_span(recording).to_s};
    for (guint l = 0; l < recording->leads->len; l++)
        lose_electrode(qtl_recording_lead(recording, l), lost, 0.3, l);
    g_auto(QtlResult) result = measure_recording(recording, NULL);
    assert_finding(&result, "beats-lost", QTL_GRADE_OK, lost, 3);
}

static void test_minutes_without_qt(void)
{
    const QtlSimulation simulation = qtl_simulation_default();
    static const struct {
        QtlSpan span;
        QtlBeatStatus status;
        QtlGrade grade;
        const char *words;
    } cases[] = {{{400, 490}, QTL_BEAT_T_ASTRAY, QTL_GRADE_OK, "left its wave during 6:40"},
                 {{300, 700}, QTL_BEAT_NOISY, QTL_GRADE_DOUBTFUL, "No QT could be measured"},
                 {{300, 700}, QTL_BEAT_EXCLUDED, QTL_GRADE_OK, NULL}};
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
        scenario_spoil(beats, cases[c].span, cases[c].status, 0);
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        if (cases[c].words == NULL)
            assert_no_signal_finding(&result);
        else
            g_assert_nonnull(strstr(
                assert_finding(&result, "qt-withheld", cases[c].grade, cases[c].span, 1.5)->message,
                cases[c].words));
    }
}

/* Over the whole test, and in a burst of bigeminy that the rest of the test would hide. */
static void test_frequent_ectopy(void)
{
    static const struct {
        QtlSpan span;
        size_t every;
        bool is_frequent;
    } cases[] = {{{0, 1250}, 40, false}, {{0, 1250}, 7, true}, {{900, 990}, 2, true}};
    const QtlSimulation simulation = qtl_simulation_default();
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
        for (size_t i = 0; i < beats->len; i += cases[c].every)
            if (qtl_span_contains(cases[c].span, qtl_beats_at(beats, i)->time_s))
                qtl_beats_at(beats, i)->status = QTL_BEAT_ECTOPIC;
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        if (cases[c].is_frequent)
            assert_finding(&result, "frequent-ectopy", QTL_GRADE_DOUBTFUL, cases[c].span, 35);
        else
            assert_no_signal_finding(&result);
    }
}

/* A minute off the wave spoils a stress test, and only a little of a long session of sport. */
static void test_jumps(void)
{
    QtlRatePoint course[41];
    for (size_t k = 0; k < G_N_ELEMENTS(course); k++)
        course[k] = (QtlRatePoint){90.0 * (double)k, k / 2 % 2 == 0 ? 90 : 150};
    QtlSimulation simulation = qtl_simulation_default();
    simulation.course = course;
    simulation.n_course = G_N_ELEMENTS(course);
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
    g_auto(QtlResult) plain = scenario_analyse(beats, "sport");
    assert_no_signal_finding(&plain);
    scenario_spoil(beats, (QtlSpan){1130, 1170}, QTL_BEAT_OK, 0.04);
    g_auto(QtlResult) brief = scenario_analyse(beats, "sport");
    assert_finding(&brief, "qt-jump", QTL_GRADE_OK, (QtlSpan){1150, 1150}, 45);
    scenario_spoil(beats, (QtlSpan){2210, 2600}, QTL_BEAT_OK, 0.04);
    g_auto(QtlResult) lasting = scenario_analyse(beats, "sport");
    g_assert_cmpint(qtl_verdict_find(lasting.verdict, "qt-jump")->grade, ==, QTL_GRADE_DOUBTFUL);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/findings/good-recordings", test_good_recordings);
    g_test_add_func("/findings/signal-changes", test_signal_changes);
    g_test_add_func("/findings/an-electrode-is-put-back", test_an_electrode_is_put_back);
    g_test_add_func("/findings/a-lead-parts", test_a_lead_parts_from_the_rest);
    g_test_add_func("/findings/wrong-rate", test_wrong_rate);
    g_test_add_func("/findings/minutes-without-beats", test_minutes_without_beats);
    g_test_add_func("/findings/no-beats-at-the-end", test_no_beats_at_the_end);
    g_test_add_func("/findings/minutes-without-qt", test_minutes_without_qt);
    g_test_add_func("/findings/frequent-ectopy", test_frequent_ectopy);
    g_test_add_func("/findings/jumps", test_jumps);
    return g_test_run();
}
