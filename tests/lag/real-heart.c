#include "lag/real-heart.h"

#include "beats/reference.h"
#include "core/dsp/excerpt.h"
#include "io/read/wfdb/annotations.h"
#include "support/support.h"

#include <string.h>

#define RATE_HZ 500.0
#define LEVEL_S 0.020    /* over which the baseline is read, and a wave fades in */
#define T_TAIL_S 0.080   /* other leads' T waves may end later than lead II's */
#define HIGH_PASS_HZ 2.0 /* parts muscle noise from the wander that was recorded with it */
#define WANDER_TO_MUSCLE 3.0

static const size_t independent_leads[] = {0, 1, 6, 7, 8, 9, 10, 11};

typedef struct {
    double p_onset_s, p_end_s, qrs_onset_s, qrs_end_s, t_end_s;
} Marks;

/* The second complete beat, which is clear of the strip's start. */
static bool find_marks(const char *name, Marks *marks)
{
    static const char complete[] = "(p)(N)(t)";
    g_autofree char *relative = g_strconcat(name, ".ii", NULL);
    g_autofree char *path = qtl_test_data(relative);
    g_autoptr(QtlAnnotations) all = qtl_read_annotations(path, NAN, NULL);
    g_autofree char *symbols = g_malloc0(all->marks->len + 1);
    for (size_t i = 0; i < all->marks->len; i++)
        symbols[i] = qtl_annotation_symbol(qtl_annotations_at(all, i)->code);
    const char *found = strstr(symbols, complete);
    found = found != NULL ? strstr(found + 1, complete) : NULL;
    if (found == NULL)
        return false;
    const QtlAnnotation *at = qtl_annotations_at(all, found - symbols);
    *marks = (Marks){at[0].time_s, at[2].time_s, at[3].time_s, at[5].time_s, at[8].time_s};
    return true;
}

static double value_at(const QtlLead *lead, double time_s)
{
    return qtl_value_between(lead->samples, lead->n_samples, time_s * lead->rate_hz);
}

static double level_at(const QtlLead *lead, double time_s)
{
    double sum = 0;
    for (int i = -5; i <= 5; i++)
        sum += value_at(lead, time_s + i * LEVEL_S / 10);
    return sum / 11;
}

/* A copy of `span` whose ends lie on zero. */
static QtlLead *cut_wave(const QtlLead *lead, QtlSpan span, double gain)
{
    const size_t n = (size_t)(qtl_span_length_s(span) * RATE_HZ);
    QtlLead *wave = qtl_lead_new(lead->name, "mV", RATE_HZ, n);
    const double first = level_at(lead, span.from_s), last = level_at(lead, span.to_s);
    for (size_t i = 0; i < n; i++) {
        const double fade = fmin(1, (double)MIN(i, n - 1 - i) / (LEVEL_S * RATE_HZ));
        const double baseline = first + (last - first) * (double)i / (double)n;
        wave->samples[i] =
            (float)(gain * fade * (value_at(lead, span.from_s + (double)i / RATE_HZ) - baseline));
    }
    return wave;
}

/* Adds the wave from `start_s` on, with all of it after `still_s` stretched. */
static void add_wave(const QtlLead *wave, double start_s, double still_s, double stretch,
                     const QtlLead *lead)
{
    const double length_s = still_s + (qtl_lead_span(wave).to_s - still_s) * stretch;
    const size_t end = MIN(lead->n_samples, (size_t)fmax(0, (start_s + length_s) * RATE_HZ));
    for (size_t i = (size_t)fmax(0, ceil(start_s * RATE_HZ)); i < end; i++) {
        const double since_s = (double)i / RATE_HZ - start_s;
        lead->samples[i] += (float)value_at(
            wave, since_s < still_s ? since_s : still_s + (since_s - still_s) / stretch);
    }
}

/* The QRS keeps its shape, ST and T stretch to the beat's QT, and PR shortens with RR. */
static void draw_beats(const QtlLead *source, double gain, Marks marks, const QtlBeats *beats,
                       const QtlLead *lead)
{
    g_autoptr(QtlLead) p_wave =
        cut_wave(source, (QtlSpan){marks.p_onset_s - LEVEL_S, marks.p_end_s + LEVEL_S}, gain);
    g_autoptr(QtlLead) qrst =
        cut_wave(source, (QtlSpan){marks.qrs_onset_s - LEVEL_S, marks.t_end_s + T_TAIL_S}, gain);
    const double qrs_s = marks.qrs_end_s - marks.qrs_onset_s;
    for (size_t i = 1; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        const double shortening = cbrt(beat->rr_s);
        const double pr_s = (marks.qrs_onset_s - marks.p_onset_s + LEVEL_S) * shortening;
        add_wave(p_wave, beat->qrs_onset_s - pr_s, 0, shortening, lead);
        add_wave(qrst, beat->qrs_onset_s - LEVEL_S, LEVEL_S + qrs_s,
                 (beat->qt_s - qrs_s) / (marks.t_end_s - marks.qrs_end_s), lead);
    }
}

/* A random stretch of a noise record, with an RMS of one. */
static float *draw_noise(const QtlRecording *record, double high_pass_hz, size_t n, GRand *random)
{
    const QtlLead *source = qtl_recording_lead(record, g_rand_int_range(random, 0, 2));
    const double length_s = qtl_lead_span(source).to_s;
    const double start_s = g_rand_double_range(random, 0, length_s);
    float *noise = g_new(float, n);
    double slow = value_at(source, start_s), squares = 0;
    for (size_t i = 0; i < n; i++) {
        /* Turning back at the end leaves no step. */
        const double value =
            value_at(source, length_s - fabs(start_s + (double)i / RATE_HZ - length_s));
        slow += (value - slow) * 2 * G_PI * high_pass_hz / RATE_HZ;
        noise[i] = (float)(value - slow);
        squares += (double)noise[i] * noise[i];
    }
    for (size_t i = 0; i < n; i++)
        noise[i] *= (float)sqrt((double)n / squares);
    return noise;
}

static void add_real_noise(const QtlRecording *recording, const QtlBeats *beats, double noise_mv,
                           guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(QtlRecording) muscle_record = read_with("nstdb/ma.hea", NAN, "1,2");
    g_autoptr(QtlRecording) wander_record = read_with("nstdb/bw.hea", NAN, "1,2");
    for (size_t l = 0; l < recording->leads->len; l++) {
        const QtlLead *lead = qtl_recording_lead(recording, l);
        g_autofree float *muscle = draw_noise(muscle_record, HIGH_PASS_HZ, lead->n_samples, random);
        g_autofree float *wander = draw_noise(wander_record, 0.01, lead->n_samples, random);
        double bpm = 60 / qtl_beats_at(beats, 1)->rr_s; /* the first beat has no RR */
        for (size_t i = 0, beat = 1; i < lead->n_samples; i++) {
            beat +=
                beat + 1 < beats->len && qtl_beats_at(beats, beat)->time_s * RATE_HZ < (double)i;
            bpm += (60 / qtl_beats_at(beats, beat)->rr_s - bpm) / (5 * RATE_HZ);
            lead->samples[i] +=
                (float)(noise_mv * (bpm - 40) / 60 * (muscle[i] + WANDER_TO_MUSCLE * wander[i]));
        }
    }
}

/* LUDB's headers scale every lead to 1 mV; its stored values are the real microvolts. */
static double true_gain(char **header_lines, size_t lead)
{
    g_auto(GStrv) words = g_strsplit(header_lines[1 + lead], " ", 0);
    return g_ascii_strtod(words[2], NULL) / 1000;
}

Scenario real_heart_scenario(guint32 seed)
{
    Scenario scenario = scenario_random(7000 + seed, QTL_MODEL_HYPERBOLIC);
    scenario.simulation.qt_noise_s = 0.001;
    scenario.simulation.outlier_fraction = 0;
    return scenario;
}

QtlRecording *real_heart_ecg(const char *name, const QtlBeats *beats, double noise_mv, guint32 seed)
{
    g_autofree char *relative = g_strconcat(name, ".hea", NULL);
    g_autofree char *path = qtl_test_data(relative);
    g_autofree char *noise_path = qtl_test_data("nstdb");
    g_autofree char *header = NULL;
    Marks marks;
    if (path == NULL || noise_path == NULL || !g_file_get_contents(path, &header, NULL, NULL) ||
        strstr(header, "Rhythm: Sinus") == NULL || strstr(header, "pacing") != NULL ||
        !find_marks(name, &marks))
        return NULL;
    g_auto(GStrv) lines = g_strsplit(header, "\n", 0);
    g_autoptr(QtlRecording) strip = read_record(name);
    const size_t n = (size_t)((qtl_beats_at(beats, beats->len - 1)->time_s + 0.7) * RATE_HZ);
    QtlRecording *recording = qtl_recording_new("simulated");
    for (size_t k = 0; k < G_N_ELEMENTS(independent_leads); k++) {
        const QtlLead *source = qtl_recording_lead(strip, independent_leads[k]);
        QtlLead *lead = qtl_lead_new(source->name, "mV", RATE_HZ, n);
        lead->is_ecg = true;
        memset(lead->samples, 0, n * sizeof *lead->samples);
        draw_beats(source, true_gain(lines, independent_leads[k]), marks, beats, lead);
        g_ptr_array_add(recording->leads, lead);
    }
    add_real_noise(recording, beats, noise_mv, seed);
    return recording;
}
