#include "core/lag/drift.h"

#include "core/dsp/vector.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define N_COLUMNS QTL_DRIFT_N_COLUMNS
/* Variances are multiplied up until this far from 1, since a logarithm a bin is costly. */
#define GREATEST_PRODUCT 1e100

/* x[n] = carry_over·x[n − 1] + noise of the variance `renewal` */
typedef struct {
    double carry_over, renewal;
    double variance;         /* of the filter's estimate */
    double state[N_COLUMNS]; /* that estimate, as each column would have it */
} Process;

static Process process_of(double variance, double memory_s)
{
    const double carry_over = exp(-QTL_DRIFT_BIN_S / memory_s);
    return (Process){carry_over, variance * (1 - carry_over * carry_over), variance, {0}};
}

static inline void predict(Process *process, double unrest)
{
    process->variance =
        process->carry_over * process->carry_over * process->variance + process->renewal * unrest;
    for (int c = 0; c < N_COLUMNS; c++)
        process->state[c] *= process->carry_over;
}

/* `covariance` is that of the process with the innovation. */
static inline void correct(Process *restrict process, const double *restrict innovation,
                           double covariance, double precision)
{
    process->variance -= covariance * covariance * precision;
    for (int c = 0; c < N_COLUMNS; c++)
        process->state[c] += covariance * precision * innovation[c];
}

static inline void add_row(QtlWhitened *restrict whitened, const double *restrict columns,
                           double precision)
{
    for (int row = 0; row < N_COLUMNS; row++)
        for (int c = 0; c < N_COLUMNS; c++)
            whitened->products[row][c] += columns[row] * precision * columns[c];
    whitened->n_bins++;
}

QTL_VECTORISED static QtlWhitened whiten(QtlDrift drift, const QtlBin *bins, size_t n_bins)
{
    QtlWhitened whitened = {0};
    Process quick = process_of(drift.quick, QTL_QUICK_DRIFT_S);
    Process slow = process_of(drift.slow, QTL_SLOW_DRIFT_S);
    double between = 0; /* the covariance of the two estimates */
    double determinant = 1;
    for (const QtlBin *bin = bins; bin < bins + n_bins; bin++) {
        predict(&quick, bin->unrest);
        predict(&slow, bin->unrest);
        between *= quick.carry_over * slow.carry_over;
        if (!(bin->weight > 0))
            continue;
        const double with_quick = quick.variance + between;
        const double with_slow = slow.variance + between;
        const double variance = with_quick + with_slow + bin->unrest / bin->weight;
        const double precision = 1 / variance;
        double innovation[N_COLUMNS];
        for (int c = 0; c < N_COLUMNS; c++)
            innovation[c] = bin->columns[c] - quick.state[c] - slow.state[c];
        correct(&quick, innovation, with_quick, precision);
        correct(&slow, innovation, with_slow, precision);
        between -= with_quick * with_slow * precision;
        add_row(&whitened, innovation, precision);
        determinant *= variance;
        if (determinant > GREATEST_PRODUCT || determinant < 1 / GREATEST_PRODUCT) {
            whitened.log_determinant += log(determinant);
            determinant = 1;
        }
    }
    whitened.log_determinant += log(determinant);
    return whitened;
}

QtlWhitened qtl_drift_whiten(QtlDrift drift, const QtlBin *bins, size_t n_bins)
{
    return whiten(drift, bins, n_bins);
}

static void add_draw(Process process, gsl_rng *random, double *values, size_t n_bins)
{
    double value = gsl_ran_gaussian_ziggurat(random, sqrt(process.variance));
    for (size_t i = 0; i < n_bins; i++) {
        values[i] += value;
        value =
            process.carry_over * value + gsl_ran_gaussian_ziggurat(random, sqrt(process.renewal));
    }
}

void qtl_drift_draw(QtlDrift drift, gsl_rng *random, double *values, size_t n_bins)
{
    for (size_t i = 0; i < n_bins; i++)
        values[i] = 0;
    add_draw(process_of(drift.quick, QTL_QUICK_DRIFT_S), random, values, n_bins);
    add_draw(process_of(drift.slow, QTL_SLOW_DRIFT_S), random, values, n_bins);
}
