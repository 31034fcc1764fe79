/* The three parts of the verdict on a stress test, in the order in which they run. */
#pragma once

#include "core/protocols/stress/stress.h"

#define QTL_LEAST_PHASE_CHANGE_BPM 10.0

typedef struct {
    QtlVerdict *verdict;
    const QtlEstimate *estimate;
    const QtlSeries *series;
    const QtlFit *fit;
} QtlStressCheck;

/* The course of heart rate: rest, one ramp up, one down. */
void qtl_check_course(const QtlStressCheck *check);

/* The windows, their curve and the ramps. Returns whether the windows can be used. */
bool qtl_check_spans(const QtlStressCheck *check);

/* The published lags, with and without the peak correction. */
void qtl_check_ramp_lags(const QtlStressCheck *check);

/* The median over 20 s. */
double qtl_rate_level_bpm(const QtlSeries *series, double time_s);
