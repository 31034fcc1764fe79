/* Wave shapes on which users of other delineators have reported wrong marks. One lead is used,
 * which is the hardest case. */
#include "beats/reference.h"
#include "io/read/read.h"
#include "support/support.h"

#define N_BEATS 40
#define NOISE_MV 0.005

/* Lead II with round figures, and a T wave of one part. */
static QtlHeart plain_heart(void)
{
    return (QtlHeart){
        .height_mv[LEAD_II] = {[QTL_WAVE_P] = 0.1,
                               [QTL_WAVE_Q] = -0.1,
                               [QTL_WAVE_R] = 1.2,
                               [QTL_WAVE_S] = -0.3,
                               [QTL_WAVE_T_LATE] = 0.4},
        .pr_s = 0.160,
        .qrs_s = 0.090,
        .t_fall_fraction = 0.22,
    };
}

static Score score_heart(const QtlHeart *heart, double bpm, QtlDelineator delineator)
{
    g_autoptr(QtlBeats) truth = steady_beats(heart, bpm, N_BEATS);
    g_autoptr(QtlRecording) recording = draw_lead(heart, truth, 500, NOISE_MV);
    g_autoptr(QtlDelineation) found =
        delineate_with(recording, delineator, QTL_TRANSFORM_GPICA3_ONCE);
    g_assert_cmpuint(found->beats->len, ==, N_BEATS);
    assert_sound_beats(found->beats, recording);
    return score_beats(found->beats, truth);
}

static Score score_tracked(const QtlHeart *heart, double bpm)
{
    const Score score = score_heart(heart, bpm, QTL_DELINEATOR_TRACKED);
    g_assert_cmpfloat(score.share, ==, 1);
    return score;
}

static void test_error_does_not_grow_with_rate(void)
{
    const QtlHeart heart = plain_heart();
    for (int bpm = 60; bpm <= 190; bpm += 10) {
        const Score score = score_tracked(&heart, bpm);
        g_assert_cmpfloat_with_epsilon(score.t_end.mean_ms, 0, 10);
        g_assert_cmpfloat(score.t_end.sd_ms, <, 2);
    }
}

/* As P moves up the T wave's downslope, QT is about right, or withheld, or given with doubt. */
static void test_p_on_t(void)
{
    QtlHeart heart = plain_heart();
    heart.height_mv[LEAD_II][QTL_WAVE_P] = 0.15;
    size_t n_trusted = 0;
    for (int pr_ms = 120; pr_ms <= 220; pr_ms += 10) {
        heart.pr_s = pr_ms / 1000.0;
        g_autoptr(QtlBeats) truth = steady_beats(&heart, 170, N_BEATS);
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 500, NOISE_MV);
        g_autoptr(QtlDelineation) found = delineate(recording);
        assert_sound_beats(found->beats, recording);
        if (qtl_beats_at(found->beats, N_BEATS / 2)->confidence < 0.5)
            continue;
        n_trusted++;
        g_assert_cmpfloat_with_epsilon(score_beats(found->beats, truth).t_end.mean_ms, 0, 20);
    }
    g_assert_cmpuint(n_trusted, >=, 2);
}

static void test_qrs_onset(void)
{
    QtlHeart hearts[] = {plain_heart(), plain_heart(), plain_heart(), plain_heart()};
    hearts[0].pr_s = 0.110;
    hearts[1].height_mv[LEAD_II][QTL_WAVE_Q] = -0.6;
    hearts[2].qrs_s = 0.150;
    hearts[3].height_mv[LEAD_II][QTL_WAVE_Q] = -0.05;
    for (size_t i = 0; i < G_N_ELEMENTS(hearts); i++)
        g_assert_cmpfloat_with_epsilon(score_tracked(&hearts[i], 70).qrs_onset.mean_ms, 0, 10);
}

static void test_inverted_and_biphasic_t(void)
{
    static const double early_late_mv[][2] = {{0, -0.4}, {0.4, -0.3}, {-0.4, 0.3}};
    QtlHeart heart = plain_heart();
    const double upright_ms = score_tracked(&heart, 70).t_end.mean_ms;
    for (size_t i = 0; i < G_N_ELEMENTS(early_late_mv); i++) {
        heart.height_mv[LEAD_II][QTL_WAVE_T_EARLY] = early_late_mv[i][0];
        heart.height_mv[LEAD_II][QTL_WAVE_T_LATE] = early_late_mv[i][1];
        g_assert_cmpfloat_with_epsilon(score_tracked(&heart, 70).t_end.mean_ms, upright_ms,
                                       i == 0 ? 1 : 6);
    }
}

static void assert_same_intervals(const QtlRecording *one, const QtlRecording *other,
                                  guint64 leads_off, double within_s)
{
    QtlSettings settings = qtl_settings_default();
    for (settings.delineator = 0; settings.delineator <= QTL_DELINEATOR_WAVELET;
         settings.delineator++) {
        g_autoptr(QtlDelineation) a = qtl_delineate(one, &settings, leads_off, NULL, NULL);
        g_autoptr(QtlDelineation) b = qtl_delineate(other, &settings, leads_off, NULL, NULL);
        g_assert_cmpuint(a->beats->len, >, 5);
        g_assert_cmpuint(a->beats->len, ==, b->beats->len);
        for (size_t i = 1; i + 1 < a->beats->len; i++) {
            g_assert_cmpfloat_with_epsilon(qtl_beats_at(a->beats, i)->rr_s,
                                           qtl_beats_at(b->beats, i)->rr_s, within_s);
            g_assert_cmpfloat_with_epsilon(qtl_beats_at(a->beats, i)->qt_s,
                                           qtl_beats_at(b->beats, i)->qt_s, within_s);
        }
    }
}

static void test_polarity_and_units(void)
{
    static const float gains[] = {-1, 1e-3F, 1e3F, 204.8F, 1e-6F, 1e6F},
                       offsets[] = {0, 0, 0, 2048, 0, 8e6F};
    const QtlHeart heart = plain_heart();
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 70, 20);
    g_autoptr(QtlRecording) plain = draw_lead(&heart, truth, 360, NOISE_MV);
    for (size_t k = 0; k < G_N_ELEMENTS(gains); k++) {
        g_autoptr(QtlRecording) scaled = draw_lead(&heart, truth, 360, NOISE_MV);
        QtlLead *lead = qtl_recording_lead(scaled, 0);
        for (size_t i = 0; i < lead->n_samples; i++)
            lead->samples[i] = gains[k] * lead->samples[i] + offsets[k];
        assert_same_intervals(plain, scaled, 0, 1e-4);
    }
}

static void test_inverted_file(void)
{
    g_autofree char *upright_path = qtl_test_data("formats/constructed/ptb_edfplus.edf");
    g_autofree char *inverted_path = qtl_test_data("formats/constructed/edf_inverted_range.edf");
    if (upright_path == NULL || inverted_path == NULL)
        return;
    g_autoptr(QtlRecording) upright = qtl_read_recording(upright_path, NULL, NULL, NULL);
    g_autoptr(QtlRecording) inverted = qtl_read_recording(inverted_path, NULL, NULL, NULL);
    assert_same_intervals(upright, inverted, ~(guint64)1, 1e-4);
}

static void test_tall_t(void)
{
    QtlHeart heart = plain_heart();
    heart.height_mv[LEAD_II][QTL_WAVE_T_LATE] = 1.3 * heart.height_mv[LEAD_II][QTL_WAVE_R];
    for (int bpm = 55; bpm <= 150; bpm += 19)
        g_assert_cmpfloat_with_epsilon(score_tracked(&heart, bpm).t_end.mean_ms, 0, 10);
}

static void test_no_t_wave(void)
{
    QtlHeart heart = plain_heart();
    heart.height_mv[LEAD_II][QTL_WAVE_P] = heart.height_mv[LEAD_II][QTL_WAVE_T_LATE] = 0;
    for (size_t n_beats = 10; n_beats <= 250; n_beats *= 5) {
        g_autoptr(QtlBeats) truth = steady_beats(&heart, 70, n_beats);
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 500, 0.020);
        g_autoptr(QtlDelineation) found = delineate(recording);
        g_assert_cmpuint(found->beats->len, ==, n_beats);
        g_assert_error(found->problem, QTL_ERROR, QTL_ERROR_NO_RESULT);
        for (size_t i = 0; i < n_beats; i++)
            g_assert_cmpint(qtl_beats_at(found->beats, i)->status, ==, QTL_BEAT_T_FLAT);
    }
}

/* The trace that is handed over for display is the measured one, and no filter has shifted it. */
static void test_lopsided_t(void)
{
    QtlHeart heart = plain_heart();
    heart.t_fall_fraction = 0.12;
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 60, 20);
    g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 500, 0);
    g_autoptr(QtlDelineation) found = delineate(recording);
    g_assert_cmpstr(found->t_source, ==, "II");
    const QtlBeat *beat = qtl_beats_at(truth, 10);
    for (size_t i = (size_t)((beat->time_s + 0.12) * 250);
         i < (size_t)((beat->t_end_s + 0.1) * 250); i++)
        g_assert_cmpfloat_with_epsilon(found->t_lead->samples[i],
                                       qtl_recording_lead(recording, 0)->samples[2 * i], 0.005);
    g_assert_cmpfloat_with_epsilon(score_beats(found->beats, truth).t_end.mean_ms, 0, 10);
}

static void test_wavelet_delineator(void)
{
    QtlHeart heart = plain_heart();
    for (int sign = -1; sign <= 1; sign += 2) {
        heart.height_mv[LEAD_II][QTL_WAVE_T_LATE] = 0.4 * sign;
        const Score score = score_heart(&heart, 70, QTL_DELINEATOR_WAVELET);
        g_assert_cmpfloat(score.share, ==, 1);
        g_assert_cmpfloat_with_epsilon(score.qrs_onset.mean_ms, 0, 10);
        g_assert_cmpfloat_with_epsilon(score.t_end.mean_ms, 0, 10);
        /* Whole samples would give 1.2 ms. */
        g_assert_cmpfloat(score.t_end.sd_ms, <, 1);
    }
}

/* The published window would end at 0.6 RR, here 38 ms before the T wave does. */
static void test_wavelet_does_not_clip(void)
{
    QtlHeart heart = plain_heart();
    heart.height_mv[LEAD_II][QTL_WAVE_P] = 0;
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 150, N_BEATS);
    for (int is_reachable = 0; is_reachable <= 1; is_reachable++) {
        for (size_t i = 0; i < N_BEATS; i++)
            *qtl_beats_at(truth, i) = qtl_heart_beat(&heart, qtl_beats_at(truth, i)->time_s, 0.4,
                                                     is_reachable ? 0.318 : 0.385);
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 500, NOISE_MV);
        g_autoptr(QtlDelineation) found =
            delineate_with(recording, QTL_DELINEATOR_WAVELET, QTL_TRANSFORM_PCA);
        const QtlBeat *beat = qtl_beats_at(found->beats, 10);
        g_assert_cmpint(beat->status, ==, is_reachable ? QTL_BEAT_OK : QTL_BEAT_T_CLIPPED);
        if (is_reachable)
            g_assert_cmpfloat_with_epsilon(beat->t_end_s, qtl_beats_at(truth, 10)->t_end_s, 0.010);
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/waves/error-does-not-grow-with-rate", test_error_does_not_grow_with_rate);
    g_test_add_func("/waves/p-on-t", test_p_on_t);
    g_test_add_func("/waves/qrs-onset", test_qrs_onset);
    g_test_add_func("/waves/inverted-and-biphasic-t", test_inverted_and_biphasic_t);
    g_test_add_func("/waves/polarity-and-units", test_polarity_and_units);
    g_test_add_func("/waves/inverted-file", test_inverted_file);
    g_test_add_func("/waves/tall-t", test_tall_t);
    g_test_add_func("/waves/no-t-wave", test_no_t_wave);
    g_test_add_func("/waves/lopsided-t", test_lopsided_t);
    g_test_add_func("/waves/wavelet-delineator", test_wavelet_delineator);
    g_test_add_func("/waves/wavelet-does-not-clip", test_wavelet_does_not_clip);
    return g_test_run();
}
