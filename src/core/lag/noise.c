#include "core/lag/noise.h"

#include "core/dsp/order.h"

/* Drift that is about as strong as the white noise of a minute can never be ruled out. */
#define LEAST_DRIFT 0.005
#define DRIFT_FACTOR 4.0 /* from one size to the next */
#define N_QUICK 6
#define N_SLOW 7
#define N_TRIED (N_QUICK * N_SLOW)
/* A recording of over two hours is judged by stretches of twenty minutes. */
#define N_STRETCHES 6
#define STRETCH_BINS 120
#define PAUSE_BINS 60 /* between them, for the drift to be forgotten */

typedef struct {
    QtlNoise noise;
    double size_s2; /* the drift's variance */
    double odds;
} Candidate;

/* Returns an array of QtlBin. Bins without weight only count where a stretch holds them. */
static GArray *bins_to_judge(const QtlResponse *response)
{
    GArray *bins = g_array_new(FALSE, TRUE, sizeof(QtlBin));
    g_autofree size_t *measured = g_new(size_t, response->n_bins);
    size_t count = 0;
    for (size_t b = 0; b < response->n_bins; b++)
        if (response->bins[b].weight > 0)
            measured[count++] = b;
    if (count <= (size_t)N_STRETCHES * STRETCH_BINS)
        return g_array_append_vals(bins, response->bins, response->n_bins);
    for (size_t i = 0; i < N_STRETCHES; i++) {
        const size_t first = measured[i * (count - STRETCH_BINS) / (N_STRETCHES - 1)];
        g_array_append_vals(bins, response->bins + first, STRETCH_BINS);
        for (int b = 0; b < PAUSE_BINS; b++)
            g_array_append_vals(bins, &(QtlBin){.unrest = 1}, 1);
    }
    return bins;
}

/* The odds add up to 1; they are NAN where nothing could be solved. */
static void weigh_candidates(const GArray *bins, const double *parameters, Candidate *tried)
{
    double best = -INFINITY;
    for (int i = 0; i < N_TRIED; i++) {
        const div_t place = div(i, N_SLOW);
        const QtlDrift drift = {LEAST_DRIFT * pow(DRIFT_FACTOR, place.quot),
                                LEAST_DRIFT * pow(DRIFT_FACTOR, place.rem)};
        const QtlWhitened sums = qtl_drift_whiten(drift, (const void *)bins->data, bins->len);
        const QtlRegression found = qtl_regression_solve(&sums, parameters, 1);
        tried[i] = (Candidate){{drift, found.beat_sd_s},
                               (drift.quick + drift.slow) * found.beat_sd_s * found.beat_sd_s,
                               found.log_evidence};
        best = fmax(best, found.log_evidence);
    }
    double total = 0;
    for (int i = 0; i < N_TRIED; i++) {
        tried[i].odds = exp(tried[i].odds - best);
        total += tried[i].odds;
    }
    for (int i = 0; i < N_TRIED; i++)
        tried[i].odds /= total;
}

bool qtl_noise_survey(const QtlResponse *response, const double parameters[QTL_N_PARAMETERS],
                      QtlDrift *mean, QtlNoise noises[QTL_FIT_N_NOISES])
{
    g_autoptr(GArray) bins = bins_to_judge(response);
    Candidate tried[N_TRIED];
    weigh_candidates(bins, parameters, tried);
    QTL_SORT_BY(Candidate, size_s2, tried, N_TRIED);

    QtlDrift drift_s2 = {0};
    double white_s2 = 0;
    double share = 0;
    int n_noises = 0;
    for (const Candidate *each = tried; each < tried + N_TRIED; each++) {
        const double part_s2 = each->odds * each->noise.beat_sd_s * each->noise.beat_sd_s;
        white_s2 += part_s2;
        drift_s2.quick += part_s2 * each->noise.drift.quick;
        drift_s2.slow += part_s2 * each->noise.drift.slow;
        share += each->odds;
        while (n_noises < QTL_FIT_N_NOISES && (n_noises + 0.5) / QTL_FIT_N_NOISES <= share)
            noises[n_noises++] = each->noise;
    }
    *mean = (QtlDrift){drift_s2.quick / white_s2, drift_s2.slow / white_s2};
    return n_noises == QTL_FIT_N_NOISES;
}
