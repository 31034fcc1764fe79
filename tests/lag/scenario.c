#include "lag/scenario.h"

#include "core/simulate/heart.h"

#include <gsl/gsl_randist.h>

#define N_DRIFT_TONES 48

Scenario scenario_random(guint32 seed, QtlModel model)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Scenario scenario = {.simulation = qtl_simulation_default()};
    QtlSimulation *simulation = &scenario.simulation;
    qtl_simulation_set_model(simulation, model);
    simulation->seed = seed;
    simulation->alpha *= g_rand_double_range(random, 1, 1.2);
    simulation->tau_exercise_s = g_rand_double_range(random, 15, 60);
    simulation->tau_recovery_s = g_rand_double_range(random, 15, 60);
    simulation->qt_noise_s = 0.003;
    simulation->outlier_fraction = 0.01;
    simulation->hrv_s = 0.040;

    const double rest_bpm = g_rand_double_range(random, 60, 82);
    const double peak_bpm = g_rand_double_range(random, 135, 175);
    const double late_bpm = rest_bpm + g_rand_double_range(random, 8, 20);
    const double rest_s = g_rand_double_range(random, 180, 300);
    const double exercise_s = g_rand_double_range(random, 480, 720);
    const double recovery_s = g_rand_double_range(random, 420, 540);
    const double settling_s = g_rand_double_range(random, 60, 100);
    const int half = SCENARIO_COURSE_POINTS / 2;
    for (int i = 0; i < half; i++) {
        const double rising = (double)i / (half - 1);
        const double since_peak_s = recovery_s * (i + 1) / half;
        scenario.course[i] =
            (QtlRatePoint){rest_s + rising * exercise_s, rest_bpm + rising * (peak_bpm - rest_bpm)};
        scenario.course[half + i] =
            (QtlRatePoint){rest_s + exercise_s + since_peak_s,
                           late_bpm + (peak_bpm - late_bpm) * exp(-since_peak_s / settling_s)};
    }
    simulation->n_course = SCENARIO_COURSE_POINTS;
    simulation->course_peak_s = rest_s + exercise_s;
    return scenario;
}

/* Tones of equal size spread evenly over the band, with an SD of 1 over the beats. */
static double *draw_drift(const QtlBeats *beats, gsl_rng *random)
{
    double *drift = g_new0(double, beats->len);
    for (int tone = 0; tone < N_DRIFT_TONES; tone++) {
        const double frequency_hz =
            0.001 + 0.009 * (tone + gsl_rng_uniform(random)) / N_DRIFT_TONES;
        const double phase = gsl_rng_uniform(random);
        for (size_t i = 0; i < beats->len; i++)
            drift[i] += sin(2 * G_PI * (frequency_hz * qtl_beats_at(beats, i)->time_s + phase));
    }
    Tally spread = {0};
    for (size_t i = 0; i < beats->len; i++)
        tally_add(&spread, drift[i]);
    for (size_t i = 0; i < beats->len; i++)
        drift[i] /= tally_sd(&spread);
    return drift;
}

void scenario_give_qt(const Scenario *scenario, QtlBeats *beats)
{
    const QtlSimulation *simulation = &scenario->simulation;
    const QtlCurve curve = {simulation->model, simulation->alpha, simulation->beta, 0};
    const QtlHeart heart = qtl_heart_from_seed(simulation->seed);
    const double peak_s = qtl_simulation_peak_s(simulation);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(random, simulation->seed + 1UL);
    g_autofree double *drift = draw_drift(beats, random);

    const double rest_rr_s =
        (qtl_beats_at(beats, 20)->time_s - qtl_beats_at(beats, 0)->time_s) / 20;
    const double peak_rr_s =
        isfinite(peak_s) ? qtl_beats_at(beats, qtl_beats_nearest(beats, peak_s))->rr_s : 0.35;
    double slow_qt_s = qtl_curve_qt_s(&curve, rest_rr_s);
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        const double rr_s = isfinite(beat->rr_s) ? beat->rr_s : rest_rr_s;
        const double steady_qt_s = qtl_curve_qt_s(&curve, rr_s);
        const bool is_rising = isfinite(peak_s) ? beat->time_s <= peak_s : steady_qt_s < slow_qt_s;
        const double effort = (1 / rr_s - 1 / rest_rr_s) / (1 / peak_rr_s - 1 / rest_rr_s);
        const double tau_s = scenario_lag_s(scenario, is_rising ? QTL_EXERCISE : QTL_RECOVERY) *
                             (1 + scenario->lag_swing * (1 - 2 * effort)) /
                             (1 - scenario->fast_share);
        slow_qt_s += (steady_qt_s - slow_qt_s) * (1 - exp(-rr_s / tau_s));
        double qt_s = slow_qt_s + scenario->fast_share * (steady_qt_s - slow_qt_s) +
                      scenario->drift_s * drift[i] +
                      gsl_ran_gaussian_ziggurat(random, simulation->qt_noise_s);
        if (gsl_rng_uniform(random) < simulation->outlier_fraction)
            qt_s += gsl_ran_flat(random, -0.08, 0.08);
        *beat = qtl_heart_beat(&heart, beat->time_s, beat->rr_s, qt_s);
    }
    gsl_rng_free(random);
}

QtlBeats *scenario_beats(const Scenario *scenario)
{
    QtlSimulation simulation = scenario->simulation;
    simulation.course = scenario->course;
    QtlBeats *beats = qtl_simulate_beats(&simulation);
    scenario_give_qt(scenario, beats);
    return beats;
}

void scenario_crop(QtlBeats *beats, QtlSpan span)
{
    g_array_set_size(beats, qtl_beats_first_from(beats, span.to_s));
    g_array_remove_range(beats, 0, qtl_beats_first_from(beats, span.from_s));
}

void scenario_spoil(QtlBeats *beats, QtlSpan span, QtlBeatStatus status, double added_qt_s)
{
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        if (qtl_span_contains(span, beat->time_s)) {
            beat->status = status;
            beat->qt_s += added_qt_s;
            beat->single_beat_qt_s += added_qt_s;
        }
    }
}

QtlResult scenario_analyse(QtlBeats *beats, const char *preset)
{
    QtlSettings settings = qtl_settings_default();
    if (preset != NULL)
        qtl_preset_apply(qtl_preset_find(preset), &settings);
    const QtlPlacement placement = qtl_placement_automatic();
    QtlResult result = {0};
    qtl_result_update(&result, beats, &settings, &placement);
    return result;
}

void tally_add(Tally *tally, double error)
{
    if (isnan(error)) {
        tally->n_withheld++;
        return;
    }
    tally->count++;
    tally->sum += error;
    tally->squares += error * error;
}

double tally_mean(const Tally *tally)
{
    return tally->sum / tally->count;
}

double tally_sd(const Tally *tally)
{
    return sqrt((tally->squares - tally->sum * tally_mean(tally)) / (tally->count - 1));
}

double tally_rms(const Tally *tally)
{
    return sqrt(tally->squares / tally->count);
}
