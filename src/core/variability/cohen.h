/* Time-frequency spectra of Cohen's class, with the elliptical exponential kernel
 *     φ(τ, ν) = exp(−π·[(ν/ν0)² + (τ/τ0)²]^0.6),
 * whose widths at half height are 11.7 s and 0.039 Hz. docs/variability.md gives its origin. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include <fftw3.h> /* after complex.h, so that fftw_complex is C's own type */

#define QTL_COHEN_RATE_HZ 1.0
#define QTL_COHEN_N_FREQUENCIES 64 /* from 0 up to half the rate */

/* Signals are `length` values at 1 Hz, taken as periodic, so pad them with zeros. */
typedef struct QtlCohen QtlCohen;

QtlCohen *qtl_cohen_new(size_t length);
void qtl_cohen_free(QtlCohen *cohen);

/* The analytic signal of `samples`, which are 4·length values at 4 Hz, between the two
 * frequencies. The lower edge is an eighth-order Butterworth's; the upper one is sharp. */
void qtl_cohen_analytic(const QtlCohen *cohen, const double *samples, double low_hz, double high_hz,
                        double complex *analytic);

/* The cross-spectrum at the first `n_times` times, a row of frequencies each, as a one-sided
 * density: for x = y its integral over frequency is the real signal's power. */
void qtl_cohen_spectrum(const QtlCohen *cohen, const double complex *x, const double complex *y,
                        size_t n_times, float complex *spectrum);

/* That integral alone, at all `length` times. */
void qtl_cohen_power(const QtlCohen *cohen, const double complex *x, double *power);
