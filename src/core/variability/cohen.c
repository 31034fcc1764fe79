/* For each lag m: form x[n + m]·y*[n − m], and smooth it over n by the kernel's row for τ = 2m.
 * A transform over m then gives frequency. */
#include "core/variability/cohen.h"

#include "core/core.h"

#include <math.h>

#define N_LAGS QTL_COHEN_N_FREQUENCIES /* the kernel is under 1e-4 at the outermost */
#define TIME_RESOLUTION_S 11.7
#define FREQUENCY_RESOLUTION_HZ 0.039
#define ROLL_OFF 0.6
#define OVERSAMPLING 4
#define HIGH_PASS_ORDER 8

struct QtlCohen {
    size_t length;
    float *kernel; /* by |m|, then |ν| */
    double complex *line;
    double complex *lags;
    double *wide; /* the 4 Hz signal, then its spectrum */
    fftw_plan line_forward, line_backward, lags_forward, wide_forward;
};

QtlCohen *qtl_cohen_new(size_t length)
{
    QtlCohen *cohen = g_new(QtlCohen, 1);
    const size_t n_dopplers = length / 2 + 1;
    *cohen = (QtlCohen){.length = length,
                        .kernel = g_new(float, (N_LAGS / 2 + 1) * n_dopplers),
                        .line = fftw_alloc_complex(length),
                        .lags = fftw_alloc_complex(N_LAGS),
                        .wide = fftw_alloc_real(OVERSAMPLING * length + 2)};
    for (size_t m = 0; m <= N_LAGS / 2; m++) {
        const double lag = 2 * (double)m / QTL_COHEN_RATE_HZ * FREQUENCY_RESOLUTION_HZ;
        for (size_t k = 0; k < n_dopplers; k++) {
            const double doppler =
                (double)k * QTL_COHEN_RATE_HZ / (double)length * TIME_RESOLUTION_S;
            cohen->kernel[m * n_dopplers + k] =
                (float)exp(-G_PI * pow(lag * lag + doppler * doppler, ROLL_OFF));
        }
    }
    const int size = (int)length;
    qtl_fftw_planner_lock();
    cohen->line_forward =
        fftw_plan_dft_1d(size, cohen->line, cohen->line, FFTW_FORWARD, FFTW_ESTIMATE);
    cohen->line_backward =
        fftw_plan_dft_1d(size, cohen->line, cohen->line, FFTW_BACKWARD, FFTW_ESTIMATE);
    cohen->lags_forward =
        fftw_plan_dft_1d(N_LAGS, cohen->lags, cohen->lags, FFTW_FORWARD, FFTW_ESTIMATE);
    cohen->wide_forward = fftw_plan_dft_r2c_1d(OVERSAMPLING * size, cohen->wide,
                                               (double complex *)cohen->wide, FFTW_ESTIMATE);
    qtl_fftw_planner_unlock();
    return cohen;
}

void qtl_cohen_free(QtlCohen *cohen)
{
    qtl_fftw_planner_lock();
    fftw_destroy_plan(cohen->line_forward);
    fftw_destroy_plan(cohen->line_backward);
    fftw_destroy_plan(cohen->lags_forward);
    fftw_destroy_plan(cohen->wide_forward);
    qtl_fftw_planner_unlock();
    fftw_free(cohen->line);
    fftw_free(cohen->lags);
    fftw_free(cohen->wide);
    g_free(cohen->kernel);
    g_free(cohen);
}

void qtl_cohen_analytic(const QtlCohen *cohen, const double *samples, double low_hz, double high_hz,
                        double complex *analytic)
{
    const size_t length = cohen->length;
    for (size_t i = 0; i < OVERSAMPLING * length; i++)
        cohen->wide[i] = samples[i];
    fftw_execute(cohen->wide_forward);
    const double complex *spectrum = (const double complex *)cohen->wide;
    for (size_t k = 0; k < length; k++) {
        const double frequency_hz = (double)k * QTL_COHEN_RATE_HZ / (double)length;
        const bool is_inside = k > 0 && frequency_hz <= high_hz && 2 * k < length;
        const double gain =
            is_inside ? 2 / sqrt(1 + pow(low_hz / frequency_hz, 2 * HIGH_PASS_ORDER)) : 0;
        cohen->line[k] = gain * spectrum[k] / (double)(OVERSAMPLING * length);
    }
    fftw_execute(cohen->line_backward);
    for (size_t n = 0; n < length; n++)
        analytic[n] = cohen->line[n];
}

/* Leaves the smoothed product in cohen->line, halved since an analytic signal doubles power. */
static void smooth_product(const QtlCohen *cohen, const double complex *x, const double complex *y,
                           long lag)
{
    const long length = (long)cohen->length;
    for (long n = 0; n < length; n++)
        cohen->line[n] = x[(n + lag + length) % length] * conj(y[(n - lag + length) % length]);
    fftw_execute(cohen->line_forward);
    const float *kernel = cohen->kernel + ABS(lag) * (length / 2 + 1);
    for (long k = 0; k < length; k++)
        cohen->line[k] *= 0.5 * kernel[MIN(k, length - k)] / (double)length;
    fftw_execute(cohen->line_backward);
}

void qtl_cohen_spectrum(const QtlCohen *cohen, const double complex *x, const double complex *y,
                        size_t n_times, float complex *spectrum)
{
    for (long m = 0; m < N_LAGS; m++) {
        smooth_product(cohen, x, y, m < N_LAGS / 2 ? m : m - N_LAGS);
        for (size_t n = 0; n < n_times; n++)
            spectrum[n * N_LAGS + m] = (float complex)cohen->line[n];
    }
    for (size_t n = 0; n < n_times; n++) {
        float complex *row = spectrum + n * N_LAGS;
        for (size_t m = 0; m < N_LAGS; m++)
            cohen->lags[m] = row[m];
        fftw_execute(cohen->lags_forward);
        for (size_t k = 0; k < N_LAGS; k++)
            row[k] = (float complex)(2 / QTL_COHEN_RATE_HZ * cohen->lags[k]);
    }
}

void qtl_cohen_power(const QtlCohen *cohen, const double complex *x, double *power)
{
    smooth_product(cohen, x, x, 0);
    for (size_t n = 0; n < cohen->length; n++)
        power[n] = creal(cohen->line[n]);
}
