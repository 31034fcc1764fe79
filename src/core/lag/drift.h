/* QT's error as white noise plus two drifts, a quick and a slow one, on bins of QTL_DRIFT_BIN_S.
 * Each drift is a first-order process. A Kalman filter whitens their sum exactly, gaps included,
 * which gives generalised least squares and the likelihood. */
#pragma once

#include <glib.h>
#include <gsl/gsl_rng.h>

#define QTL_DRIFT_BIN_S 10
#define QTL_DRIFT_N_COLUMNS 8

/* How long each drift takes to forget itself by a factor of e. */
#define QTL_QUICK_DRIFT_S 40.0
#define QTL_SLOW_DRIFT_S 300.0

/* Variances, with that of one beat's white noise as the unit. */
typedef struct {
    double quick, slow;
} QtlDrift;

/* One account of the residual. */
typedef struct {
    QtlDrift drift;
    double beat_sd_s; /* of the white noise */
} QtlNoise;

/* One bin of a regression. */
typedef struct {
    double weight; /* how many beats it stands for */
    double unrest; /* scales every variance here; about 1 on average */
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
