#include "lag/measure.h"
#include "lag/training.h"
#include "support/support.h"

/* A clean test, for each case to spoil in its own way. */
typedef struct {
    Scenario scenario;
    QtlBeats *beats;
    QtlSettings settings;
    QtlPlacement placement;
    double onset_s, peak_s;
} Trial;

static void simulate(Trial *trial)
{
    g_clear_pointer(&trial->beats, g_array_unref);
    trial->beats = scenario_beats(&trial->scenario);
}

static void lose_all_beats(Trial *trial)
{
    g_array_set_size(trial->beats, 0);
}

static void keep_one_beat(Trial *trial)
{
    g_array_set_size(trial->beats, 1);
}

static void keep_a_strip(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){0, 10});
}

static void give_times_in_ms(Trial *trial)
{
    for (size_t i = 0; i < trial->beats->len; i++)
        qtl_beats_at(trial->beats, i)->time_s *= 1000;
}

static void lose_all_qt(Trial *trial)
{
    scenario_spoil(trial->beats, (QtlSpan){0, INFINITY}, QTL_BEAT_T_FLAT, 0);
}

static void keep_only_rest(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){0, trial->onset_s});
}

static void exercise_lightly(Trial *trial)
{
    for (size_t i = 0; i < SCENARIO_COURSE_POINTS; i++)
        trial->scenario.course[i].bpm = 50 + 0.27 * trial->scenario.course[i].bpm;
    simulate(trial);
}

static void start_in_exercise(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){trial->onset_s + 30, INFINITY});
}

static void start_at_the_peak(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){trial->peak_s, INFINITY});
}

static void stop_early(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){0, trial->peak_s + 100});
}

static void stop_at_the_peak(Trial *trial)
{
    scenario_crop(trial->beats, (QtlSpan){0, trial->peak_s});
}

static void put_w1_on_the_ramp(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_W1] = qtl_span_around(trial->onset_s + 100, 40);
}

static void put_w2_at_rest(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_W2] = (QtlSpan){50, 70};
}

static void stretch_w2_over_the_ramp(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_W2] = (QtlSpan){200, trial->peak_s};
}

static void put_w3_on_the_ramp(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_W3] = qtl_span_around(trial->peak_s + 120, 40);
}

static void reverse_w3(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_W3] = (QtlSpan){1000, 900};
}

static void jump_to_the_p_wave(Trial *trial)
{
    scenario_spoil(trial->beats, qtl_span_around(trial->peak_s, 120), QTL_BEAT_OK, 0.18);
}

static void shift_w3(Trial *trial)
{
    scenario_spoil(trial->beats, (QtlSpan){trial->peak_s + 350, INFINITY}, QTL_BEAT_OK, 0.05);
}

static void lose_qt_at_the_peak(Trial *trial)
{
    scenario_spoil(trial->beats, qtl_span_around(trial->peak_s, 40), QTL_BEAT_T_MERGED, 0);
}

static void lose_qt_in_recovery(Trial *trial)
{
    scenario_spoil(trial->beats, (QtlSpan){trial->peak_s + 20, trial->peak_s + 330}, QTL_BEAT_NOISY,
                   0);
}

static void bend_the_curve(Trial *trial)
{
    qtl_simulation_set_model(&trial->scenario.simulation, QTL_MODEL_PARABOLIC);
    simulate(trial);
}

static void search_narrowly(Trial *trial)
{
    trial->settings.search_limit_s = 10;
}

static void floor_a_short_lag(Trial *trial)
{
    trial->scenario.simulation.tau_exercise_s = 10;
    trial->settings.peak_correction = QTL_CORRECTION_FLOORED;
    simulate(trial);
}

static void put_recovery_at_rest(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_RECOVERY] = (QtlSpan){trial->peak_s + 380, trial->peak_s + 415};
}

static void put_exercise_at_rest(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_EXERCISE] = (QtlSpan){20, trial->onset_s - 10};
}

static void put_exercise_on_a_fall(Trial *trial)
{
    trial->placement.peak_s = trial->peak_s + 200;
    trial->placement.spans[QTL_SPAN_EXERCISE] = (QtlSpan){trial->peak_s + 20, trial->peak_s + 120};
}

static void shorten_exercise_under_noise(Trial *trial)
{
    trial->scenario.simulation.qt_noise_s = 0.010;
    simulate(trial);
    trial->settings.estimator = QTL_ESTIMATOR_LAPLACE;
    trial->placement.spans[QTL_SPAN_EXERCISE] =
        (QtlSpan){trial->onset_s - 100, trial->onset_s + 70};
}

static void put_exercise_after_the_peak(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_EXERCISE] = (QtlSpan){trial->peak_s + 20, trial->peak_s + 150};
}

static void pinch_exercise(Trial *trial)
{
    trial->placement.spans[QTL_SPAN_EXERCISE] = (QtlSpan){400, 405};
}

static void train_in_intervals(Trial *trial)
{
    trial->scenario = training_random(1, 20, 90);
    simulate(trial);
}

static void run_steadily(Trial *trial)
{
    for (size_t i = SCENARIO_COURSE_POINTS / 2; i < SCENARIO_COURSE_POINTS; i++)
        trial->scenario.course[i].time_s += 1500;
    simulate(trial);
}

static void fibrillate(Trial *trial)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < trial->beats->len; i++)
        qtl_beats_at(trial->beats, i)->rr_s *= g_rand_double_range(random, 0.7, 1.3);
}

static void hold_qt_still(Trial *trial)
{
    for (size_t i = 0; i < trial->beats->len; i++)
        qtl_beats_at(trial->beats, i)->qt_s = 0.4;
}

static void stray_for_a_while(Trial *trial)
{
    scenario_spoil(trial->beats, qtl_span_around(trial->peak_s - 150, 80), QTL_BEAT_OK, 0.06);
}

/* Too small for the limit on the fit's RMS error, but as large as QT's response. */
static void wave_a_stiff_qt(Trial *trial)
{
    for (size_t i = 0; i < trial->beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(trial->beats, i);
        beat->qt_s = 0.3 + 0.2 * beat->qt_s + 0.011 * sin(beat->time_s / 20);
    }
}

/* Which published lags are still given. */
enum { NEITHER = 0, EXERCISE = 1, RECOVERY = 2, BOTH = 3, ANY = -1 };

typedef struct {
    const char *code;
    void (*spoil)(Trial *trial);
    int lags_given;
    bool is_about_a_lag; /* it leaves the verdict OK */
} Case;

static const Case cases[] = {
    {"no-beats", lose_all_beats, NEITHER, false},
    {"too-few-beats", keep_one_beat, NEITHER, false},
    {"too-short", keep_a_strip, NEITHER, false},
    {"too-long", give_times_in_ms, NEITHER, false},
    {"no-qt", lose_all_qt, NEITHER, false},
    {"little-rate-change", keep_only_rest, NEITHER, false},
    {"little-rate-change", exercise_lightly, BOTH, false},
    {"no-rest", start_in_exercise, BOTH, false},
    {"no-exercise", start_at_the_peak, RECOVERY, false},
    {"failed-correction", start_at_the_peak, RECOVERY, false},
    {"short-recovery", stop_early, ANY, false},
    {"no-recovery", stop_at_the_peak, EXERCISE, false},
    {"w1-not-steady", put_w1_on_the_ramp, BOTH, false},
    {"w3-not-steady", put_w3_on_the_ramp, BOTH, false},
    {"w2-off-peak", stretch_w2_over_the_ramp, ANY, false},
    {"windows-alike", put_w2_at_rest, ANY, false},
    {"empty-span", reverse_w3, NEITHER, false},
    {"qt-jump", jump_to_the_p_wave, NEITHER, false},
    {"wrong-sign", jump_to_the_p_wave, NEITHER, false},
    {"window-off-fit", jump_to_the_p_wave, NEITHER, false},
    {"wrong-sign", hold_qt_still, NEITHER, false},
    {"whole-test-undetermined", hold_qt_still, NEITHER, false},
    {"whole-test-poor-fit", wave_a_stiff_qt, ANY, false},
    {"qt-off-fit", stray_for_a_while, ANY, false},
    {"poor-fit", shift_w3, ANY, false},
    {"missing-beats", lose_qt_at_the_peak, BOTH, false},
    {"missing-beats", lose_qt_in_recovery, EXERCISE, false},
    {"search-limit", search_narrowly, NEITHER, false},
    {"level-ramp", put_recovery_at_rest, EXERCISE, false},
    {"level-ramp", put_exercise_at_rest, RECOVERY, false},
    {"level-ramp", put_exercise_on_a_fall, ANY, false},
    {"ramp-misplaced", put_exercise_after_the_peak, RECOVERY, false},
    {"short-ramp", pinch_exercise, RECOVERY, false},
    {"not-one-ramp", train_in_intervals, ANY, false},
    {"not-one-ramp", run_steadily, ANY, false},
    {"irregular-rhythm", fibrillate, NEITHER, false},
    {"negative-lag", bend_the_curve, BOTH, true},
    {"negative-correction", bend_the_curve, BOTH, true},
    {"estimates-disagree", bend_the_curve, BOTH, true},
    {"floor-rule", floor_a_short_lag, BOTH, true},
    {"flat-minimum", shorten_exercise_under_noise, BOTH, true},
};

static void test_finding(const void *data)
{
    const Case *one = data;
    Trial trial = {.scenario = scenario_random(7, QTL_MODEL_HYPERBOLIC),
                   .settings = qtl_settings_default(),
                   .placement = qtl_placement_automatic()};
    trial.scenario.simulation.tau_exercise_s = 25;
    trial.scenario.simulation.tau_recovery_s = 45;
    trial.onset_s = trial.scenario.course[0].time_s;
    trial.peak_s = trial.scenario.simulation.course_peak_s;
    simulate(&trial);
    g_auto(QtlResult) clean = scenario_analyse(trial.beats, NULL);
    g_assert_cmpuint(clean.verdict->findings->len, ==, 0);

    simulate(&trial);
    one->spoil(&trial);
    g_auto(QtlResult) result = {0};
    qtl_result_update(&result, trial.beats, &trial.settings, &trial.placement);
    g_array_unref(trial.beats);
    for (size_t i = 0; i < result.verdict->findings->len; i++)
        g_test_message("%s", qtl_verdict_finding(result.verdict, i)->message);
    const QtlFinding *finding = qtl_verdict_find(result.verdict, one->code);
    g_assert_nonnull(finding);
    const QtlLags lags = qtl_result_lags(&result, QTL_METHOD_PUBLISHED);
    const int given = (isfinite(lags.lag_s[QTL_EXERCISE]) ? EXERCISE : 0) |
                      (isfinite(lags.lag_s[QTL_RECOVERY]) ? RECOVERY : 0);
    if (one->lags_given != ANY)
        g_assert_cmpint(given, ==, one->lags_given);
    g_assert_cmpint(result.verdict->grade, ==,
                    given == NEITHER      ? QTL_GRADE_UNUSABLE
                    : one->is_about_a_lag ? QTL_GRADE_OK
                                          : QTL_GRADE_DOUBTFUL);
    for (QtlLagId lag = 0; lag < QTL_N_LAGS; lag++)
        if (finding->lags & QTL_LAG_BIT(lag))
            g_assert_cmpint(result.verdict->lag_grades[lag], !=, QTL_GRADE_OK);
}

static void test_clean_lags_are_ok_and_wrong_ones_are_not(void)
{
    int n_clean_ok = 0;
    for (guint32 seed = 0; seed < 40; seed++) {
        const bool is_clean = seed < 20;
        const Scenario scenario =
            scenario_random(seed, is_clean ? QTL_MODEL_HYPERBOLIC : 1 + seed % 3);
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        const QtlLags lags = qtl_result_lags(&result, QTL_METHOD_PUBLISHED);
        n_clean_ok += is_clean && lags.grade[QTL_EXERCISE] == QTL_GRADE_OK &&
                      lags.grade[QTL_RECOVERY] == QTL_GRADE_OK;
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            if (lags.grade[ramp] == QTL_GRADE_OK)
                g_assert_cmpfloat_with_epsilon(lags.lag_s[ramp], scenario_lag_s(&scenario, ramp),
                                               15);
    }
    g_assert_cmpint(n_clean_ok, >=, 16);
}

static void test_real_record_is_not_ok(const void *relative)
{
    g_autofree char *path = qtl_test_data(relative);
    if (path == NULL)
        return;
    g_auto(QtlResult) result = measure_file(path, NULL);
    g_assert_cmpint(result.verdict->grade, !=, QTL_GRADE_OK);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *name = g_strdup_printf("/verdict/finding/%zu-%s", i, cases[i].code);
        g_test_add_data_func(name, &cases[i], test_finding);
    }
    g_test_add_func("/verdict/clean-and-wrong", test_clean_lags_are_ok_and_wrong_ones_are_not);
    g_test_add_data_func("/verdict/stdb-303", "stdb/303.hea", test_real_record_is_not_ok);
    g_test_add_data_func("/verdict/qtdb-sel310", "qtdb/sel310.hea", test_real_record_is_not_ok);
    return g_test_run();
}
