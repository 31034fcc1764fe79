#include "beats/synthetic.h"

#include <gsl/gsl_randist.h>

double usual_qt_s(double bpm)
{
    const QtlSimulation simulation = qtl_simulation_default();
    return simulation.beta + simulation.alpha * bpm / 60;
}

QtlBeats *steady_beats(const QtlHeart *heart, double bpm, size_t n_beats)
{
    QtlBeats *beats = qtl_beats_new();
    for (size_t i = 0; i < n_beats; i++) {
        const QtlBeat beat =
            qtl_heart_beat(heart, 0.5 + (double)i * 60 / bpm, 60 / bpm, usual_qt_s(bpm));
        g_array_append_val(beats, beat);
    }
    return beats;
}

QtlRecording *draw_lead(const QtlHeart *heart, const QtlBeats *beats, double rate_hz,
                        double noise_mv)
{
    const size_t n = (size_t)((qtl_beats_at(beats, beats->len - 1)->time_s + 0.7) * rate_hz);
    QtlLead *lead = qtl_lead_new("II", "mV", rate_hz, n);
    lead->is_ecg = true;
    fill_span(lead, qtl_lead_span(lead), 0);
    for (size_t i = 0; i < beats->len; i++)
        qtl_heart_draw_beat(heart, qtl_beats_at(beats, i), LEAD_II, 0, rate_hz, lead->samples, n);
    add_noise(lead, qtl_lead_span(lead), noise_mv, 1);
    QtlRecording *recording = qtl_recording_new("synthetic");
    g_ptr_array_add(recording->leads, lead);
    return recording;
}

QtlSimulation short_test(guint32 seed, double peak_bpm)
{
    QtlSimulation simulation = qtl_simulation_default();
    simulation.seed = seed;
    simulation.peak_bpm = peak_bpm;
    simulation.rate_hz = 250;
    simulation.rest_s = 60;
    simulation.exercise_s = 120;
    simulation.recovery_s = 60;
    simulation.late_s = 10;
    return simulation;
}

static bool is_within(const QtlLead *lead, size_t sample, QtlSpan span)
{
    return qtl_span_contains(span, lead->start_s + (double)sample / lead->rate_hz);
}

void add_noise(QtlLead *lead, QtlSpan span, double rms, guint32 seed)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(random, seed);
    for (size_t i = 0; i < lead->n_samples; i++)
        if (is_within(lead, i, span))
            lead->samples[i] += (float)gsl_ran_gaussian_ziggurat(random, rms);
    gsl_rng_free(random);
}

void fill_span(QtlLead *lead, QtlSpan span, float value)
{
    for (size_t i = 0; i < lead->n_samples; i++)
        if (is_within(lead, i, span))
            lead->samples[i] = value;
}

QtlDelineation *delineate_with(const QtlRecording *recording, QtlDelineator delineator,
                               QtlTransform transform)
{
    QtlSettings settings = qtl_settings_default();
    settings.delineator = delineator;
    settings.transform = transform;
    return qtl_delineate(recording, &settings, 0, NULL, NULL);
}

QtlDelineation *delineate(const QtlRecording *recording)
{
    const QtlSettings settings = qtl_settings_default();
    return delineate_with(recording, settings.delineator, settings.transform);
}

Errors summarise(const double *errors_s, size_t n)
{
    Errors errors = {0};
    double sum_ms = 0, squares = 0;
    for (size_t i = 0; i < n; i++) {
        if (isnan(errors_s[i]))
            continue;
        errors.n++;
        sum_ms += 1000 * errors_s[i];
        squares += pow(1000 * errors_s[i], 2);
    }
    errors.mean_ms = sum_ms / (double)errors.n;
    errors.sd_ms = errors.n > 1
                       ? sqrt(fmax(squares - sum_ms * errors.mean_ms, 0) / (double)(errors.n - 1))
                       : NAN;
    return errors;
}

Score score_beats(const QtlBeats *found, const QtlBeats *truth)
{
    g_autofree double *qt_s = g_new0(double, 4 * (size_t)truth->len);
    double *single_s = qt_s + truth->len, *onset_s = single_s + truth->len,
           *end_s = onset_s + truth->len;
    size_t n = 0;
    for (size_t i = 0; found->len > 0 && i < truth->len; i++) {
        const QtlBeat *wanted = qtl_beats_at(truth, i);
        const QtlBeat *beat = qtl_beats_at(found, qtl_beats_nearest(found, wanted->time_s));
        if (fabs(beat->time_s - wanted->time_s) > 0.150 || !qtl_beat_has_usable_qt(beat))
            continue;
        qt_s[n] = beat->qt_s - wanted->qt_s;
        single_s[n] = beat->single_beat_qt_s - wanted->qt_s;
        onset_s[n] = beat->qrs_onset_s - wanted->qrs_onset_s;
        end_s[n++] = beat->t_end_s - wanted->t_end_s;
    }
    return (Score){(double)n / truth->len, summarise(qt_s, n), summarise(single_s, n),
                   summarise(onset_s, n), summarise(end_s, n)};
}

void assert_sound_beats(const QtlBeats *beats, const QtlRecording *recording)
{
    const QtlSpan span = qtl_recording_span(recording);
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        const double next_s = i + 1 < beats->len ? beat[1].time_s : span.to_s;
        g_assert_true(beat->time_s >= span.from_s && beat->time_s < next_s);
        g_assert_false(beat->qrs_onset_s < span.from_s || beat->qrs_onset_s >= beat->time_s);
        g_assert_false(beat->t_peak_s <= beat->time_s || beat->t_peak_s >= beat->t_end_s);
        g_assert_false(beat->t_end_s <= beat->time_s || beat->t_end_s >= next_s);
        g_assert_true(beat->confidence >= 0 && beat->confidence <= 1);
        if (beat->status == QTL_BEAT_OK)
            g_assert_cmpfloat_with_epsilon(beat->qt_s, beat->t_end_s - beat->qrs_onset_s, 1e-9);
        else if (beat->status != QTL_BEAT_ECTOPIC && beat->status != QTL_BEAT_NEAR_ECTOPIC)
            g_assert_true(isnan(beat->qt_s) && isnan(beat->single_beat_qt_s) &&
                          isnan(beat->t_end_s));
    }
}
