/* Mishaps that the delineation mends: each leaves the marks as they were without it. */
#include "beats/reference.h"
#include "core/beats/tracked/astray.h"
#include "mishaps/mishaps.h"
#include "support/support.h"

#define WHOLE ((QtlSpan){0, INFINITY})
#define LEAD_V2 7
#define LEAD_V5 10

static const QtlMishap *find_mishap(const QtlDelineation *found, QtlMishapKind kind)
{
    for (size_t i = 0; i < found->mishaps->len; i++)
        if (qtl_mishaps_at(found->mishaps, i)->kind == kind)
            return qtl_mishaps_at(found->mishaps, i);
    return NULL;
}

static void assert_same_marks(const QtlDelineation *found, const QtlDelineation *plain,
                              double most_sd_ms)
{
    const Score score = score_beats(found->beats, plain->beats);
    g_assert_cmpuint(found->beats->len, ==, plain->beats->len);
    g_assert_cmpfloat(score.share, >, 0.98);
    g_assert_cmpfloat(score.qt.sd_ms, <, most_sd_ms);
}

/* The slower rates fold the harmonics down among the heart's own frequencies. */
static void test_mains(void)
{
    static const double cases_hz[][2] = {{500, 50},   {360, 59.7}, {250, 60.2},
                                         {250, 49.6}, {128, 50.3}, {100, 60.1}};
    const QtlHeart heart = qtl_heart_from_seed(1);
    const QtlSimulation simulation = short_test(1, 130);
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    for (guint32 c = 0; c < G_N_ELEMENTS(cases_hz); c++) {
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, cases_hz[c][0], 0.005);
        g_autoptr(QtlDelineation) plain = delineate(recording);
        g_assert_cmpuint(plain->mishaps->len, ==, 0);
        add_mains(qtl_recording_lead(recording, 0), WHOLE, cases_hz[c][1], 0.3, c);
        g_autoptr(QtlDelineation) found = delineate(recording);
        g_assert_cmpfloat_with_epsilon(find_mishap(found, QTL_MISHAP_MAINS)->size, cases_hz[c][1],
                                       0.05);
        assert_same_marks(found, plain, cases_hz[c][0] > 200 ? 0.5 : 1);
    }
}

static void test_pacing_spikes(void)
{
    static const double aheads_s[] = {0.22, 0.004};
    const QtlHeart heart = qtl_heart_from_seed(2);
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 61, 60);
    for (guint32 c = 0; c < 6; c++) {
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 250 << c / 2, 0.005);
        g_autoptr(QtlDelineation) plain = delineate(recording);
        add_pacing_spikes(qtl_recording_lead(recording, 0), truth, aheads_s[c % 2],
                          c % 3 == 0 ? -8 : 4);
        g_autoptr(QtlDelineation) found = delineate(recording);
        g_assert_cmpfloat(find_mishap(found, QTL_MISHAP_PACING)->size, ==, truth->len);
        assert_same_marks(found, plain, 0.5);
        g_assert_cmpfloat(fabs(score_beats(found->beats, plain->beats).qt.mean_ms), <, 2);
    }
}

static void add_bump(QtlLead *lead, double time_s, double sd_s, double height_mv)
{
    const size_t end = MIN(lead->n_samples, (size_t)((time_s + 4 * sd_s) * lead->rate_hz));
    for (size_t i = (size_t)fmax((time_s - 4 * sd_s) * lead->rate_hz, 0); i < end; i++)
        lead->samples[i] +=
            (float)(height_mv * exp(-0.5 * pow(((double)i / lead->rate_hz - time_s) / sd_s, 2)));
}

/* A wide, low QRS, with a sharper wave that comes before each, or keeps a rhythm of its own. */
static void test_waves_that_are_no_beats(void)
{
    const QtlHeart heart = qtl_heart_from_seed(1);
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 60, 40);
    for (int is_conducted = 0; is_conducted <= 1; is_conducted++) {
        g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 250, 0);
        QtlLead *lead = qtl_recording_lead(recording, 0);
        fill_span(lead, WHOLE, 0);
        add_noise(lead, WHOLE, 0.003, 1);
        for (size_t i = 0; i < truth->len; i++) {
            add_bump(lead, qtl_beats_at(truth, i)->time_s, 0.02, -0.5);
            if (is_conducted)
                add_bump(lead, qtl_beats_at(truth, i)->time_s - 0.28, 0.006, 0.3);
            else if (i % 2 == 0)
                add_bump(lead, qtl_beats_at(truth, i)->time_s + 0.35 + 0.15 * (double)(i % 3),
                         0.012, -0.2);
        }
        g_autoptr(QtlDelineation) found = delineate(recording);
        g_assert_cmpuint(found->beats->len, ==, truth->len);
    }
}

/* Each breath turns one lead's QRS over. */
static void test_a_restless_lead_makes_no_ectopy(void)
{
    QtlHeart heart = qtl_heart_from_seed(3);
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 75, 300);
    g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 250, 0.005);
    QtlLead *restless = qtl_lead_new("V3", "mV", 250, qtl_recording_lead(recording, 0)->n_samples);
    restless->is_ecg = true;
    fill_span(restless, WHOLE, 0);
    for (size_t i = 0; i < truth->len; i++) {
        heart.height_mv[LEAD_II][QTL_WAVE_R] = 0.6 * sin(1.3 * (double)i);
        heart.height_mv[LEAD_II][QTL_WAVE_S] = -0.5;
        qtl_heart_draw_beat(&heart, qtl_beats_at(truth, i), LEAD_II, 0, 250, restless->samples,
                            restless->n_samples);
    }
    add_noise(restless, WHOLE, 0.005, 2);
    g_ptr_array_add(recording->leads, restless);
    g_autoptr(QtlDelineation) found = delineate(recording);
    g_assert_cmpfloat(ectopic_percent(found->beats), <=, 1);
}

static void test_a_lead_lost_for_good(void)
{
    const QtlSimulation simulation = short_test(4, 130);
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) good = qtl_simulate_ecg(&simulation, truth);
    const guint64 others = 1 << LEAD_II | 1 << LEAD_V5;
    for (guint32 c = 0; c < 6; c++) {
        const QtlDelineator delineator = c == 5 ? QTL_DELINEATOR_WAVELET : QTL_DELINEATOR_TRACKED;
        const QtlTransform kind = c == 4 ? QTL_TRANSFORM_MULTILEAD : QTL_TRANSFORM_GPICA3_ONCE;
        g_autoptr(QtlRecording) without = copy_leads(good, others);
        g_autoptr(QtlDelineation) plain = delineate_with(without, delineator, kind);
        g_autoptr(QtlRecording) recording = copy_leads(good, others | 1 << LEAD_V2);
        const QtlSpan lost =
            c == 3 ? (QtlSpan){0, 110} : (QtlSpan){110, qtl_recording_span(good).to_s};
        if (c == 2)
            add_noise(qtl_recording_lead(recording, 1), lost, 1.5, c);
        else
            lose_electrode(qtl_recording_lead(recording, 1), lost, c == 1 ? 0.002 : 0.5, c);
        g_autoptr(QtlDelineation) found = delineate_with(recording, delineator, kind);
        const QtlMishap *mishap = find_mishap(found, QTL_MISHAP_BAD_LEAD);
        g_assert_cmpstr(mishap->lead_names, ==, "V2");
        g_assert_true(mishap->is_grave);
        g_assert_cmpfloat_with_epsilon(mishap->span.from_s, lost.from_s, 5);
        g_assert_cmpfloat_with_epsilon(mishap->span.to_s, lost.to_s, 5);
        g_assert_null(find_mishap(found, QTL_MISHAP_CHANGE));
        assert_same_marks(found, plain, delineator == QTL_DELINEATOR_TRACKED ? 1 : 2.5);
    }
}

/* With two leads that fail in turn, each finds the beats while the other is lost. */
static void test_leads_lost_in_turn(void)
{
    const QtlSimulation simulation = short_test(5, 130);
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) good = qtl_simulate_ecg(&simulation, truth);
    g_autoptr(QtlRecording) recording = copy_leads(good, 1 << LEAD_II | 1 << LEAD_V5);
    lose_electrode(qtl_recording_lead(recording, 0), (QtlSpan){20, 100}, 0.5, 1);
    lose_electrode(qtl_recording_lead(recording, 1), (QtlSpan){180, 205}, 0.5, 2);
    g_autoptr(QtlDelineation) found = delineate(recording);
    g_assert_cmpuint(found->beats->len, ==, truth->len);
    g_assert_cmpfloat(score_beats(found->beats, truth).qt.sd_ms, <, 3);
}

/* Returns the share of `span` that is withheld, having checked that nothing else is. */
static double withheld_share(const QtlBeats *truth, QtlSpan span, double added_s, QtlTrail there)
{
    g_autoptr(QtlBeats) beats = g_array_copy((QtlBeats *)truth);
    g_autofree QtlTrail *trail = g_new0(QtlTrail, beats->len);
    const size_t first = qtl_beats_first_from(beats, span.from_s),
                 end = qtl_beats_first_from(beats, span.to_s);
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        const bool is_there = i >= first && i < end;
        beat->qt_s += is_there ? added_s : 0;
        beat->confidence = fabsf(there.height) > 9 || !is_there ? 0.9F : 0.5F;
        trail[i] =
            (QtlTrail){there.is_break && (i == first || i == end), is_there ? there.height : -5};
    }
    qtl_withhold_astray_marks(beats, trail);
    double n_withheld = 0;
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        if (beat->status != QTL_BEAT_T_ASTRAY)
            continue;
        g_assert_true(isnan(beat->qt_s));
        g_assert_true(qtl_span_contains((QtlSpan){span.from_s - 7, span.to_s + 7}, beat->time_s));
        n_withheld += i >= first && i < end;
    }
    return n_withheld / (double)(end - first);
}

/* No lag, however short or long, makes right marks look astray. */
static void test_astray_marks(void)
{
    static const double lags_s[][2] = {{25, 50}, {8, 110}, {110, 10}};
    for (guint32 c = 0; c < G_N_ELEMENTS(lags_s); c++) {
        QtlSimulation simulation = qtl_simulation_default();
        simulation.seed = c;
        simulation.tau_exercise_s = lags_s[c][0];
        simulation.tau_recovery_s = lags_s[c][1];
        g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
        const double peak_s = qtl_simulation_peak_s(&simulation);
        const QtlSpan rest = {0, 200}, ramp = {400, 480}, recovery = {peak_s, peak_s + 150};
        g_assert_cmpfloat(withheld_share(truth, rest, 0.15, (QtlTrail){true, -3}), ==, 1);
        g_assert_cmpfloat(withheld_share(truth, ramp, -0.04, (QtlTrail){false, -3}), >, 0.9);
        g_assert_cmpfloat(withheld_share(truth, ramp, 0, (QtlTrail){true, 3}), ==, 1);
        g_assert_cmpfloat(withheld_share(truth, recovery, 0, (QtlTrail){true, -2}), ==, 0);
        g_assert_cmpfloat(withheld_share(truth, ramp, 0.04, (QtlTrail){true, 40}), ==, 0);
    }
}

static void test_astray_marks_on_straps(void)
{
    static const struct {
        const char *name;
        double time_s;
    } cases[] = {{"strap/CRO_S10_CRD2.mat", 250},
                 {"strap/MID_S8_CRD1.mat", 85},
                 {"strap/MID_S8_CRD1.mat", 310}};
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(QtlRecording) recording = read_with(cases[c].name, 250, NULL);
        if (recording == NULL)
            return;
        g_autoptr(QtlDelineation) found = delineate(recording);
        g_assert_cmpfloat(describe_course(found->beats, qtl_span_around(cases[c].time_s, 20)).share,
                          ==, 0);
    }
}

/* A second bump after the T wave, as clean as the first, leaves the choice of wave open. */
static void test_a_rival_wave_lowers_confidence(void)
{
    const QtlHeart heart = qtl_heart_from_seed(1);
    g_autoptr(QtlBeats) truth = steady_beats(&heart, 55, 40);
    g_autoptr(QtlRecording) recording = draw_lead(&heart, truth, 250, 0.003);
    g_autoptr(QtlDelineation) plain = delineate(recording);
    g_assert_cmpfloat(qtl_beats_at(plain->beats, 20)->confidence, >, 0.9);
    for (size_t i = 0; i < truth->len; i++)
        add_bump(qtl_recording_lead(recording, 0), qtl_beats_at(truth, i)->t_end_s + 0.07, 0.03,
                 0.15);
    g_autoptr(QtlDelineation) found = delineate(recording);
    g_assert_cmpint(qtl_beats_at(found->beats, 20)->status, ==, QTL_BEAT_OK);
    g_assert_cmpfloat(qtl_beats_at(found->beats, 20)->confidence, <, 0.6);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/mending/mains", test_mains);
    g_test_add_func("/mending/pacing-spikes", test_pacing_spikes);
    g_test_add_func("/mending/waves-that-are-no-beats", test_waves_that_are_no_beats);
    g_test_add_func("/mending/a-restless-lead", test_a_restless_lead_makes_no_ectopy);
    g_test_add_func("/mending/a-lead-lost-for-good", test_a_lead_lost_for_good);
    g_test_add_func("/mending/leads-lost-in-turn", test_leads_lost_in_turn);
    g_test_add_func("/mending/astray-marks", test_astray_marks);
    g_test_add_func("/mending/astray-marks-on-straps", test_astray_marks_on_straps);
    g_test_add_func("/mending/a-rival-wave", test_a_rival_wave_lowers_confidence);
    return g_test_run();
}
