/* The lead transforms, and their comparison by P_QTV. */
#include "beats/synthetic.h"
#include "core/beats/compare.h"
#include "support/support.h"

/* Leads that are the given multiples of one ECG lead. */
static QtlRecording *copies(const double *gains, size_t n_leads, size_t n_beats)
{
    const QtlHeart heart = qtl_heart_from_seed(1);
    g_autoptr(QtlBeats) beats = steady_beats(&heart, 75, n_beats);
    g_autoptr(QtlRecording) single = draw_lead(&heart, beats, 250, 0);
    const QtlLead *source = qtl_recording_lead(single, 0);
    QtlRecording *recording = qtl_recording_new("synthetic");
    for (size_t l = 0; l < n_leads; l++) {
        const char name[] = {(char)('A' + l), '\0'};
        QtlLead *lead = qtl_lead_new(name, "mV", 250, source->n_samples);
        lead->is_ecg = true;
        for (size_t i = 0; i < lead->n_samples; i++)
            lead->samples[i] = (float)gains[l] * source->samples[i];
        g_ptr_array_add(recording->leads, lead);
    }
    return recording;
}

static void test_dependent_leads(void)
{
    static const double gains[15] = {3, -4};
    g_autoptr(QtlRecording) recording = copies(gains, G_N_ELEMENTS(gains), 30);
    for (QtlTransform kind = 0; kind <= QTL_TRANSFORM_PCA; kind++) {
        g_autoptr(QtlDelineation) found = delineate_with(recording, QTL_DELINEATOR_WAVELET, kind);
        g_assert_cmpuint(found->transform->n_transformed, ==, 1);
        double weights[2];
        qtl_lead_transform_weights(found->transform, 0, 5, weights);
        g_assert_cmpfloat_with_epsilon(weights[0], 0.6, 1e-4);
        g_assert_cmpfloat_with_epsilon(weights[1], -0.8, 1e-4);
        g_assert_true(qtl_beat_has_usable_qt(qtl_beats_at(found->beats, 10)));
    }
}

/* The same noise is in both leads, so their difference has none. PCA goes for the noise. */
static void test_periodic_components_cancel_noise(void)
{
    static const double gains[] = {1, 0.5};
    g_autoptr(QtlRecording) recording = copies(gains, 2, 60);
    for (size_t l = 0; l < 2; l++)
        add_noise(qtl_recording_lead(recording, l), (QtlSpan){0, 99}, 0.05, 7);
    for (QtlTransform kind = 0; kind <= QTL_TRANSFORM_PCA; kind++) {
        g_autoptr(QtlDelineation) found = delineate_with(recording, QTL_DELINEATOR_WAVELET, kind);
        double weights[2];
        qtl_lead_transform_weights(found->transform, 0, 5, weights);
        if (kind >= QTL_TRANSFORM_PCA_ONCE)
            g_assert_cmpfloat_with_epsilon(weights[1] / weights[0], 0.55, 0.1);
        else
            g_assert_cmpfloat_with_epsilon(weights[1] / weights[0], -1, 0.01);
    }
}

/* The noise changes sides, so the weights must; TL1's T wave must not. */
static void test_relearning_keeps_sign_and_scale(void)
{
    static const double gains[] = {1, -2};
    g_autoptr(QtlRecording) recording = copies(gains, 2, 375);
    for (guint32 l = 0; l < 2; l++) {
        add_noise(qtl_recording_lead(recording, l), (QtlSpan){0, 300}, 0.003, l + 1);
        add_noise(qtl_recording_lead(recording, l), (QtlSpan){150.0 * l, 150.0 * (l + 1)}, 0.1,
                  l + 3);
    }
    g_autoptr(QtlDelineation) found =
        delineate_with(recording, QTL_DELINEATOR_WAVELET, QTL_TRANSFORM_GPICA3);
    double early[2], late[2];
    qtl_lead_transform_weights(found->transform, 0, 100, early);
    qtl_lead_transform_weights(found->transform, 0, 200, late);
    g_assert_cmpfloat(fabs(early[0] / early[1]), <, 0.1);
    g_assert_cmpfloat(fabs(late[1] / late[0]), <, 0.1);
    g_assert_cmpfloat_with_epsilon((late[0] - 2 * late[1]) / (early[0] - 2 * early[1]), 1, 0.1);

    g_autoptr(QtlLead) second = qtl_lead_transform_apply(found->transform, found->clean_leads, 1);
    qtl_lead_transform_weights(found->transform, 1, 200, late);
    g_assert_cmpstr(second->name, ==, "TL2");
    g_assert_cmpfloat_with_epsilon(second->samples[50000],
                                   late[0] * qtl_clean_lead(found->clean_leads, 0)->samples[50000] +
                                       late[1] *
                                           qtl_clean_lead(found->clean_leads, 1)->samples[50000],
                                   1e-5);
}

/* D has the least noise, but is not among the three clearest. */
static void test_best_lead(void)
{
    static const double gains[] = {3, 2, 1, 0.1}, noise_mv[] = {0.03, 0.025, 0.015, 0.005};
    g_autoptr(QtlRecording) recording = copies(gains, 4, 40);
    for (guint32 l = 0; l < 4; l++)
        add_noise(qtl_recording_lead(recording, l), (QtlSpan){0, 99}, noise_mv[l], l + 1);
    g_autoptr(QtlDelineation) found =
        delineate_with(recording, QTL_DELINEATOR_WAVELET, QTL_TRANSFORM_BEST_LEAD);
    g_assert_cmpstr(found->t_lead->name, ==, "C");
    g_assert_cmpstr(found->t_source, ==, "C (Best lead)");
}

static void test_qtv_power(void)
{
    const QtlHeart heart = qtl_heart_from_seed(1);
    g_autoptr(QtlBeats) beats = steady_beats(&heart, 120, 1600);
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        beat->single_beat_qt_s +=
            0.040 * sin(2 * G_PI * 0.005 * beat->time_s) +
            (beat->time_s < 400 ? 0.004 : 0.002) * sin(2 * G_PI * 0.1 * beat->time_s);
    }
    g_assert_cmpfloat_with_epsilon(qtl_qtv_power_ms2(beats, (QtlSpan){150, 350}), 8, 0.1);
    g_assert_cmpfloat_with_epsilon(qtl_qtv_power_ms2(beats, (QtlSpan){450, 650}), 2, 0.05);
    g_assert_true(isnan(qtl_qtv_power_ms2(beats, (QtlSpan){100, 102})));
    g_assert_true(isnan(qtl_qtv_power_ms2(beats, QTL_SPAN_NONE)));
}

static bool stop_half_way(double fraction, const char *step, void *data)
{
    return fraction < 0.5;
}

static void test_comparison(void)
{
    const QtlSimulation simulation = short_test(2, 120);
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&simulation, truth);
    const QtlSpan exercise = {60, 180}, recovery = {180, 240};
    for (QtlDelineator d = 0; d <= QTL_DELINEATOR_WAVELET; d++) {
        g_autoptr(QtlDelineation) found = delineate_with(recording, d, QTL_TRANSFORM_PICA);
        g_autoptr(QtlComparison) comparison =
            qtl_compare_transforms(found, exercise, recovery, NULL, NULL);
        g_assert_cmpfloat(comparison->variants[QTL_TRANSFORM_PICA].exercise_ms2, ==,
                          qtl_qtv_power_ms2(found->beats, exercise));
        for (size_t kind = 0; kind < QTL_N_TRANSFORMS; kind++) {
            const QtlTransformTrial *variant = &comparison->variants[kind];
            assert_sound_beats(variant->beats, recording);
            g_assert_cmpfloat(variant->measured_share, >, 0.95);
            g_assert_cmpfloat(variant->recovery_ms2, >, 0);
            g_assert_cmpfloat(score_beats(variant->beats, truth).qt.sd_ms, <,
                              d == QTL_DELINEATOR_TRACKED ? 3.5 : 15);
        }
        g_autoptr(GError) error = NULL;
        g_assert_null(qtl_compare_transforms(found, exercise, recovery,
                                             &(QtlProgress){stop_half_way, NULL}, &error));
        g_assert_error(error, QTL_ERROR, QTL_ERROR_CANCELLED);
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/transform/dependent-leads", test_dependent_leads);
    g_test_add_func("/transform/periodic-components-cancel-noise",
                    test_periodic_components_cancel_noise);
    g_test_add_func("/transform/relearning-keeps-sign-and-scale",
                    test_relearning_keeps_sign_and_scale);
    g_test_add_func("/transform/best-lead", test_best_lead);
    g_test_add_func("/transform/qtv-power", test_qtv_power);
    g_test_add_func("/transform/comparison", test_comparison);
    return g_test_run();
}
