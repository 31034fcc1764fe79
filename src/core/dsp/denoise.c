#include "core/dsp/denoise.h"

#include "core/dsp/robust.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

#define LEAST_REACH 3 /* readings on each side */
#define MOST_REACH 48
#define SCATTER_REACH 12
#define MEDIAN_OF_SQUARE 0.455 /* of a standard normal value */
#define OUTLIER_SDS 3.0
#define DOUBTFUL_NOISE 12.0 /* times the variance that is enough */
#define NOISE_MARGIN 3.0    /* scatter must exceed the stated variance this much to count as real */
#define CERTAIN_SDS 6.0     /* a single departure this large is real */

/* The weighted line's value at reading `middle`, and its variance. */
static QtlReading fit_line(const QtlReading *readings, const double *weights, size_t n,
                           size_t middle, size_t reach, double reach_s)
{
    double s0 = 0, s1 = 0, s2 = 0, y0 = 0, y1 = 0, squares = 0;
    for (size_t i = middle - MIN(middle, reach); i <= MIN(middle + reach, n - 1); i++) {
        const double x = readings[i].time_s - readings[middle].time_s;
        const double place = ((double)i - (double)middle) / (double)(reach + 1);
        if (weights[i] == 0 || fabs(x) > reach_s)
            continue;
        const double taper = 1 - place * place, weight = taper * weights[i];
        s0 += weight;
        s1 += weight * x;
        s2 += weight * x * x;
        y0 += weight * readings[i].value;
        y1 += weight * x * readings[i].value;
        squares += taper * weight;
    }
    s2 += 0.25 * s0; /* holds the tilt down where there are only a few readings, all on one side */
    return (QtlReading){readings[middle].time_s, (s2 * y0 - s1 * y1) / (s0 * s2 - s1 * s1),
                        squares / (s0 * s0)};
}

static void fit_lines(const QtlReading *readings, const double *weights, size_t n,
                      double enough_variance, double reach_s, QtlReading *out)
{
    for (size_t i = 0; i < n; i++) {
        size_t reach = LEAST_REACH;
        double total = weights[i];
        for (size_t k = 1;
             k <= MOST_REACH && (k <= LEAST_REACH || 0.8 * total * enough_variance < 1); k++) {
            total += (k <= i ? weights[i - k] : 0) + (i + k < n ? weights[i + k] : 0);
            reach = MAX(reach, k);
        }
        out[i] = fit_line(readings, weights, n, i, reach, reach_s);
    }
}

void qtl_denoise(const QtlReading *readings, size_t n, double enough_variance, double reach_s,
                 QtlReading *out)
{
    g_autofree double *weights = g_new0(double, 3 * n);
    double *squares = weights + n, *variances = squares + n;
    for (size_t i = 0; i < n; i++) {
        const bool counts = isfinite(readings[i].value) && readings[i].variance > 0;
        variances[i] = counts ? readings[i].variance : NAN;
        weights[i] = counts ? 1 / (readings[i].variance + enough_variance) : 0;
    }
    fit_lines(readings, weights, n, enough_variance, reach_s, out);

    for (size_t i = 0; i < n; i++)
        squares[i] = pow(readings[i].value - out[i].value, 2);
    g_autofree double *scatter = g_new(double, n);
    for (size_t i = 0; i < n; i++) {
        scatter[i] = qtl_quantile_around(squares, n, i, SCATTER_REACH, 0.5) / MEDIAN_OF_SQUARE;
        if (weights[i] > 0)
            weights[i] /=
                1 + squares[i] / (OUTLIER_SDS * OUTLIER_SDS * fmax(scatter[i], variances[i]));
    }
    fit_lines(readings, weights, n, enough_variance, reach_s, out);

    for (size_t i = 0; i < n; i++) {
        const double departure = readings[i].value - out[i].value;
        const double noise = qtl_quantile_around(variances, n, i, SCATTER_REACH, 0.5);
        /* The larger the noise, the less sure its stated size. */
        const double caution = 1 + noise / (DOUBTFUL_NOISE * enough_variance);
        const double real =
            fmax(0, fmax(scatter[i] - caution * NOISE_MARGIN * noise,
                         departure * departure -
                             caution * CERTAIN_SDS * CERTAIN_SDS * fmax(noise, variances[i])));
        const double kept = real / (real + variances[i]);
        out[i].value += kept * departure;
        out[i].variance = kept * variances[i] + (1 - kept) * (1 - kept) * out[i].variance;
    }
}
