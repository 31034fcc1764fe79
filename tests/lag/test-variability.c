#include "core/lag/series.h"
#include "core/variability/cohen.h"
#include "lag/waves.h"
#include "support/support.h"

#define LENGTH 512
#define N_FREQUENCIES QTL_COHEN_N_FREQUENCIES

/* Of a peak at `values[0]`, looking one way in steps of `stride`. */
static double half_width(const float complex *values, size_t stride)
{
    const double half = crealf(values[0]) / 2;
    size_t i = 0;
    while (crealf(values[(i + 1) * stride]) > half)
        i++;
    return (double)i + (crealf(values[i * stride]) - half) /
                           crealf(values[i * stride] - values[(i + 1) * stride]);
}

static void test_resolution_and_scale(void)
{
    QtlCohen *cohen = qtl_cohen_new(LENGTH);
    double samples[4 * LENGTH];
    double complex signal[LENGTH];
    g_autofree float complex *spectrum = g_new(float complex, LENGTH *N_FREQUENCIES);
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++)
        samples[i] = 400 + 3 * sin(2 * G_PI * 0.125 * (double)i / 4);
    qtl_cohen_analytic(cohen, samples, 0.03, INFINITY, signal);
    qtl_cohen_spectrum(cohen, signal, signal, LENGTH, spectrum);
    double power = 0;
    for (size_t k = 0; k < N_FREQUENCIES; k++)
        power += crealf(spectrum[k]) * QTL_VARIABILITY_STEP_HZ;
    g_assert_cmpfloat_with_epsilon(power, 4.5, 1e-3);
    g_assert_cmpfloat_with_epsilon(2 * half_width(spectrum + 16, 1) * QTL_VARIABILITY_STEP_HZ,
                                   0.039, 0.002);

    for (size_t i = 0; i < LENGTH; i++)
        signal[i] = i == 100;
    qtl_cohen_spectrum(cohen, signal, signal, LENGTH, spectrum);
    g_assert_cmpfloat_with_epsilon(2 * half_width(spectrum + 100 * N_FREQUENCIES, N_FREQUENCIES),
                                   11.7, 0.6);
    qtl_cohen_free(cohen);
}

static void test_known_shares(void)
{
    static const double shares[] = {0.1, 0.5, 0.9};
    for (guint32 i = 0; i < G_N_ELEMENTS(shares); i++) {
        const Waves waves = waves_default(50 + i, shares[i]);
        g_auto(QtlResult) result = waves_analyse(&waves);
        const double *medians = result.variability->medians;
        g_assert_cmpfloat_with_epsilon(medians[QTL_POWER_FRACTION], shares[i], 0.15);
        g_assert_cmpfloat_with_epsilon(medians[QTL_POWER_LF] / waves_variance_ms2(result.beats), 1,
                                       0.2);
        g_assert_cmpfloat(medians[QTL_POWER_FLOOR], <, 0.02 * waves.lf_ms2);
        for (size_t cell = 0; cell < result.variability->n_times * N_FREQUENCIES; cell++) {
            float *const *maps = result.variability->maps;
            g_assert_true(maps[QTL_MAP_COHERENCE][cell] >= 0 && maps[QTL_MAP_COHERENCE][cell] <= 1);
            g_assert_true(maps[QTL_MAP_UNRELATED][cell] <= maps[QTL_MAP_QT][cell]);
        }
    }
}

static void test_one_narrow_band(void)
{
    Tally fractions = {0};
    for (guint32 seed = 60; seed < 64; seed++) {
        Waves waves = waves_default(seed, 0.9);
        waves.rr_band_hz[0] = waves.unrelated_band_hz[0] = 0.08;
        waves.rr_band_hz[1] = waves.unrelated_band_hz[1] = 0.12;
        g_auto(QtlResult) result = waves_analyse(&waves);
        tally_add(&fractions, result.variability->medians[QTL_POWER_FRACTION]);
    }
    g_assert_cmpfloat_with_epsilon(tally_mean(&fractions), 0.9, 0.15);
}

static void test_steady_tones(void)
{
    Waves waves = waves_default(1, 0);
    waves.duration_s = 600;
    waves.lf_ms2 = 0;
    g_autoptr(QtlBeats) beats = waves_beats(&waves);
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        beat->rr_s = 0.8 + 0.03 * sin(2 * G_PI * 0.1 * beat->time_s);
        beat->qt_s +=
            0.003 * (sin(2 * G_PI * 0.1 * beat->time_s) + sin(2 * G_PI * 0.06 * beat->time_s));
    }
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    qtl_result_add_variability(&result);
    g_assert_cmpfloat_with_epsilon(result.variability->medians[QTL_POWER_LF], 9, 0.4);
    g_assert_cmpfloat_with_epsilon(result.variability->medians[QTL_POWER_FRACTION], 0.5, 0.15);
}

static double median_fraction(const QtlVariability *variability, QtlSpan span)
{
    return qtl_samples_median(variability->powers[QTL_POWER_FRACTION],
                              qtl_variability_range(variability, span));
}

static void test_step_is_followed(void)
{
    Tally before = {0};
    Tally after = {0};
    for (guint32 seed = 0; seed < 8; seed++) {
        Waves waves = waves_default(seed, 0.1);
        waves.later_share = 0.9;
        waves.duration_s = 400;
        g_auto(QtlResult) result = waves_analyse(&waves);
        tally_add(&before, median_fraction(result.variability, (QtlSpan){150, 170}));
        tally_add(&after, median_fraction(result.variability, (QtlSpan){210, 230}));
    }
    g_assert_cmpfloat(tally_mean(&before), <, 0.35);
    g_assert_cmpfloat(tally_mean(&after), >, 0.7);
}

static void test_noise_floor(void)
{
    Waves waves = waves_default(2, 0);
    waves.lf_ms2 = 0;
    waves.noise_s = 0.004;
    g_auto(QtlResult) result = waves_analyse(&waves);
    const double expected_ms2 = 2 * 16 * waves.rr_s * (QTL_LF_HIGH_HZ - QTL_LF_LOW_HZ);
    g_assert_cmpfloat_with_epsilon(result.variability->medians[QTL_POWER_FLOOR] / expected_ms2, 1,
                                   0.2);
    g_assert_cmpfloat_with_epsilon(result.variability->medians[QTL_POWER_UNRELATED] / expected_ms2,
                                   1, 0.2);
}

static bool is_valid_at(const QtlVariability *variability, double time_s)
{
    return variability->is_valid[qtl_variability_range(variability, (QtlSpan){time_s, 1e9}).first];
}

static void test_segment_rules(void)
{
    Waves waves = waves_default(3, 0.5);
    waves.duration_s = 600;
    g_autoptr(QtlBeats) beats = waves_beats(&waves);
    for (size_t i = 0; i < beats->len; i++) {
        qtl_beats_at(beats, i)->single_beat_qt_s = qtl_beats_at(beats, i)->qt_s;
        qtl_beats_at(beats, i)->qt_s = 0.36;
    }
    scenario_spoil(beats, (QtlSpan){100, 103.5}, QTL_BEAT_NOISY, 0);
    qtl_beats_at(beats, qtl_beats_nearest(beats, 200))->single_beat_qt_s += 0.08;
    for (int i = 0; i < 2; i++) {
        qtl_beats_at(beats, qtl_beats_nearest(beats, 297 + 6 * i))->single_beat_qt_s += 0.08;
        qtl_beats_at(beats, qtl_beats_nearest(beats, 397 + 6 * i))->status = QTL_BEAT_ECTOPIC;
    }
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    qtl_result_add_variability(&result);
    const QtlVariability *variability = result.variability;
    g_assert_true(is_valid_at(variability, 80) && is_valid_at(variability, 200));
    g_assert_false(is_valid_at(variability, 100) || is_valid_at(variability, 300) ||
                   is_valid_at(variability, 400));
    g_assert_cmpfloat_with_epsilon(variability->medians[QTL_POWER_LF] / waves.lf_ms2, 1, 0.25);
    g_assert_cmpfloat(variability->powers[QTL_POWER_LF][199], <, 3 * waves.lf_ms2);
}

static void test_stages(void)
{
    Scenario scenario = scenario_random(8, QTL_MODEL_HYPERBOLIC);
    const QtlRatePoint course[] = {{200, 70}, {700, 120}, {900, 75}, {1100, 75}};
    memcpy(scenario.course, course, sizeof course);
    scenario.simulation.n_course = G_N_ELEMENTS(course);
    scenario.simulation.outlier_fraction = 0;
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_auto(QtlResult) result = scenario_analyse(beats, NULL);
    qtl_result_add_variability(&result);
    const QtlEffortStage *stages = result.stages.stages;
    g_assert_cmpint(stages[QTL_EFFORT_E25].state, ==, QTL_EFFORT_NEEDS_AGE);

    QtlSettings settings = result.settings;
    settings.age_years = 50; /* 179 bpm at most, so each stage is about 27 bpm wide */
    qtl_result_update(&result, beats, &settings, &result.placement);
    const double expected_bpm[QTL_N_EFFORTS] = {97, 118, NAN, NAN, 116, 97};
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++) {
        const bool is_reached = isfinite(expected_bpm[effort]);
        g_assert_cmpint(stages[effort].state, ==,
                        is_reached ? QTL_EFFORT_MEASURED : QTL_EFFORT_NOT_REACHED);
        g_assert_cmpint(isfinite(stages[effort].medians[QTL_POWER_LF]) != 0, ==, is_reached);
        if (is_reached) {
            g_assert_cmpfloat_with_epsilon(stages[effort].heart_rate_bpm, expected_bpm[effort], 3);
            g_assert_cmpint(stages[effort].segment.from_s > 690, ==, effort >= QTL_EFFORT_R75);
        }
    }
    QtlPlacement placement = result.placement;
    placement.segments[QTL_EFFORT_E25] = (QtlSpan){100, 120};
    qtl_result_update(&result, beats, &settings, &placement);
    g_assert_cmpfloat_with_epsilon(stages[QTL_EFFORT_E25].heart_rate_bpm, 70, 2);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/variability/resolution-and-scale", test_resolution_and_scale);
    g_test_add_func("/variability/known-shares", test_known_shares);
    g_test_add_func("/variability/one-narrow-band", test_one_narrow_band);
    g_test_add_func("/variability/steady-tones", test_steady_tones);
    g_test_add_func("/variability/step", test_step_is_followed);
    g_test_add_func("/variability/noise-floor", test_noise_floor);
    g_test_add_func("/variability/segment-rules", test_segment_rules);
    g_test_add_func("/variability/stages", test_stages);
    return g_test_run();
}
