#include "mishaps/mishaps.h"

#include "core/dsp/samples.h"

#include <string.h>

const char *const signal_codes[] = {
    "mains",      "pacing",      "bad-lead",        "signal-change",         "leads-disagree",
    "beats-lost", "qt-withheld", "frequent-ectopy", "implausible-intervals", NULL};

static QtlRange samples_in(const QtlLead *lead, QtlSpan span)
{
    span.to_s = fmin(span.to_s, qtl_lead_span(lead).to_s);
    return qtl_range_on_grid(lead->start_s, lead->rate_hz, lead->n_samples, span);
}

static size_t sample_at(const QtlLead *lead, double time_s)
{
    return samples_in(lead, (QtlSpan){time_s, INFINITY}).first;
}

QtlRecording *copy_leads(const QtlRecording *recording, guint64 leads)
{
    QtlRecording *copy = qtl_recording_new(recording->format);
    for (size_t l = 0; l < recording->leads->len; l++) {
        const QtlLead *lead = qtl_recording_lead(recording, l);
        if ((leads >> l & 1) == 0)
            continue;
        QtlLead *twin = qtl_lead_new(lead->name, lead->unit, lead->rate_hz, lead->n_samples);
        twin->is_ecg = true;
        memcpy(twin->samples, lead->samples, lead->n_samples * sizeof *lead->samples);
        g_ptr_array_add(copy->leads, twin);
    }
    return copy;
}

void add_mains(QtlLead *lead, QtlSpan span, double frequency_hz, double amplitude_mv, guint32 seed)
{
    static const double shares[] = {1, 0.15, 0.3, 0.05, 0.1};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const double offset = g_rand_double_range(random, 0, 2 * G_PI);
    const QtlRange range = samples_in(lead, span);
    for (size_t i = range.first; i < range.end; i++) {
        const double time_s = (double)i / lead->rate_hz;
        const double phase = 2 * G_PI * (frequency_hz * time_s + 0.9 * sin(time_s / 30)) + offset;
        /* Each harmonic follows from the two below it. */
        const double twice_cosine = 2 * cos(phase);
        double sum = 0, below = 0, wave = sin(phase);
        for (size_t k = 0; k < G_N_ELEMENTS(shares); k++) {
            sum += shares[k] * wave;
            const double next = twice_cosine * wave - below;
            below = wave;
            wave = next;
        }
        lead->samples[i] += (float)(amplitude_mv * sum * (1 + sin(time_s / 7 + offset) / 3));
    }
}

void lose_electrode(QtlLead *lead, QtlSpan span, double size_mv, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const QtlRange range = samples_in(lead, span);
    double wander = 0;
    for (size_t i = range.first; i < range.end; i++) {
        wander += (g_rand_double_range(random, -30, 30) - wander) * 3 / lead->rate_hz;
        lead->samples[i] = (float)(size_mv * (wander + g_rand_double_range(random, -0.7, 0.7)));
    }
    add_mains(lead, span, 50, size_mv, seed);
}

static void follow(QtlLead *lead, double from_s, double cutoff_hz, bool keeps_rest)
{
    const size_t first = sample_at(lead, from_s);
    const double step = 1 - exp(-2 * G_PI * cutoff_hz / lead->rate_hz);
    double slow = lead->samples[first];
    for (size_t i = first; i < lead->n_samples; i++) {
        slow += step * (lead->samples[i] - slow);
        lead->samples[i] = (float)(keeps_rest ? lead->samples[i] - slow : slow);
    }
}

void switch_on_high_pass(QtlLead *lead, double from_s, double cutoff_hz)
{
    follow(lead, from_s, cutoff_hz, true);
}

void switch_on_low_pass(QtlLead *lead, double from_s, double cutoff_hz)
{
    follow(lead, from_s, cutoff_hz, false);
    follow(lead, from_s, cutoff_hz, false);
}

void swap_leads(QtlLead *a, QtlLead *b, double from_s)
{
    for (size_t i = sample_at(a, from_s); i < a->n_samples; i++) {
        const float value = a->samples[i];
        a->samples[i] = b->samples[i];
        b->samples[i] = value;
    }
}

void scale_lead(QtlLead *lead, double from_s, float factor)
{
    for (size_t i = sample_at(lead, from_s); i < lead->n_samples; i++)
        lead->samples[i] *= factor;
}

void add_pacing_spikes(QtlLead *lead, const QtlBeats *beats, double ahead_s, double height_mv)
{
    for (size_t k = 0; k < beats->len; k++) {
        const double position = (qtl_beats_at(beats, k)->qrs_onset_s - ahead_s) * lead->rate_hz;
        if (!(position >= 0 && position + 1 < (double)lead->n_samples))
            continue;
        const double later = position - floor(position);
        lead->samples[(size_t)position] += (float)(height_mv * (1 - later));
        lead->samples[(size_t)position + 1] += (float)(height_mv * later);
    }
}
