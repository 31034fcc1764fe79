#include "core/lag/drift.h"

#include <complex.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#define ORDER 4
#define N_COLUMNS QTL_DRIFT_N_COLUMNS
#define SETTLING_BINS 40 /* the slowest shape forgets its start in about 8 */

/* Butterworth low-pass shapes. */
static const struct {
    double corner_hz;
    int order;
} shapes[QTL_DRIFT_N_SHAPES] = {
    {0.002, 1}, {0.005, 1}, {0.005, 4}, {0.007, 4}, {0.010, 4}, {0.014, 4}, {0.020, 4},
};

/* x[n] = Σ feedback[k]·x[n − 1 − k] + noise of this variance */
typedef struct {
    double feedback[ORDER];
    double variance;
} Process;

static Process process_of(QtlDrift drift)
{
    const int order = shapes[drift.shape].order;
    const double corner = 2 * G_PI * shapes[drift.shape].corner_hz * QTL_DRIFT_BIN_S;
    double complex polynomial[ORDER + 1] = {1};
    for (int k = 0; k < order; k++) {
        const double angle = G_PI * (2 * k + order + 1) / (2 * order);
        const double complex pole = cexp(corner * cexp(I * angle));
        for (int i = k + 1; i > 0; i--)
            polynomial[i] -= pole * polynomial[i - 1];
    }
    Process process;
    double at_zero_hz = 1;
    for (int k = 0; k < ORDER; k++) {
        process.feedback[k] = -creal(polynomial[k + 1]);
        at_zero_hz -= process.feedback[k];
    }
    process.variance = drift.level * at_zero_hz * at_zero_hz;
    return process;
}

/* The state is the last ORDER values of the drift, as each column would have them. */
typedef struct {
    double state[ORDER][N_COLUMNS];
    double covariance[ORDER][ORDER];
} Filter;

static void predict(Filter *filter, const Process *process)
{
    double newest[N_COLUMNS] = {0};
    double cross_covariance[ORDER] = {0};
    for (int k = 0; k < ORDER; k++) {
        for (int c = 0; c < N_COLUMNS; c++)
            newest[c] += process->feedback[k] * filter->state[k][c];
        for (int j = 0; j < ORDER; j++)
            cross_covariance[j] += process->feedback[k] * filter->covariance[k][j];
    }
    double variance = process->variance;
    for (int j = 0; j < ORDER; j++)
        variance += process->feedback[j] * cross_covariance[j];
    for (int k = ORDER - 1; k > 0; k--) {
        memcpy(filter->state[k], filter->state[k - 1], sizeof newest);
        for (int j = ORDER - 1; j > 0; j--)
            filter->covariance[k][j] = filter->covariance[k - 1][j - 1];
    }
    memcpy(filter->state[0], newest, sizeof newest);
    filter->covariance[0][0] = variance;
    for (int j = 1; j < ORDER; j++)
        filter->covariance[0][j] = filter->covariance[j][0] = cross_covariance[j - 1];
}

static void add_row(QtlWhitened *restrict whitened, const double *restrict columns,
                    double precision)
{
    for (int row = 0; row < N_COLUMNS; row++)
        for (int c = 0; c < N_COLUMNS; c++)
            whitened->products[row][c] += columns[row] * precision * columns[c];
    whitened->log_determinant -= log(precision);
    whitened->n_bins++;
}

static void observe(Filter *filter, const QtlBin *bin, QtlWhitened *whitened)
{
    const double precision = bin->weight / (filter->covariance[0][0] * bin->weight + 1);
    double innovation[N_COLUMNS];
    double cross_covariance[ORDER];
    memcpy(cross_covariance, filter->covariance[0], sizeof cross_covariance);
    for (int c = 0; c < N_COLUMNS; c++)
        innovation[c] = bin->columns[c] - filter->state[0][c];
    for (int k = 0; k < ORDER; k++) {
        for (int c = 0; c < N_COLUMNS; c++)
            filter->state[k][c] += cross_covariance[k] * precision * innovation[c];
        for (int j = 0; j < ORDER; j++)
            filter->covariance[k][j] -= cross_covariance[k] * cross_covariance[j] * precision;
    }
    add_row(whitened, innovation, precision);
}

QtlWhitened qtl_drift_whiten(QtlDrift drift, const QtlBin *bins, size_t n_bins)
{
    QtlWhitened whitened = {0};
    if (drift.level == 0) {
        for (size_t i = 0; i < n_bins; i++)
            if (bins[i].weight > 0)
                add_row(&whitened, bins[i].columns, bins[i].weight);
        return whitened;
    }
    const Process process = process_of(drift);
    Filter filter = {0};
    for (int i = 0; i < SETTLING_BINS; i++)
        predict(&filter, &process);
    for (size_t i = 0; i < n_bins; i++) {
        predict(&filter, &process);
        if (bins[i].weight > 0)
            observe(&filter, &bins[i], &whitened);
    }
    return whitened;
}

void qtl_drift_draw(QtlDrift drift, gsl_rng *random, double *values, size_t n_bins)
{
    const Process process = process_of(drift);
    double past[ORDER] = {0};
    for (size_t i = 0; i < SETTLING_BINS + n_bins; i++) {
        double value = gsl_ran_gaussian_ziggurat(random, sqrt(process.variance));
        for (int k = 0; k < ORDER; k++)
            value += process.feedback[k] * past[k];
        memmove(past + 1, past, (ORDER - 1) * sizeof *past);
        past[0] = value;
        if (i >= SETTLING_BINS)
            values[i - SETTLING_BINS] = value;
    }
}
