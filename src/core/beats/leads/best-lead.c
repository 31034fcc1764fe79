#include "core/beats/leads/best-lead.h"

#include "core/dsp/butterworth.h"
#include "core/dsp/excerpt.h"
#include "core/dsp/robust.h"

#define NOISE_ABOVE_HZ 25.0 /* [González 2021, section 2b] */
#define SHORTLIST 3         /* [González 2021, section 2b] */
/* Of the best SNR, since with few leads it means little to be among the best three. */
#define LEAST_SNR_SHARE 0.5 /* [judgement] */
#define N_SAMPLES 128       /* [layout] from the fiducial point */
#define MOST_BEATS 1000     /* [judgement] */

typedef struct {
    double ratio, noise;
} Snr;

static Snr measure_beat(const QtlLanes *raw, const QtlLanes *smooth, size_t lane, double rr_s)
{
    /* The window of González 2021, section 2b. That prints 2/5 RR, which at 150 bpm ends before the
     * T wave's peak; the sport paper's window of the same form has 2/3. */
    const int first = qtl_clean_samples(rr_s < 0.720 ? 0.100 : 0.110);
    const int end = qtl_clean_samples(fmin(0.360, 2 * rr_s / 3));
    double highest = 0, squares = 0;
    for (int i = first; i < end; i++) {
        const double rest = raw[i][lane] - smooth[i][lane];
        highest = fmax(highest, fabsf(raw[i][lane]));
        squares += rest * rest;
    }
    const double noise = sqrt(squares / (end - first));
    return (Snr){highest / noise, noise};
}

/* Medians over the normal beats, or an even sample of them. Eight beats are filtered at once. */
static Snr measure_lead(const QtlLead *lead, const QtlBeats *beats)
{
    const QtlBeat *chosen[MOST_BEATS];
    size_t n = 0;
    for (size_t i = 0; i < beats->len; i += beats->len / MOST_BEATS + 1)
        if (qtl_beats_at(beats, i)->status != QTL_BEAT_ECTOPIC)
            chosen[n++] = qtl_beats_at(beats, i);

    double snrs[MOST_BEATS], noises[MOST_BEATS];
    for (size_t first = 0; first < n; first += QTL_LANES) {
        const size_t n_lanes = MIN(QTL_LANES, n - first);
        QtlLanes raw[N_SAMPLES] = {0}, smooth[N_SAMPLES];
        for (size_t k = 0; k < n_lanes; k++) {
            float one[N_SAMPLES];
            qtl_excerpt(lead->samples, lead->n_samples,
                        lrint(qtl_clean_position(lead, chosen[first + k]->time_s)), N_SAMPLES, one);
            for (size_t i = 0; i < N_SAMPLES; i++)
                raw[i][k] = one[i];
        }
        memcpy(smooth, raw, sizeof smooth);
        qtl_butterworth_low_pass(smooth, N_SAMPLES, NOISE_ABOVE_HZ, QTL_CLEAN_RATE_HZ);
        for (size_t k = 0; k < n_lanes; k++) {
            const Snr measured = measure_beat(raw, smooth, k, fmin(chosen[first + k]->rr_s, 1));
            snrs[first + k] = measured.ratio;
            noises[first + k] = measured.noise;
        }
    }
    return (Snr){fmax(qtl_median_in_place(snrs, n), 0), qtl_median_in_place(noises, n)};
}

size_t qtl_best_t_lead(const GPtrArray *leads, const bool *is_usable, const QtlBeats *beats)
{
    Snr measured[QTL_MAX_CLEAN_LEADS] = {0};
    size_t best = 0;
    for (size_t l = 0; l < leads->len; l++) {
        measured[l] = is_usable[l] ? measure_lead(qtl_clean_lead(leads, l), beats) : (Snr){-1, NAN};
        best = measured[l].ratio > measured[best].ratio ? l : best;
    }
    const double least_snr = LEAST_SNR_SHARE * measured[best].ratio;
    for (size_t l = 0; l < leads->len; l++) {
        size_t n_better = 0;
        for (size_t k = 0; k < leads->len; k++)
            n_better += measured[k].ratio > measured[l].ratio;
        if (n_better < SHORTLIST && measured[l].ratio >= least_snr &&
            measured[l].noise < measured[best].noise)
            best = l;
    }
    return best;
}
