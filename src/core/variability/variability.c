#include "core/variability/variability.h"

#include "core/core.h"
#include "core/variability/screen.h"
#include "core/variability/split.h"

#define SAMPLES_PER_TIME 4
#define LEAST_DURATION_S 60.0
#define GREATEST_DURATION_S (12 * 3600.0)
#define PADDING_TIMES 256
#define LEAST_BEATS 30
#define MEDIAN_REACH_TIMES 30
/* Rounding alone leaves about this much in a constant QT. */
#define NO_POWER_MS2 1e-12
#define FLOOR_BEATS 61
#define CLEAR_OF_FLOOR 2.0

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
    qtl_series_interpolate(series, times_s, values_ms, n_knots, samples_ms);
    const size_t edge = qtl_samples_in(QTL_SEGMENT_S);
    const double start_ms = qtl_samples_mean(samples_ms, (QtlRange){0, edge});
    const double end_ms = qtl_samples_mean(samples_ms, (QtlRange){count - edge, count});
    for (size_t i = count; i < total; i++)
        samples_ms[i] =
            end_ms + (start_ms - end_ms) * (double)(i - count) / (double)(total - count);
    return samples_ms;
}

/* White noise of variance σ² has second differences of variance 6σ², which slow waves hardly
 * enter, and a one-sided density of 2σ²·RR. What RR explains of them is taken out first. */
static void estimate_floor(QtlVariability *variability, const QtlSeries *series,
                           const QtlScreenedBeat *beats)
{
    g_autofree double *times_s = g_new(double, series->n_beats);
    g_autofree double *qt_curvatures_s = g_new(double, series->n_beats);
    g_autofree double *rr_curvatures_s = g_new(double, series->n_beats);
    size_t count = 0;
    double products = 0;
    double squares = 0;
    for (size_t i = 1; i + 1 < series->n_beats; i++) {
        times_s[count] = beats[i].time_s;
        qt_curvatures_s[count] = beats[i - 1].qt_s - 2 * beats[i].qt_s + beats[i + 1].qt_s;
        rr_curvatures_s[count] = beats[i - 1].rr_s - 2 * beats[i].rr_s + beats[i + 1].rr_s;
        if (isfinite(qt_curvatures_s[count] + rr_curvatures_s[count])) {
            products += qt_curvatures_s[count] * rr_curvatures_s[count];
            squares += rr_curvatures_s[count] * rr_curvatures_s[count];
            count++;
        }
    }
    for (size_t k = 0; k < count; k++)
        qt_curvatures_s[k] =
            fabs(qt_curvatures_s[k] - (squares > 0 ? products / squares : 0) * rr_curvatures_s[k]);
    g_autofree double *usual_s = qtl_running_median(qt_curvatures_s, count, FLOOR_BEATS);
    size_t k = 0;
    for (size_t time = 0; time < variability->n_times && count > 0; time++) {
        while (k + 1 < count && times_s[k] < qtl_variability_time_s(variability, time))
            k++;
        const double sd_ms = 1000 * QTL_MAD_TO_SD * usual_s[k] / sqrt(6);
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
}

/* The fraction is González 2021, eq. 2.2. */
static void limit_to_whole(double *const powers[QTL_N_POWERS], size_t n_times)
{
    for (size_t time = 0; time < n_times; time++) {
        const double lf_ms2 = powers[QTL_POWER_LF][time];
        const double unrelated_ms2 = MIN(powers[QTL_POWER_UNRELATED][time], lf_ms2);
        powers[QTL_POWER_UNRELATED][time] = unrelated_ms2;
        powers[QTL_POWER_FRACTION][time] = lf_ms2 > NO_POWER_MS2 ? unrelated_ms2 / lf_ms2 : NAN;
    }
}

/* Of the means over a minute round each valid time. Power at the kernel's own resolution is so
 * skewed that its plain median lies 15 to 25 % below the true power. */
static void take_medians(QtlVariability *variability)
{
    const size_t n_times = variability->n_times;
    double *means[QTL_N_POWERS];
    for (QtlPower power = 0; power < QTL_N_POWERS; power++) {
        means[power] = qtl_samples_new_unknown(n_times);
        for (size_t time = 0; time < n_times; time++) {
            const size_t end = MIN(n_times, time + MEDIAN_REACH_TIMES + 1);
            double sum = 0;
            double count = 0;
            for (size_t i = time - MIN(time, MEDIAN_REACH_TIMES); i < end; i++) {
                sum += variability->is_valid[i] ? variability->powers[power][i] : 0;
                count += variability->is_valid[i];
            }
            means[power][time] = variability->is_valid[time] ? sum / count : NAN;
        }
    }
    limit_to_whole(means, n_times);
    for (QtlPower power = 0; power < QTL_N_POWERS; power++) {
        variability->medians[power] = qtl_samples_median(means[power], (QtlRange){0, n_times});
        g_free(means[power]);
    }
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
    qtl_split_variability(variability, rr_ms, qt_ms, length);
    estimate_floor(variability, series, screened);
    keep_valid_times(variability, series, screened);
    take_medians(variability);
    limit_to_whole(variability->powers, n_times);
    if (variability->valid_share == 0)
        variability->problem = _("No 20 s segment is free of gaps, outliers and ectopic beats.");
    return variability;
}

static void clear_variability(QtlVariability *variability)
{
    for (QtlMap map = 0; map < QTL_N_MAPS; map++)
        g_free(variability->maps[map]);
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        g_free(variability->powers[power]);
    g_free(variability->is_valid);
}

QTL_DEFINE_SHARED(QtlVariability, qtl_variability, clear_variability)

QtlRange qtl_variability_range(const QtlVariability *variability, QtlSpan span)
{
    return qtl_range_on_grid(variability->start_s, QTL_VARIABILITY_RATE_HZ, variability->n_times,
                             span);
}

QtlGrade qtl_variability_grade(const double medians[QTL_N_POWERS])
{
    const double unrelated_ms2 = medians[QTL_POWER_UNRELATED];
    const double floor_ms2 = fmax(medians[QTL_POWER_FLOOR], NO_POWER_MS2);
    return unrelated_ms2 > CLEAR_OF_FLOOR * floor_ms2 ? QTL_GRADE_OK
           : unrelated_ms2 > floor_ms2                ? QTL_GRADE_DOUBTFUL
                                                      : QTL_GRADE_UNUSABLE;
}
