#include "model/learn/lead-demo.h"

#include "core/beats/leads/transform.h"
#include "core/beats/wavelet/wavelet-beats.h"
#include "core/dsp/robust.h"
#include "core/simulate/simulate.h"

#include <string.h>

#define LENGTH_S 40.0
#define RATE_BPM 110.0
#define QUIET_UV 10.0
#define LOUD_UV 20.0
#define KNOT_BEFORE_ONSET_S 0.025
#define SHOWN_LEAD "V5"
#define LOOSE_LEAD "V2"
#define N_ARTEFACT_WAVES 24
#define ARTEFACT_LOW_HZ 1.0
#define ARTEFACT_HIGH_HZ 7.0

static GPtrArray *clean_ecg(QtlSimulation simulation, const QtlBeats *beats, double muscle_uv)
{
    simulation.snr_db = 20 * log10(1000 / muscle_uv);
    g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&simulation, beats);
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GError) problem = NULL;
    GPtrArray *leads = qtl_clean_leads(recording, 0, sources, NULL, &problem);
    g_autofree double *knots_s = g_new(double, beats->len);
    for (size_t i = 0; i < beats->len; i++)
        knots_s[i] = qtl_beats_at(beats, i)->qrs_onset_s - KNOT_BEFORE_ONSET_S;
    qtl_remove_baseline(leads, knots_s, beats->len);
    return leads;
}

/* An electrode that moves makes waves as slow as the T wave's, which no filter can take out. */
static float *new_artefact(size_t n_samples)
{
    float *samples = g_new0(float, n_samples);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int wave = 0; wave < N_ARTEFACT_WAVES; wave++) {
        const double hz = g_rand_double_range(random, ARTEFACT_LOW_HZ, ARTEFACT_HIGH_HZ);
        const double phase = g_rand_double_range(random, 0, 2 * G_PI);
        for (size_t i = 0; i < n_samples; i++)
            samples[i] += (float)(sqrt(2.0 / N_ARTEFACT_WAVES) *
                                  sin(phase + 2 * G_PI * hz * (double)i / QTL_CLEAN_RATE_HZ));
    }
    return samples;
}

QtlLeadDemo *qtl_lead_demo_new(void)
{
    static const QtlRatePoint level[] = {{LENGTH_S, RATE_BPM}};
    QtlSimulation simulation = qtl_simulation_default();
    simulation.course = level;
    simulation.n_course = G_N_ELEMENTS(level);
    simulation.rate_hz = QTL_CLEAN_RATE_HZ;

    QtlLeadDemo *demo = g_new0(QtlLeadDemo, 1);
    demo->muscle_uv = demo->electrode_uv = NAN;
    demo->truth = qtl_simulate_beats(&simulation);
    demo->quiet = clean_ecg(simulation, demo->truth, QUIET_UV);
    demo->loud = clean_ecg(simulation, demo->truth, LOUD_UV);
    demo->artefact = new_artefact(qtl_clean_lead(demo->quiet, 0)->n_samples);
    return demo;
}

static size_t find_lead(const GPtrArray *leads, const char *name)
{
    for (size_t i = 0; i < leads->len; i++)
        if (strcmp(qtl_clean_lead(leads, i)->name, name) == 0)
            return i;
    g_return_val_if_reached(0);
}

static QtlLead *mixed_lead(const QtlLeadDemo *demo, size_t index)
{
    const QtlLead *quiet = qtl_clean_lead(demo->quiet, index);
    const QtlLead *loud = qtl_clean_lead(demo->loud, index);
    const float toward_loud = (float)((demo->muscle_uv - QUIET_UV) / (LOUD_UV - QUIET_UV));
    const float artefact_mv =
        strcmp(quiet->name, LOOSE_LEAD) == 0 ? (float)(demo->electrode_uv / 1000) : 0;
    QtlLead *lead = qtl_lead_new(quiet->name, quiet->unit, quiet->rate_hz, quiet->n_samples);
    lead->start_s = quiet->start_s;
    for (size_t i = 0; i < lead->n_samples; i++)
        lead->samples[i] = quiet->samples[i] + artefact_mv * demo->artefact[i] +
                           toward_loud * (loud->samples[i] - quiet->samples[i]);
    return lead;
}

static void transform_leads(QtlDemoLane *lane, const GPtrArray *leads, const QtlBeats *beats,
                            QtlTransform kind)
{
    g_autoptr(QtlLeadTransform) transform = qtl_lead_transform_learn(leads, beats, kind, false);
    lane->lead = qtl_lead_transform_apply(transform, leads, 0);
    double weights[QTL_MAX_CLEAN_LEADS];
    qtl_lead_transform_weights(transform, 0, 0, weights);
    double squares = 0;
    for (size_t i = 0; i < leads->len; i++)
        squares += weights[i] * weights[i];
    lane->loose_share = pow(weights[find_lead(leads, LOOSE_LEAD)], 2) / squares;
}

static void measure_t_ends(QtlDemoLane *lane, const GPtrArray *leads, QtlBeats *truth)
{
    lane->beats = g_array_copy(truth);
    qtl_wavelet_mark_t_waves(leads, lane->lead, lane->beats);
    g_autofree double *errors_s = g_new(double, truth->len);
    for (size_t i = 0; i < truth->len; i++)
        errors_s[i] = qtl_beats_at(lane->beats, i)->t_end_s - qtl_beats_at(truth, i)->t_end_s;
    lane->scatter_s =
        (qtl_quantile(errors_s, truth->len, 0.84) - qtl_quantile(errors_s, truth->len, 0.16)) / 2;
}

static void clear_lanes(QtlLeadDemo *demo)
{
    for (int i = 0; i < QTL_N_DEMO_LANES; i++) {
        g_clear_pointer(&demo->lanes[i].lead, qtl_lead_free);
        g_clear_pointer(&demo->lanes[i].beats, g_array_unref);
    }
}

void qtl_lead_demo_set_noise(QtlLeadDemo *demo, double muscle_uv, double electrode_uv)
{
    if (muscle_uv == demo->muscle_uv && electrode_uv == demo->electrode_uv)
        return;
    clear_lanes(demo);
    demo->muscle_uv = muscle_uv;
    demo->electrode_uv = electrode_uv;
    g_autoptr(GPtrArray) leads = qtl_leads_new();
    for (size_t i = 0; i < demo->quiet->len; i++)
        g_ptr_array_add(leads, mixed_lead(demo, i));
    demo->lanes[QTL_DEMO_ONE_LEAD].lead = mixed_lead(demo, find_lead(leads, SHOWN_LEAD));
    transform_leads(&demo->lanes[QTL_DEMO_PCA], leads, demo->truth, QTL_TRANSFORM_PCA_ONCE);
    transform_leads(&demo->lanes[QTL_DEMO_PICA], leads, demo->truth, QTL_TRANSFORM_PICA_ONCE);
    for (int i = 0; i < QTL_N_DEMO_LANES; i++)
        measure_t_ends(&demo->lanes[i], leads, demo->truth);
}

void qtl_lead_demo_free(QtlLeadDemo *demo)
{
    if (demo == NULL)
        return;
    clear_lanes(demo);
    g_array_unref(demo->truth);
    g_ptr_array_unref(demo->quiet);
    g_ptr_array_unref(demo->loud);
    g_free(demo->artefact);
    g_free(demo);
}
