#include "core/variability/variability.h"

#include "core/lag/samples.h"
#include "core/variability/cohen.h"
#include "core/variability/screen.h"

#include <glib/gi18n.h>

#define N_FREQUENCIES QTL_VARIABILITY_N_FREQUENCIES
#define SAMPLES_PER_TIME 4
#define LEAST_DURATION_S 60.0
#define GREATEST_DURATION_S (12 * 3600.0)
#define PADDING_TIMES 256
#define LEAST_BEATS 30
/* The kernel averages so little that a signal wholly unrelated to RR keeps only this share of its
 * power in (1 − γ²)·S; the same share is kept of any unrelated part. Measured on white noises. */
#define KEPT_SHARE 0.56
#define FLOOR_BEATS 61
#define MAD_TO_SD 1.4826

G_STATIC_ASSERT(N_FREQUENCIES == QTL_COHEN_N_FREQUENCIES);

/* In ms at 4 Hz, then a straight line back to the start, so that the periodic signal has no step.
 * NULL with too few beats. */
static double *resample(const QtlSeries *series, const QtlScreenedBeat *beats, bool is_rr,
                        size_t length)
{
    g_autofree double *times_s = g_new(double, series->n_beats);
    g_autofree double *values_ms = g_new(double, series->n_beats);
    size_t n_knots = 0;
    for (size_t i = 0; i < series->n_beats; i++) {
        times_s[n_knots] = beats[i].time_s;
        values_ms[n_knots] = 1000 * (is_rr ? beats[i].rr_s : beats[i].qt_s);
        n_knots += isfinite(values_ms[n_knots]) ? 1 : 0;
    }
    if (n_knots < LEAST_BEATS)
        return NULL;
    const size_t count = series->n_samples;
    const size_t total = SAMPLES_PER_TIME * length;
    double *samples_ms = g_new(double, total);
    qtl_samples_interpolate(series, times_s, values_ms, n_knots, samples_ms);
    const size_t edge = qtl_samples_in(QTL_SEGMENT_S);
    const double start_ms = qtl_samples_mean(samples_ms, (QtlRange){0, edge});
    const double end_ms = qtl_samples_mean(samples_ms, (QtlRange){count - edge, count});
    for (size_t i = count; i < total; i++)
        samples_ms[i] =
            end_ms + (start_ms - end_ms) * (double)(i - count) / (double)(total - count);
    return samples_ms;
}

static double share_in_band(size_t frequency)
{
    const double middle_hz = (double)frequency * QTL_VARIABILITY_STEP_HZ;
    const double overlap_hz = MIN(QTL_LF_HIGH_HZ, middle_hz + QTL_VARIABILITY_STEP_HZ / 2) -
                              MAX(QTL_LF_LOW_HZ, middle_hz - QTL_VARIABILITY_STEP_HZ / 2);
    return MAX(0, overlap_hz) / QTL_VARIABILITY_STEP_HZ;
}

/* The fraction is limited to 1 only after the sum over the band: limiting each cell, as the maps
 * must, would bias it low. */
static void split_spectrum(QtlVariability *variability, size_t time, const float complex *cross)
{
    double all = 0;
    double unrelated = 0;
    for (size_t k = 0; k < N_FREQUENCIES; k++) {
        const size_t cell = time * N_FREQUENCIES + k;
        const double qt = variability->maps[QTL_MAP_QT][cell];
        const double both = variability->maps[QTL_MAP_RR][cell] * qt;
        const double magnitude = hypot(crealf(cross[cell]), cimagf(cross[cell]));
        const double coherence = both > 0 ? fmin(1, magnitude * magnitude / both) : 0;
        const double share = (1 - coherence) / KEPT_SHARE;
        variability->maps[QTL_MAP_COHERENCE][cell] = (float)(1 - fmin(1, share));
        variability->maps[QTL_MAP_UNRELATED][cell] = (float)(fmin(1, share) * qt);
        all += share_in_band(k) * qt;
        unrelated += share_in_band(k) * share * qt;
    }
    variability->powers[QTL_POWER_FRACTION][time] = all > 0 ? fmin(1, unrelated / all) : NAN;
}

static void compute_spectra(QtlVariability *variability, const double *rr_ms, const double *qt_ms,
                            size_t length)
{
    const size_t n_cells = variability->n_times * N_FREQUENCIES;
    QtlCohen *cohen = qtl_cohen_new(length);
    g_autofree double complex *rr = g_new(double complex, length);
    g_autofree double complex *qt = g_new(double complex, length);
    g_autofree float complex *spectrum = g_new(float complex, n_cells);
    qtl_cohen_analytic(cohen, rr_ms, QTL_LF_LOW_HZ, INFINITY, rr);
    qtl_cohen_analytic(cohen, qt_ms, QTL_LF_LOW_HZ, INFINITY, qt);
    for (QtlMap map = 0; map < QTL_N_MAPS; map++)
        variability->maps[map] = g_new(float, n_cells);
    for (QtlMap map = QTL_MAP_RR; map <= QTL_MAP_QT; map++) {
        const double complex *signal = map == QTL_MAP_RR ? rr : qt;
        qtl_cohen_spectrum(cohen, signal, signal, variability->n_times, spectrum);
        for (size_t i = 0; i < n_cells; i++)
            variability->maps[map][i] = MAX(0, crealf(spectrum[i]));
    }
    qtl_cohen_spectrum(cohen, qt, rr, variability->n_times, spectrum);
    for (size_t time = 0; time < variability->n_times; time++)
        split_spectrum(variability, time, spectrum);

    /* The kernel spreads a fifth of the band's power outside it, so the band is cut out first. */
    g_autofree double *power_ms2 = g_new(double, length);
    qtl_cohen_analytic(cohen, qt_ms, QTL_LF_LOW_HZ, QTL_LF_HIGH_HZ, qt);
    qtl_cohen_power(cohen, qt, power_ms2);
    for (size_t time = 0; time < variability->n_times; time++) {
        variability->powers[QTL_POWER_LF][time] = fmax(0, power_ms2[time]);
        variability->powers[QTL_POWER_UNRELATED][time] =
            fmax(0, power_ms2[time]) * variability->powers[QTL_POWER_FRACTION][time];
    }
    qtl_cohen_free(cohen);
}

/* White noise of variance σ² has second differences of variance 6σ², which slow waves hardly
 * enter, and a one-sided density of 2σ²·RR. What RR explains of them is taken out first. */
static void estimate_floor(QtlVariability *variability, const QtlSeries *series,
                           const QtlScreenedBeat *beats)
{
    g_autofree double *times_s = g_new(double, series->n_beats);
    g_autofree double *qt_bends_s = g_new(double, series->n_beats);
    g_autofree double *rr_bends_s = g_new(double, series->n_beats);
    size_t count = 0;
    double products = 0;
    double squares = 0;
    for (size_t i = 1; i + 1 < series->n_beats; i++) {
        times_s[count] = beats[i].time_s;
        qt_bends_s[count] = beats[i - 1].qt_s - 2 * beats[i].qt_s + beats[i + 1].qt_s;
        rr_bends_s[count] = beats[i - 1].rr_s - 2 * beats[i].rr_s + beats[i + 1].rr_s;
        if (isfinite(qt_bends_s[count] + rr_bends_s[count])) {
            products += qt_bends_s[count] * rr_bends_s[count];
            squares += rr_bends_s[count] * rr_bends_s[count];
            count++;
        }
    }
    for (size_t k = 0; k < count; k++)
        qt_bends_s[k] =
            fabs(qt_bends_s[k] - (squares > 0 ? products / squares : 0) * rr_bends_s[k]);
    g_autofree double *usual_s = qtl_samples_running_median(qt_bends_s, count, FLOOR_BEATS);
    size_t k = 0;
    for (size_t time = 0; time < variability->n_times && count > 0; time++) {
        while (k + 1 < count && times_s[k] < qtl_variability_time_s(variability, time))
            k++;
        const double sd_ms = 1000 * MAD_TO_SD * usual_s[k] / sqrt(6);
        variability->powers[QTL_POWER_FLOOR][time] = 2 * sd_ms * sd_ms *
                                                     series->rr_s[time * SAMPLES_PER_TIME] *
                                                     (QTL_LF_HIGH_HZ - QTL_LF_LOW_HZ);
    }
}

static void keep_valid_times(QtlVariability *variability, const QtlSeries *series,
                             const QtlScreenedBeat *beats)
{
    const QtlSpan all = qtl_series_span(series);
    variability->is_valid = g_new(bool, variability->n_times);
    QtlRange inside = {0, 0};
    double n_valid = 0;
    for (size_t time = 0; time < variability->n_times; time++) {
        const QtlSpan segment =
            qtl_span_around(qtl_variability_time_s(variability, time), QTL_SEGMENT_S);
        while (inside.end < series->n_beats && beats[inside.end].time_s <= segment.to_s)
            inside.end++;
        while (inside.first < inside.end && beats[inside.first].time_s < segment.from_s)
            inside.first++;
        variability->is_valid[time] = segment.from_s >= all.from_s && segment.to_s <= all.to_s &&
                                      qtl_segment_is_valid(beats, inside, segment);
        n_valid += variability->is_valid[time];
        for (QtlPower power = 0; power < QTL_N_POWERS && !variability->is_valid[time]; power++)
            variability->powers[power][time] = NAN;
    }
    variability->valid_share = n_valid / (double)variability->n_times;
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        variability->medians[power] =
            qtl_samples_median(variability->powers[power], (QtlRange){0, variability->n_times});
}

QtlVariability *qtl_variability_new(const QtlBeats *beats, const QtlSeries *series)
{
    QtlVariability *variability = g_atomic_rc_box_new(QtlVariability);
    *variability = (QtlVariability){.start_s = series->start_s, .medians = {NAN, NAN, NAN, NAN}};
    const double duration_s = qtl_span_length_s(qtl_series_span(series));
    if (!(duration_s >= LEAST_DURATION_S && duration_s <= GREATEST_DURATION_S)) {
        variability->problem = _("Variability needs between a minute and 12 hours of beats.");
        return variability;
    }
    const size_t n_times = (series->n_samples - 1) / SAMPLES_PER_TIME + 1;
    const size_t length = (n_times / PADDING_TIMES + 2) * PADDING_TIMES;
    g_autofree QtlScreenedBeat *screened = qtl_screen_beats(beats, series);
    g_autofree double *rr_ms = resample(series, screened, true, length);
    g_autofree double *qt_ms = resample(series, screened, false, length);
    if (rr_ms == NULL || qt_ms == NULL) {
        variability->problem = _("Too few beats have a QT of their own for variability.");
        return variability;
    }
    variability->n_times = n_times;
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        variability->powers[power] = qtl_samples_new_unknown(n_times);
    compute_spectra(variability, rr_ms, qt_ms, length);
    estimate_floor(variability, series, screened);
    keep_valid_times(variability, series, screened);
    if (variability->valid_share == 0)
        variability->problem = _("No 20 s segment is free of gaps, outliers and ectopic beats.");
    return variability;
}

QtlVariability *qtl_variability_ref(QtlVariability *variability)
{
    return g_atomic_rc_box_acquire(variability);
}

static void clear_variability(void *data)
{
    QtlVariability *variability = data;
    for (QtlMap map = 0; map < QTL_N_MAPS; map++)
        g_free(variability->maps[map]);
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        g_free(variability->powers[power]);
    g_free(variability->is_valid);
}

void qtl_variability_unref(QtlVariability *variability)
{
    g_atomic_rc_box_release_full(variability, clear_variability);
}

QtlRange qtl_variability_range(const QtlVariability *variability, QtlSpan span)
{
    return qtl_range_on_grid(variability->start_s, QTL_VARIABILITY_RATE_HZ, variability->n_times,
                             span);
}
