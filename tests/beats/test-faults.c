/* Damaged signals: each fault costs only the beats that it touches. Both delineators are tried. */
#include "beats/reference.h"
#include "core/beats/one-beat.h"
#include "support/support.h"

#define N_BEATS 240

static QtlDelineation *run(const QtlRecording *recording, const void *delineator)
{
    QtlDelineation *found =
        delineate_with(recording, GPOINTER_TO_UINT(delineator), QTL_TRANSFORM_GPICA3_ONCE);
    assert_sound_beats(found->beats, recording);
    return found;
}

/* Beats fall at 0.5 s, 1.5 s and so on, and their T waves end 0.368 s later. */
static QtlRecording *steady_recording(size_t n_beats)
{
    const QtlHeart heart = qtl_heart_from_seed(1);
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 60, n_beats);
    return draw_lead(&heart, truth, 250, 0.005);
}

static void assert_unharmed_outside(const QtlBeats *found, const QtlBeats *plain, QtlSpan harmed)
{
    for (size_t i = 0; i < plain->len; i++) {
        const QtlBeat *wanted = qtl_beats_at(plain, i);
        if (qtl_span_contains(harmed, wanted->time_s))
            continue;
        const QtlBeat *beat = qtl_beats_at(found, qtl_beats_nearest(found, wanted->time_s));
        g_assert_cmpfloat_with_epsilon(beat->time_s, wanted->time_s, 0.002);
        g_assert_cmpint(beat->status, ==, QTL_BEAT_OK);
        g_assert_cmpfloat_with_epsilon(beat->qt_s, wanted->qt_s, 0.003);
    }
}

static void test_cut_beats(const void *delineator)
{
    static const double cuts_s[] = {0, 0.02, 0.15, 0.28, 0.33, 0.368};
    for (size_t c = 0; c < G_N_ELEMENTS(cuts_s); c++) {
        g_autoptr(QtlRecording) recording = steady_recording(20);
        QtlLead *lead = qtl_recording_lead(recording, 0);
        lead->n_samples = (size_t)((19.5 + cuts_s[c]) * 250) - 124;
        memmove(lead->samples, lead->samples + 124, lead->n_samples * sizeof(float));
        g_autoptr(QtlDelineation) found = run(recording, delineator);
        size_t n_measured = 0;
        for (size_t i = 0; i < found->beats->len; i++)
            n_measured += isfinite(qtl_beats_at(found->beats, i)->qt_s) ? 1 : 0;
        g_assert_cmpuint(n_measured, ==, 18);
    }
}

static void test_missing_samples(const void *delineator)
{
    g_autoptr(QtlRecording) recording = steady_recording(N_BEATS);
    g_autoptr(QtlDelineation) plain = run(recording, delineator);
    QtlLead *lead = qtl_recording_lead(recording, 0);
    lead->samples[0] = lead->samples[5000] = lead->samples[lead->n_samples - 1] = NAN;
    lead->samples[7000] = INFINITY;
    fill_span(lead, (QtlSpan){100.75, 100.85}, NAN);
    g_autoptr(QtlDelineation) found = run(recording, delineator);
    assert_unharmed_outside(found->beats, plain->beats, (QtlSpan){100, 101});
    g_assert_cmpuint(found->beats->len, ==, N_BEATS);
    g_assert_cmpint(qtl_beats_at(found->beats, 100)->status, ==, QTL_BEAT_IN_GAP);
    g_assert_true(isnan(qtl_beats_at(found->beats, 101)->rr_s));
    g_assert_true(isnan(qtl_clean_lead(found->clean_leads, 0)->samples[25200]));
}

static void test_missing_samples_in_files(const void *delineator)
{
    static const char *const names[] = {"formats/wfdb/v102s", "formats/wfdb/mixedsignals"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(QtlRecording) recording = read_record(names[i]);
        if (recording == NULL)
            return;
        g_autoptr(QtlDelineation) found = run(recording, delineator);
        double covered_s = 0;
        for (size_t k = 0; k < found->beats->len; k++)
            covered_s += fmax(qtl_beats_at(found->beats, k)->rr_s, 0);
        g_assert_cmpfloat(covered_s, >, 0.8 * qtl_span_length_s(qtl_recording_span(recording)));
    }
}

static void test_constant_stretch(const void *delineator)
{
    static const double lengths_s[] = {3, 60};
    for (size_t k = 0; k < G_N_ELEMENTS(lengths_s); k++) {
        g_autoptr(QtlRecording) recording = steady_recording(N_BEATS);
        g_autoptr(QtlDelineation) plain = run(recording, delineator);
        const QtlSpan hole = {100.2, 100.2 + lengths_s[k]};
        fill_span(qtl_recording_lead(recording, 0), hole, 0.7F);
        g_autoptr(QtlDelineation) found = run(recording, delineator);
        assert_unharmed_outside(found->beats, plain->beats, hole);
        g_assert_cmpuint(found->beats->len, ==, N_BEATS - lengths_s[k]);
        g_assert_true(isnan(qtl_beats_at(found->beats, 100)->rr_s));
    }
}

static void test_burst_of_noise(const void *delineator)
{
    for (int from_s = 0; from_s <= 100; from_s += 100) {
        g_autoptr(QtlRecording) recording = steady_recording(N_BEATS);
        g_autoptr(QtlDelineation) plain = run(recording, delineator);
        const QtlSpan burst = {from_s, from_s + 5};
        add_noise(qtl_recording_lead(recording, 0), burst, 10, 2);
        g_autoptr(QtlDelineation) found = run(recording, delineator);
        assert_unharmed_outside(found->beats, plain->beats,
                                (QtlSpan){burst.from_s - 2, burst.to_s + 2});
        g_assert_cmpfloat(describe_course(found->beats, burst).share, ==, 0);
    }
}

static void test_flat_leads(const void *delineator)
{
    g_autoptr(QtlRecording) recording = steady_recording(20);
    g_autoptr(QtlDelineation) plain = run(recording, delineator);
    for (int k = 0; k < 2; k++) {
        QtlLead *dead = qtl_lead_new("V1", "mV", 250, qtl_recording_lead(recording, 0)->n_samples);
        dead->is_ecg = true;
        fill_span(dead, qtl_lead_span(dead), 1);
        if (k == 1)
            add_noise(dead, qtl_lead_span(dead), 0.002, 5);
        g_ptr_array_add(recording->leads, dead);
    }
    g_autoptr(QtlDelineation) found = run(recording, delineator);
    assert_unharmed_outside(found->beats, plain->beats, QTL_SPAN_NONE);

    for (size_t l = 0; l < 3; l++)
        fill_span(qtl_recording_lead(recording, l), (QtlSpan){0, 99}, 0);
    g_autoptr(QtlDelineation) none = run(recording, delineator);
    g_assert_cmpuint(none->beats->len, ==, 0);
    g_assert_nonnull(strstr(none->problem->message, "flat"));
}

static void test_noise_and_hum_give_no_beats(const void *delineator)
{
    for (guint32 seed = 1; seed <= 12; seed++) {
        g_autoptr(QtlRecording) recording = steady_recording(seed <= 2 ? N_BEATS : 10);
        QtlLead *lead = qtl_recording_lead(recording, 0);
        for (size_t i = 0; i < lead->n_samples; i++)
            lead->samples[i] =
                seed % 2 == 0 ? 0 : (float)sin(2 * G_PI * (4.0 * seed + 3) * (double)i / 250);
        add_noise(lead, qtl_lead_span(lead), 0.1, seed);
        g_autoptr(QtlDelineation) found = run(recording, delineator);
        g_assert_cmpuint(found->beats->len, ==, 0);
        g_assert_error(found->problem, QTL_ERROR, QTL_ERROR_NO_RESULT);
    }
}

static void damage(GRand *random, QtlLead *lead)
{
    static const float values[] = {NAN, 0, 1e11F, -INFINITY, 1e-30F};
    const double from_s = g_rand_double_range(random, -1, 15);
    const QtlSpan span = {from_s, from_s + pow(10, g_rand_double_range(random, -2.5, 1.2))};
    switch (g_rand_int_range(random, 0, 5)) {
    case 0:
        fill_span(lead, span, values[g_rand_int_range(random, 0, G_N_ELEMENTS(values))]);
        break;
    case 1:
        add_noise(lead, span, pow(10, g_rand_double_range(random, -2, 2)), g_rand_int(random));
        break;
    case 2:
        lead->n_samples = (size_t)g_rand_int_range(random, 0, (int)lead->n_samples + 1);
        break;
    case 3:
        lead->start_s = g_rand_double_range(random, 0, 3);
        break;
    default:
        lead->rate_hz *= g_rand_double_range(random, 0.4, 3);
    }
}

static void test_random_damage(const void *delineator)
{
    for (guint32 seed = 0; seed < 120; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        const QtlHeart heart = qtl_heart_from_seed(seed);
        g_autoptr(QtlBeats) truth =
            steady_beats(&heart, g_rand_double_range(random, 25, 240), 1 + seed % 30);
        g_autoptr(QtlRecording) recording = qtl_recording_new("synthetic");
        for (guint32 l = 0; l <= seed % 3; l++) {
            g_autoptr(QtlRecording) one = draw_lead(&heart, truth, 250, 0.01 * l);
            for (int k = g_rand_int_range(random, 0, 4); k > 0; k--)
                damage(random, qtl_recording_lead(one, 0));
            g_ptr_array_add(recording->leads, g_ptr_array_steal_index(one->leads, 0));
        }
        g_autoptr(QtlDelineation) found =
            delineate_with(recording, GPOINTER_TO_UINT(delineator), seed % QTL_N_TRANSFORMS);
        assert_sound_beats(found->beats, recording);
        g_assert_true(found->beats->len > 0 || found->problem != NULL);
        const double near_s = g_rand_double_range(random, 0, 10);
        g_assert_cmpfloat_with_epsilon(qtl_measure_beat(found, near_s).time_s, near_s, 0.3);
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc test;
    } tests[] = {
        {"cut-beats", test_cut_beats},
        {"missing-samples", test_missing_samples},
        {"missing-samples-in-files", test_missing_samples_in_files},
        {"constant-stretch", test_constant_stretch},
        {"burst-of-noise", test_burst_of_noise},
        {"flat-leads", test_flat_leads},
        {"noise-and-hum-give-no-beats", test_noise_and_hum_give_no_beats},
        {"random-damage", test_random_damage},
    };
    qtl_test_init(&argc, &argv);
    for (guint d = 0; d <= QTL_DELINEATOR_WAVELET; d++) {
        for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
            g_autofree char *path = g_strdup_printf(
                "/faults/%s/%s", qtl_setting_find("delineator")->choices[d].name, tests[i].name);
            g_test_add_data_func(path, GUINT_TO_POINTER(d), tests[i].test);
        }
    }
    return g_test_run();
}
