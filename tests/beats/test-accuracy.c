/* The default delineator's accuracy on public records and on whole simulated tests. On recordings,
 * the limits lie just outside the figures of docs/validation-marks.md. */
#include "beats/reference.h"
#include "support/support.h"

static void test_qtdb(void)
{
    MarkFigures qrs_onset, t_end;
    if (!score_marks("qtdb", ".q1c", QTL_DELINEATOR_TRACKED, &qrs_onset, &t_end))
        return;
    g_assert_cmpfloat(qrs_onset.found_percent, >=, 99.9);
    g_assert_cmpfloat(qrs_onset.record_sd_ms, <=, 7.8);
    g_assert_cmpfloat(t_end.found_percent, >=, 99.5);
    g_assert_cmpfloat(t_end.record_sd_ms, <=, 15.6);
    g_assert_cmpfloat(t_end.confident_percent, >=, 66);
    g_assert_cmpfloat(t_end.confident_off_percent, <=, 1);
}

static void test_ludb(void)
{
    MarkFigures qrs_onset, t_end;
    if (!score_marks("ludb", ".ii", QTL_DELINEATOR_TRACKED, &qrs_onset, &t_end))
        return;
    g_assert_cmpfloat(qrs_onset.found_percent, >=, 99.8);
    g_assert_cmpfloat(qrs_onset.record_sd_ms, <=, 5.6);
    g_assert_cmpfloat(t_end.found_percent, >=, 99.8);
    g_assert_cmpfloat(t_end.record_sd_ms, <=, 13);
}

static void test_mitdb(void)
{
    g_auto(GStrv) names = list_records("mitdb");
    if (names[0] == NULL)
        return;
    BeatCounts counts = {0};
    for (char **name = names; *name != NULL; name++)
        count_beats(*name, QTL_DELINEATOR_TRACKED, &counts);
    g_assert_cmpfloat(sensitivity_percent(counts), >=, 99.8);
    g_assert_cmpfloat(precision_percent(counts), >=, 99.8);
    g_assert_cmpuint(100 * counts.n_ventricular_in_series, <=, counts.n_ventricular);
}

static void test_sinus_holter(void)
{
    g_autoptr(QtlRecording) recording = read_record("holter/16265");
    if (recording == NULL)
        return;
    g_autoptr(QtlDelineation) found = delineate(recording);
    g_assert_cmpfloat(ectopic_percent(found->beats), <, 0.5);
}

/* Paced hearts. V1 shows the atrial spike of one and the unconducted P waves of another as large as
 * the QRS, and in lead I the third's QRS is 200 ms wide and 0.15 mV deep. Each beats at 60 bpm. */
static void test_one_lead_of_a_paced_heart(void)
{
    static const struct {
        const char *name;
        guint lead;
    } cases[] = {{"ludb/45", 6}, {"ludb/111", 6}, {"ludb/93", 0}};
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(QtlRecording) recording = read_record(cases[c].name);
        if (recording == NULL)
            return;
        const QtlSettings settings = qtl_settings_default();
        g_autoptr(QtlDelineation) found =
            qtl_delineate(recording, &settings, ~(1U << cases[c].lead), NULL, NULL);
        assert_sound_beats(found->beats, recording);
        g_assert_cmpuint(qtl_beats_first_from(found->beats, 9.5) -
                             qtl_beats_first_from(found->beats, 2.5),
                         ==, 7);
    }
}

static void assert_true_qt(const QtlRecording *recording, const QtlBeats *truth, double least_share,
                           double most_sd_ms)
{
    g_autoptr(QtlDelineation) found = delineate(recording);
    const Score score = score_beats(found->beats, truth);
    g_assert_cmpfloat(score.share, >=, least_share);
    g_assert_cmpfloat(score.qt.sd_ms, <=, most_sd_ms);
}

static void test_known_lag(void)
{
    g_auto(GStrv) names = list_records("known-lag");
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(QtlRecording) recording = read_record(*name);
        g_autoptr(QtlBeats) truth = read_truth(*name);
        assert_true_qt(recording, truth, 0.995, 1.2);
    }
}

static void test_simulated(void)
{
    for (guint32 seed = 21; seed <= 23; seed++) {
        QtlSimulation simulation = qtl_simulation_default();
        simulation.seed = seed;
        simulation.peak_bpm = 190;
        simulation.snr_db = 27;
        g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
        g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&simulation, truth);
        assert_true_qt(recording, truth, 0.95, 3.5);
    }
}

static bool course_of(const char *name, QtlSpan span, Course *course)
{
    g_autoptr(QtlRecording) recording = read_record(name);
    if (recording == NULL)
        return false;
    g_autoptr(QtlDelineation) found = delineate(recording);
    assert_sound_beats(found->beats, recording);
    *course = describe_course(found->beats, span);
    return true;
}

static void test_t_merging_with_p(void)
{
    Course course;
    if (!course_of("stdb/301", (QtlSpan){1080, 1190}, &course))
        return;
    g_assert_cmpfloat(course.share, >, 0.97);
    g_assert_cmpfloat_with_epsilon(course.least_ms, 304, 3);
    g_assert_cmpfloat_with_epsilon(course.greatest_ms, 319, 3);
}

/* These records have no reference QT, so the ranges are regression pins and not the truth. */
typedef struct {
    const char *record;
    double least_share, least_ms, greatest_ms, most_step_ms;
} SeriesPin;

static const SeriesPin series_pins[] = {
    {"qtdb/sel310", 0.99, 244, 334, 6},
    {"sport/RUN_S4", 0.975, 214, 432, 14},
    {"sport/RUN_S6", 0.985, 234, 356, 9},
};

static void test_continuous_series(const void *data)
{
    const SeriesPin *pin = data;
    Course course;
    if (!course_of(pin->record, (QtlSpan){0, INFINITY}, &course))
        return;
    g_assert_cmpfloat(course.share, >, pin->least_share);
    g_assert_cmpfloat_with_epsilon(course.least_ms, pin->least_ms, 3);
    g_assert_cmpfloat_with_epsilon(course.greatest_ms, pin->greatest_ms, 3);
    g_assert_cmpfloat(course.largest_step_ms, <, pin->most_step_ms);
}

static void test_lost_contact(void)
{
    g_autoptr(QtlRecording) recording = read_record("sport/CYC_S10");
    for (QtlDelineator d = 0; recording != NULL && d <= QTL_DELINEATOR_WAVELET; d++) {
        g_autoptr(QtlDelineation) found = delineate_with(recording, d, QTL_TRANSFORM_GPICA3_ONCE);
        g_assert_cmpuint(found->beats->len, >, 350);
        g_assert_cmpuint(qtl_beats_first_from(found->beats, 420), ==, found->beats->len);
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/accuracy/qtdb", test_qtdb);
    g_test_add_func("/accuracy/ludb", test_ludb);
    g_test_add_func("/accuracy/mitdb", test_mitdb);
    g_test_add_func("/accuracy/sinus-holter", test_sinus_holter);
    g_test_add_func("/accuracy/one-lead-of-a-paced-heart", test_one_lead_of_a_paced_heart);
    g_test_add_func("/accuracy/known-lag", test_known_lag);
    g_test_add_func("/accuracy/simulated", test_simulated);
    g_test_add_func("/accuracy/t-merging-with-p", test_t_merging_with_p);
    for (size_t i = 0; i < G_N_ELEMENTS(series_pins); i++) {
        g_autofree char *path =
            g_strconcat("/accuracy/continuous-series/", series_pins[i].record, NULL);
        g_test_add_data_func(path, &series_pins[i], test_continuous_series);
    }
    g_test_add_func("/accuracy/lost-contact", test_lost_contact);
    return g_test_run();
}
