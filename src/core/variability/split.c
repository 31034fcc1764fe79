/* unrelated = (1 − γ²)·S_QT / kept
 * The kernel averages so little that unrelated signals look coherent: (1 − γ²)·S keeps only about
 * half of an unrelated part. How much depends on the spectra, so it is measured at each frequency
 * on the recording itself, with RR shifted until it has nothing to do with QT. */
#include "core/variability/split.h"

#include "core/variability/cohen.h"

#define N_FREQUENCIES QTL_VARIABILITY_N_FREQUENCIES
#define SHIFT_TIMES 75
/* What white noises keep; it weighs as much as this many times of the recording. */
#define WHITE_KEPT_SHARE 0.56
#define WHITE_WEIGHT_TIMES 30.0
#define LEAST_KEPT_SHARE 0.3

G_STATIC_ASSERT(N_FREQUENCIES == QTL_COHEN_N_FREQUENCIES);

typedef struct {
    QtlVariability *variability;
    QtlCohen *cohen;
    size_t length;
    double complex *rr, *qt; /* analytic */
    float complex *spectrum;
} Work;

static double share_in_band(size_t frequency)
{
    const double middle_hz = (double)frequency * QTL_VARIABILITY_STEP_HZ;
    const double overlap_hz = MIN(QTL_LF_HIGH_HZ, middle_hz + QTL_VARIABILITY_STEP_HZ / 2) -
                              MAX(QTL_LF_LOW_HZ, middle_hz - QTL_VARIABILITY_STEP_HZ / 2);
    return MAX(0, overlap_hz) / QTL_VARIABILITY_STEP_HZ;
}

static double incoherence(float complex cross, double rr, double qt)
{
    const double real = crealf(cross);
    const double imaginary = cimagf(cross);
    return rr * qt > 0 ? MAX(0, 1 - (real * real + imaginary * imaginary) / (rr * qt)) : 1;
}

static void fill_map(const Work *work, QtlMap map, const double complex *signal)
{
    qtl_cohen_spectrum(work->cohen, signal, signal, work->variability->n_times, work->spectrum);
    for (size_t i = 0; i < work->variability->n_times * N_FREQUENCIES; i++)
        work->variability->maps[map][i] = MAX(0, crealf(work->spectrum[i]));
}

/* Sums over time at one frequency, of QT against the shifted RR. */
typedef struct {
    double qt, rr, incoherent;
    double complex cross;
} Sums;

/* A steady rhythm stays coherent with itself however far it is shifted, and so tells nothing. It
 * shows as coherence over the whole recording, and is counted as white noise would be. */
static double kept_share(const Sums *sums)
{
    if (!(sums->qt * sums->rr > 0))
        return WHITE_KEPT_SHARE;
    const double steady = 1 - incoherence((float complex)sums->cross, sums->rr, sums->qt);
    return fmin(1, sums->incoherent / sums->qt + steady * WHITE_KEPT_SHARE);
}

static double total_power(const float *spectrum)
{
    double total = 0;
    for (size_t k = 0; k < N_FREQUENCIES; k++)
        total += spectrum[k];
    return total;
}

/* Every time counts alike, however much QT and RR vary then. */
static void measure_kept_shares(const Work *work, double kept[N_FREQUENCIES])
{
    const QtlVariability *variability = work->variability;
    g_autofree double complex *shifted = g_new(double complex, work->length);
    for (size_t n = 0; n < work->length; n++)
        shifted[n] = work->rr[(n + SHIFT_TIMES) % work->length];
    qtl_cohen_spectrum(work->cohen, work->qt, shifted, variability->n_times, work->spectrum);
    Sums sums[N_FREQUENCIES] = {0};
    double n_times = 0;
    for (size_t time = 0; time + SHIFT_TIMES < variability->n_times; time++) {
        const float *qt = variability->maps[QTL_MAP_QT] + time * N_FREQUENCIES;
        const float *rr = variability->maps[QTL_MAP_RR] + (time + SHIFT_TIMES) * N_FREQUENCIES;
        const float complex *cross = work->spectrum + time * N_FREQUENCIES;
        const double qt_total = total_power(qt);
        const double rr_total = total_power(rr);
        for (size_t k = 0; k < N_FREQUENCIES && qt_total * rr_total > 0; k++) {
            sums[k].qt += qt[k] / qt_total;
            sums[k].rr += rr[k] / rr_total;
            sums[k].cross += cross[k] / sqrt(qt_total * rr_total);
            sums[k].incoherent += incoherence(cross[k], rr[k], qt[k]) * qt[k] / qt_total;
        }
        n_times++;
    }
    for (size_t k = 0; k < N_FREQUENCIES; k++)
        kept[k] = fmax(LEAST_KEPT_SHARE,
                       (n_times * kept_share(&sums[k]) + WHITE_WEIGHT_TIMES * WHITE_KEPT_SHARE) /
                           (n_times + WHITE_WEIGHT_TIMES));
}

/* González 2021, eq. 2.1. Returns the band's unrelated share. The maps must limit each cell to the
 * whole; the share does not, since that would bias it low. */
static double split_time(const Work *work, size_t time, const double kept[N_FREQUENCIES])
{
    float *const *maps = work->variability->maps;
    double all = 0;
    double unrelated = 0;
    for (size_t k = 0; k < N_FREQUENCIES; k++) {
        const size_t cell = time * N_FREQUENCIES + k;
        const double qt = maps[QTL_MAP_QT][cell];
        const double share =
            incoherence(work->spectrum[cell], maps[QTL_MAP_RR][cell], qt) / kept[k];
        maps[QTL_MAP_COHERENCE][cell] = (float)(1 - MIN(1, share));
        maps[QTL_MAP_UNRELATED][cell] = (float)(MIN(1, share) * qt);
        all += share_in_band(k) * qt;
        unrelated += share_in_band(k) * share * qt;
    }
    return all > 0 ? unrelated / all : 0;
}

void qtl_split_variability(QtlVariability *variability, const double *rr_ms, const double *qt_ms,
                           size_t length)
{
    const size_t n_cells = variability->n_times * N_FREQUENCIES;
    g_autofree double complex *rr = g_new(double complex, length);
    g_autofree double complex *qt = g_new(double complex, length);
    g_autofree float complex *spectrum = g_new(float complex, n_cells);
    const Work work = {variability, qtl_cohen_new(length), length, rr, qt, spectrum};
    for (QtlMap map = 0; map < QTL_N_MAPS; map++)
        variability->maps[map] = g_new(float, n_cells);

    /* The kernel spreads a fifth of the band's power outside it, so the band is cut out first. */
    g_autofree double *power_ms2 = g_new(double, length);
    qtl_cohen_analytic(work.cohen, qt_ms, QTL_LF_LOW_HZ, QTL_LF_HIGH_HZ, qt);
    qtl_cohen_power(work.cohen, qt, power_ms2);

    qtl_cohen_analytic(work.cohen, rr_ms, QTL_LF_LOW_HZ, INFINITY, rr);
    qtl_cohen_analytic(work.cohen, qt_ms, QTL_LF_LOW_HZ, INFINITY, qt);
    fill_map(&work, QTL_MAP_RR, rr);
    fill_map(&work, QTL_MAP_QT, qt);
    double kept[N_FREQUENCIES];
    measure_kept_shares(&work, kept);
    qtl_cohen_spectrum(work.cohen, qt, rr, variability->n_times, spectrum);
    for (size_t time = 0; time < variability->n_times; time++) {
        const double lf_ms2 = fmax(0, power_ms2[time]);
        variability->powers[QTL_POWER_LF][time] = lf_ms2;
        variability->powers[QTL_POWER_UNRELATED][time] = lf_ms2 * split_time(&work, time, kept);
    }
    qtl_cohen_free(work.cohen);
}
