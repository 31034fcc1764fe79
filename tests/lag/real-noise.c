#include "lag/real-noise.h"

#include <gsl/gsl_multifit.h>

#define INSTANT_SHARE 0.08
#define STARTING_SAMPLES 80
#define BIN_SAMPLES 20
#define DRIFT_CARRY_OVER 0.9 /* from one bin to the next */
#define N_LAGS 30            /* from 10 to 160 s */

enum { CONSTANT, SLOW_INVERSE, SLOW_LOG, INSTANT_LOG, QT, N_TERMS };

typedef struct {
    double terms[N_TERMS];
} Row;

/* A row for each sample with a measured QT. */
static GArray *rows_of(const QtlSeries *series, double lag_s)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
    const double first_rr_s = qtl_samples_mean(series->rr_s, (QtlRange){0, STARTING_SAMPLES});
    const double gain = 1 / (lag_s * QTL_SERIES_RATE_HZ + 1);
    Row row = {{1, 1 / first_rr_s, log(first_rr_s)}};
    for (size_t i = 0; i < series->n_samples; i++) {
        row.terms[INSTANT_LOG] = log(series->rr_s[i]);
        row.terms[SLOW_INVERSE] += gain * (1 / series->rr_s[i] - row.terms[SLOW_INVERSE]);
        row.terms[SLOW_LOG] += gain * (row.terms[INSTANT_LOG] - row.terms[SLOW_LOG]);
        row.terms[QT] = series->qt_s[i];
        if (!series->qt_is_filled[i])
            g_array_append_val(rows, row);
    }
    return rows;
}

/* Least squares on bins, each less a share of the one before. Returns the sum of squares. */
static double regress(const GArray *rows, bool allows_drift, double coefficients[QT])
{
    const size_t n_bins = rows->len / BIN_SAMPLES;
    const size_t n_terms = allows_drift ? QT : INSTANT_LOG;
    g_autofree Row *bins = g_new0(Row, n_bins);
    for (size_t i = 0; i < n_bins * BIN_SAMPLES; i++)
        for (int term = 0; term < N_TERMS; term++)
            bins[i / BIN_SAMPLES].terms[term] += g_array_index(rows, Row, i).terms[term];
    for (size_t b = n_bins - 1; allows_drift && b > 0; b--)
        for (int term = 0; term < N_TERMS; term++)
            bins[b].terms[term] -= DRIFT_CARRY_OVER * bins[b - 1].terms[term];
    const gsl_matrix_view design =
        gsl_matrix_view_array_with_tda(bins[1].terms, n_bins - 1, n_terms, N_TERMS);
    const gsl_vector_view qt =
        gsl_vector_view_array_with_stride(&bins[1].terms[QT], N_TERMS, n_bins - 1);
    gsl_vector_view solution = gsl_vector_view_array(coefficients, n_terms);
    double unused[QT * QT];
    gsl_matrix_view covariance = gsl_matrix_view_array(unused, n_terms, n_terms);
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(n_bins - 1, n_terms);
    double squares;
    gsl_multifit_linear(&design.matrix, &qt.vector, &solution.vector, &covariance.matrix, &squares,
                        work);
    gsl_multifit_linear_free(work);
    return squares;
}

GArray *real_residual_s(const QtlSeries *series, bool allows_drift)
{
    GArray *residual_s = g_array_new(FALSE, FALSE, sizeof(double));
    double least = INFINITY;
    for (int i = 0; i < N_LAGS; i++) {
        g_autoptr(GArray) rows = rows_of(series, 10 * pow(16, i / (N_LAGS - 1.0)));
        double coefficients[QT] = {0};
        const double squares = regress(rows, allows_drift, coefficients);
        if (squares >= least)
            continue;
        least = squares;
        g_array_set_size(residual_s, rows->len);
        for (size_t j = 0; j < rows->len; j++) {
            const double *terms = g_array_index(rows, Row, j).terms;
            g_array_index(residual_s, double, j) = terms[QT];
            for (int term = 0; term < QT; term++)
                g_array_index(residual_s, double, j) -= coefficients[term] * terms[term];
        }
    }
    return residual_s;
}

static double mirrored(const GArray *values, size_t index)
{
    const size_t count = values->len;
    const size_t place = index % (2 * count);
    return g_array_index(values, double, MIN(place, 2 * count - 1 - place));
}

static double steady_qt_s(double hyperbolic_share, double rr_s)
{
    return hyperbolic_share * (0.49 - 0.085 / rr_s) +
           (1 - hyperbolic_share) * (0.41 + 0.145 * log(rr_s));
}

QtlBeats *real_noise_beats(const QtlSeries *rhythm, RealTruth truth, const GArray *residual_s,
                           GRand *random)
{
    const double share = g_rand_double(random);
    const size_t offset = (size_t)g_rand_int_range(random, 0, 2 * (int)residual_s->len);
    double slow_qt_s =
        steady_qt_s(share, qtl_samples_mean(rhythm->rr_s, (QtlRange){0, STARTING_SAMPLES}));
    QtlBeats *beats = qtl_beats_new();
    for (size_t i = 1; i < rhythm->n_beats; i++) {
        const QtlSeriesBeat *source = &rhythm->beats[i];
        const size_t sample = qtl_series_index(rhythm, source->time_s);
        const double target_s = steady_qt_s(share, rhythm->rr_s[sample]);
        const bool is_rising =
            truth.goes_by_direction ? target_s < slow_qt_s : source->time_s <= rhythm->peak_s;
        const double tau_s =
            truth.lag_s[is_rising ? QTL_EXERCISE : QTL_RECOVERY] / (1 - INSTANT_SHARE);
        slow_qt_s -= (target_s - slow_qt_s) * expm1((source[-1].time_s - source->time_s) / tau_s);
        QtlBeat beat = qtl_beat_at_time(source->time_s);
        beat.rr_s = source->rr_s;
        beat.qt_s = slow_qt_s + INSTANT_SHARE * (target_s - slow_qt_s) +
                    mirrored(residual_s, offset + sample);
        beat.status = isnan(beat.rr_s) ? QTL_BEAT_NO_QT : QTL_BEAT_OK;
        g_array_append_val(beats, beat);
    }
    return beats;
}
