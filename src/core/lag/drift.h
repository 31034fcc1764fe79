/* QT's error as white noise plus slow drift. The drift is an all-pole process whose spectrum is
 * flat up to a corner, on bins of QTL_DRIFT_BIN_S. A Kalman filter whitens it exactly, gaps
 * included, which gives generalised least squares and the likelihood. */
#pragma once

#include <glib.h>
#include <gsl/gsl_rng.h>

#define QTL_DRIFT_BIN_S 10
#define QTL_DRIFT_N_SHAPES 7
#define QTL_DRIFT_N_COLUMNS 6

typedef struct {
    int shape;    /* below QTL_DRIFT_N_SHAPES: the corner and its steepness */
    double level; /* the drift's spectrum at 0 Hz, as a variance per bin; one beat's noise is 1 */
} QtlDrift;

/* One bin of a regression: the mean of each column, and how many beats that stands for. */
typedef struct {
    double weight;
    double columns[QTL_DRIFT_N_COLUMNS];
} QtlBin;

/* With C the covariance of the bins that have weight, and X their columns. */
typedef struct {
    double products[QTL_DRIFT_N_COLUMNS][QTL_DRIFT_N_COLUMNS]; /* X'C⁻¹X */
    double log_determinant;                                    /* of C */
    size_t n_bins;
} QtlWhitened;

QtlWhitened qtl_drift_whiten(QtlDrift drift, const QtlBin *bins, size_t n_bins);

/* Draws the drift alone, a value for each bin. */
void qtl_drift_draw(QtlDrift drift, gsl_rng *random, double *values, size_t n_bins);
