/* One Gauss-Newton step of the whole-test fit: generalised least squares of the residual on the
 * model's derivatives, under priors that say what hearts are like. See docs/whole-test.md. */
#pragma once

#include "core/lag/region.h"
#include "core/lag/response.h"

typedef struct {
    double log_evidence; /* for the drift; -INFINITY when there is no solution */
    double beat_sd_s;
    double step[QTL_N_PARAMETERS];               /* the lags' is on the region's scale */
    double covariance[QTL_N_RAMPS][QTL_N_RAMPS]; /* of that part */
    double data_share; /* of what is known of the overall lag; the rest is the prior's */
} QtlRegression;

/* The middle of the priors. */
void qtl_regression_start(double parameters[QTL_N_PARAMETERS]);

/* `sums` are of bins that were run with `parameters`. `bins_as_one` of them count as one
 * observation: 1 when the whitening has left them independent. */
QtlRegression qtl_regression_solve(const QtlWhitened *sums,
                                   const double parameters[QTL_N_PARAMETERS], double bins_as_one);
