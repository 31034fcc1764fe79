/* The quadratic-spline wavelet transform without decimation (Martínez 2004). Each scale is
 * a smoothed slope of the signal. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define QTL_N_SCALES 5

/* This many samples at each end of the output are not valid. */
#define QTL_WAVELET_MARGIN 32

/* Output sample i belongs to this position after input sample i, at every scale. */
#define QTL_WAVELET_OFFSET 0.5

/* Fills scales[k], of n samples, with scale 2^(k+1), for k below `n_scales`. `signal` is
 * overwritten. NAN spreads as far as each filter reaches. */
void qtl_wavelet_transform(float *signal, size_t n, size_t n_scales, float *const *scales);

/* The smoothed signal from which scale 2³ is taken: low-pass at about 18 Hz for a rate of 250 Hz.
 * out[i] belongs to position i + 4.5 of `signal`, which needs n + 9 samples. */
void qtl_wavelet_smooth(const float *signal, size_t n, float *out);

/* Whether the modulus of a scale has a maximum above `threshold` at `i`. */
static inline bool qtl_is_extremum(const float *w, int i, float threshold)
{
    const float sign = copysignf(1, w[i]), height = fabsf(w[i]);
    return height > threshold && height >= sign * w[i - 1] && height > sign * w[i + 1];
}
