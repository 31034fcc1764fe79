/* Takes measurement noise out of a series without delaying it or flattening its real changes. */
#pragma once

#include <stddef.h>

typedef struct {
    double time_s;
    double value; /* NAN where there is none */
    double variance;
} QtlReading;

/* Each value is drawn towards a straight line through its neighbours on both sides, as far as its
 * variance explains their difference. The line takes in just enough neighbours to reach
 * `enough_variance`, and none farther than `reach_s`. `out` must not be `readings`. */
void qtl_denoise(const QtlReading *readings, size_t n, double enough_variance, double reach_s,
                 QtlReading *out);
