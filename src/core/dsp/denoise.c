#include "core/dsp/denoise.h"

#include "core/dsp/samples.h"

#include <glib.h>
#include <math.h>

#define LEAST_REACH 3          /* [tuned] readings on each side */
#define MOST_REACH 48          /* [tuned] */
#define SCATTER_REACH 12       /* [tuned] */
#define MEDIAN_OF_SQUARE 0.455 /* [maths] of a standard normal value */
#define TWICING_VARIANCE 1.4   /* [tuned] */
#define ROUGHNESS_MARGIN 1.3   /* [tuned] for the noise that neighbours share */
#define LEAST_SCALE 0.25       /* [tuned] */
#define OUTLIER_SDS 3.0        /* [tuned] */
#define DOUBTFUL_NOISE 12.0    /* [tuned] times the variance that is enough */
#define NOISE_MARGIN 3.0       /* [tuned] scatter over this many stated variances is real */
#define CERTAIN_SDS 6.0        /* [tuned] a single departure this large is real */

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
    s2 += 0.01 * s0; /* a lone reading gives a level line */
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

/* A line cuts the corners of a curve. Fitting again to what it missed puts most of that back. */
static void fit_twice(const QtlReading *readings, const double *weights, size_t n,
                      double enough_variance, double reach_s, QtlReading *out)
{
    g_autofree QtlReading *missed = g_new(QtlReading, 2 * n);
    fit_lines(readings, weights, n, enough_variance, reach_s, out);
    for (size_t i = 0; i < n; i++)
        missed[i] =
            (QtlReading){.time_s = readings[i].time_s, .value = readings[i].value - out[i].value};
    fit_lines(missed, weights, n, enough_variance, reach_s, missed + n);
    for (size_t i = 0; i < n; i++) {
        out[i].value += missed[n + i].value;
        out[i].variance *= TWICING_VARIANCE;
    }
}

/* A series that is smoother from reading to reading than its variances allow has smaller ones. */
static void check_variances(const QtlReading *readings, size_t n, double *variances)
{
    g_autofree double *ratios = qtl_samples_new_unknown(n);
    for (size_t i = 1; i + 1 < n; i++) {
        const QtlReading *r = readings + i;
        ratios[i] = pow(r[-1].value - 2 * r->value + r[1].value, 2) /
                    (r[-1].variance + 4 * r->variance + r[1].variance);
    }
    g_autofree double *usual = qtl_running_quantile(ratios, n, 2 * SCATTER_REACH, 0.5);
    for (size_t i = 0; i < n; i++) {
        const double scale =
            fmax(fmin(ROUGHNESS_MARGIN * usual[i] / MEDIAN_OF_SQUARE, 1), LEAST_SCALE);
        variances[i] = isfinite(readings[i].value) && readings[i].variance > 0
                           ? scale * readings[i].variance
                           : NAN;
    }
}

void qtl_denoise(const QtlReading *readings, size_t n, double enough_variance, double reach_s,
                 QtlReading *out)
{
    g_autofree double *weights = g_new0(double, 3 * n);
    double *variances = weights + n, *squares = variances + n;
    check_variances(readings, n, variances);
    for (size_t i = 0; i < n; i++)
        weights[i] = isfinite(variances[i]) ? 1 / (variances[i] + enough_variance) : 0;
    g_autofree double *noise = qtl_running_quantile(variances, n, SCATTER_REACH, 0.5);
    fit_lines(readings, weights, n, enough_variance, reach_s, out);

    for (size_t i = 0; i < n; i++)
        squares[i] = pow(readings[i].value - out[i].value, 2);
    g_autofree double *scatter = qtl_running_quantile(squares, n, SCATTER_REACH, 0.5);
    for (size_t i = 0; i < n; i++) {
        scatter[i] /= MEDIAN_OF_SQUARE;
        if (weights[i] > 0)
            weights[i] /=
                1 + squares[i] / (OUTLIER_SDS * OUTLIER_SDS * fmax(scatter[i], variances[i]));
    }
    fit_twice(readings, weights, n, enough_variance, reach_s, out);

    for (size_t i = 0; i < n; i++) {
        const double departure = readings[i].value - out[i].value;
        /* The larger the noise, the less sure its stated size. */
        const double caution = 1 + noise[i] / (DOUBTFUL_NOISE * enough_variance);
        const double lasting = scatter[i] - caution * NOISE_MARGIN * noise[i];
        const double sudden = departure * departure -
                              caution * CERTAIN_SDS * CERTAIN_SDS * fmax(noise[i], variances[i]);
        const double real = fmax(0, fmax(lasting, sudden)), kept = real / (real + variances[i]);
        out[i].value += kept * departure;
        out[i].variance = kept * variances[i] + (1 - kept) * (1 - kept) * out[i].variance;
    }
}
