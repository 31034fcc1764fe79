#include "lag/waves.h"

#include <gsl/gsl_randist.h>

#define N_TONES 100
#define RR_WAVE_SHARE 0.025
#define RELATED_DELAY_S 2.0

typedef struct {
    double frequency_hz[N_TONES];
    double phase[N_TONES];
} Tones;

static Tones draw_tones(const double band_hz[2], gsl_rng *random)
{
    Tones tones;
    for (int i = 0; i < N_TONES; i++) {
        tones.frequency_hz[i] =
            band_hz[0] + (band_hz[1] - band_hz[0]) * (i + gsl_rng_uniform(random)) / N_TONES;
        tones.phase[i] = gsl_rng_uniform(random);
    }
    return tones;
}

/* Has a variance of 1. */
static double sum_tones(const Tones *tones, double time_s)
{
    double sum = 0;
    for (int i = 0; i < N_TONES; i++)
        sum += sin(2 * G_PI * (tones->frequency_hz[i] * time_s + tones->phase[i]));
    return sum * sqrt(2.0 / N_TONES);
}

Waves waves_default(guint32 seed, double share)
{
    return (Waves){seed, 1200, 0.8, {0.04, 0.14}, {0.04, 0.14}, 9, share, share, 0};
}

QtlBeats *waves_beats(const Waves *waves)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, waves->seed + 1UL);
    const Tones rr_tones = draw_tones(waves->rr_band_hz, random);
    const Tones own_tones = draw_tones(waves->unrelated_band_hz, random);
    QtlBeats *beats = qtl_beats_new();
    double time_s = 0;
    while (time_s < waves->duration_s) {
        const double rr_s =
            waves->rr_s * (1 + RR_WAVE_SHARE * sum_tones(&rr_tones, time_s + waves->rr_s));
        time_s += rr_s;
        const double share = time_s < waves->duration_s / 2 ? waves->share : waves->later_share;
        const double wave = sqrt(1 - share) * sum_tones(&rr_tones, time_s - RELATED_DELAY_S) +
                            sqrt(share) * sum_tones(&own_tones, time_s);
        QtlBeat beat = qtl_beat_at_time(time_s);
        beat.rr_s = rr_s;
        beat.qt_s = 0.36 + 0.001 * sqrt(waves->lf_ms2) * wave +
                    gsl_ran_gaussian_ziggurat(random, waves->noise_s);
        beat.status = QTL_BEAT_OK;
        g_array_append_val(beats, beat);
    }
    gsl_rng_free(random);
    return beats;
}

double waves_variance_ms2(const QtlBeats *beats)
{
    Tally qt_ms = {0};
    for (size_t i = 0; i < beats->len; i++)
        tally_add(&qt_ms, 1000 * qtl_beats_at(beats, i)->qt_s);
    return tally_sd(&qt_ms) * tally_sd(&qt_ms);
}

QtlResult waves_analyse(const Waves *waves)
{
    g_autoptr(QtlBeats) beats = waves_beats(waves);
    QtlResult result = scenario_analyse(beats, NULL);
    qtl_result_add_variability(&result);
    return result;
}
