/* The simulator gives what its options say. */
#include "beats/synthetic.h"
#include "support/support.h"

/* With a straight curve and RR falling in a straight line, QT is the curve's value τ earlier. */
static void test_lag_on_ramps(void)
{
    QtlSimulation simulation = qtl_simulation_default();
    qtl_simulation_set_model(&simulation, QTL_MODEL_LINEAR);
    simulation.hrv_s = 0;
    simulation.recovery_s = 600;
    simulation.has_straight_rr = true;
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
    const double peak_s = qtl_simulation_peak_s(&simulation);
    for (int in_recovery = 0; in_recovery <= 1; in_recovery++) {
        const QtlBeat *beat =
            qtl_beats_at(beats, qtl_beats_nearest(beats, peak_s + (in_recovery ? 500 : -100)));
        const double slope = simulation.alpha * (beat->rr_s - beat[-1].rr_s) / beat->rr_s;
        const double lag_s = (simulation.beta + simulation.alpha * beat->rr_s - beat->qt_s) / slope;
        g_assert_cmpfloat_with_epsilon(
            lag_s, in_recovery ? simulation.tau_recovery_s : simulation.tau_exercise_s, 0.3);
    }
}

static void test_own_course(void)
{
    const QtlRatePoint step[] = {{0, 60}, {100, 60}, {100, 120}, {400, 120}};
    QtlSimulation simulation = qtl_simulation_default();
    simulation.hrv_s = 0;
    simulation.course = step;
    simulation.n_course = G_N_ELEMENTS(step);
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
    g_assert_cmpuint(beats->len, ==, 100 + 599);
    const double qt_s =
        qtl_beats_at(beats, qtl_beats_nearest(beats, 100.5 + simulation.tau_exercise_s))->qt_s;
    g_assert_cmpfloat_with_epsilon((qt_s - usual_qt_s(120)) / (usual_qt_s(60) - usual_qt_s(120)),
                                   exp(-1), 0.01);
}

static void test_qt_noise_and_outliers(void)
{
    QtlSimulation simulation = qtl_simulation_default();
    g_autoptr(QtlBeats) plain = qtl_simulate_beats(&simulation);
    simulation.qt_noise_s = 0.003;
    g_autoptr(QtlBeats) noisy = qtl_simulate_beats(&simulation);
    g_assert_cmpfloat_with_epsilon(score_beats(noisy, plain).qt.sd_ms, 3, 0.2);
    simulation.outlier_fraction = 0.1;
    g_autoptr(QtlBeats) wild = qtl_simulate_beats(&simulation);
    double n_outliers = 0;
    for (size_t i = 0; i < wild->len; i++)
        n_outliers += fabs(qtl_beats_at(wild, i)->qt_s - qtl_beats_at(noisy, i)->qt_s) >= 0.040;
    g_assert_cmpfloat_with_epsilon(n_outliers / wild->len, 0.1, 0.02);
}

static void test_waves_keep_to_their_marks(void)
{
    QtlHeart heart = qtl_heart_from_seed(3);
    heart.height_mv[LEAD_II][QTL_WAVE_P] = 0;
    const QtlBeat beat = qtl_heart_beat(&heart, 0.3405, 1, 0.400);
    float samples[1000] = {0};
    qtl_heart_draw_beat(&heart, &beat, LEAD_II, 0, 1000, samples, G_N_ELEMENTS(samples));
    for (int i = 0; i < 1000; i++)
        g_assert_true((samples[i] != 0) == (i > 300 && i <= 700));
}

/* The RMS of the change from sample to sample, which leaves out the wander. */
static double noise_steps(const QtlLead *noisy, const QtlLead *plain, QtlSpan span)
{
    const size_t first = (size_t)(span.from_s * noisy->rate_hz),
                 end = (size_t)(span.to_s * noisy->rate_hz);
    double squares = 0;
    for (size_t i = first; i < end; i++)
        squares += pow(noisy->samples[i + 1] - plain->samples[i + 1] - noisy->samples[i] +
                           plain->samples[i],
                       2);
    return sqrt(squares / (double)(end - first));
}

static void test_ecg(void)
{
    QtlSimulation simulation = short_test(1, 160);
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) noisy = qtl_simulate_ecg(&simulation, beats);
    g_autoptr(QtlRecording) again = qtl_simulate_ecg(&simulation, beats);
    simulation.snr_db = INFINITY;
    g_autoptr(QtlRecording) plain = qtl_simulate_ecg(&simulation, beats);
    g_assert_cmpuint(noisy->leads->len, ==, 12);
    const QtlLead *one = qtl_recording_lead(noisy, 0), *two = qtl_recording_lead(noisy, 1),
                  *three = qtl_recording_lead(noisy, 2);
    const size_t size = one->n_samples * sizeof(float);
    g_assert_cmpmem(one->samples, size, qtl_recording_lead(again, 0)->samples, size);
    for (size_t i = 0; i < one->n_samples; i += 101)
        g_assert_cmpfloat_with_epsilon(three->samples[i], two->samples[i] - one->samples[i], 1e-6);

    const QtlLead *plain_one = qtl_recording_lead(plain, 0);
    g_assert_cmpfloat_with_epsilon(noise_steps(one, plain_one, (QtlSpan){0, 249}) / 0.018, 1.2,
                                   0.2);
    g_assert_cmpfloat(noise_steps(one, plain_one, (QtlSpan){170, 190}), >,
                      2 * noise_steps(one, plain_one, (QtlSpan){0, 60}));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/simulate/lag-on-ramps", test_lag_on_ramps);
    g_test_add_func("/simulate/own-course", test_own_course);
    g_test_add_func("/simulate/qt-noise-and-outliers", test_qt_noise_and_outliers);
    g_test_add_func("/simulate/waves-keep-to-their-marks", test_waves_keep_to_their_marks);
    g_test_add_func("/simulate/ecg", test_ecg);
    return g_test_run();
}
