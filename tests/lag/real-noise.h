/* Tests with a known lag and real noise: one person's RR, QT made from it, and another person's QT
 * residual added. Nothing here uses the product's fit, so a change to that leaves the tests alone.
 */
#pragma once

#include "core/lag/placement.h"
#include "core/lag/series.h"

/* What a first-order response to RR leaves of a recording's QT, at 4 Hz, with its gaps closed up.
 * A plain fit leaves the least; one that allows for drift leaves more of the slow part. Returns an
 * array of double. */
GArray *real_residual_s(const QtlSeries *series, bool allows_drift);

typedef struct {
    double lag_s[QTL_N_RAMPS]; /* mean delays */
    bool goes_by_direction;    /* else the time constant changes at the peak */
} RealTruth;

/* The curve lies between a hyperbola and a logarithm, and 8 % of the response is instant. The
 * residual starts anywhere, and is mirrored at its ends. */
QtlBeats *real_noise_beats(const QtlSeries *rhythm, RealTruth truth, const GArray *residual_s,
                           GRand *random);
