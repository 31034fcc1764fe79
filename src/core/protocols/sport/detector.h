/* The Laplacian likelihood-ratio detector of accelerations and decelerations of heart rate
 * (Romagnoli 2025, section III-E). */
#pragma once

#include "core/lag/placement.h"
#include "core/lag/series.h"

#define QTL_DETECTOR_RATE_HZ 1.0

/* A run of the statistic above its threshold. */
typedef struct {
    QtlRamp kind;
    double peak_s; /* where the statistic is greatest */
    QtlSpan span;
    double step_bpm; /* of the transition fitted at the peak */
} QtlTransition;

typedef struct {
    double window_s;
    double start_s; /* each point stands at the middle of its window */
    size_t n_points;
    double *statistic[QTL_N_RAMPS]; /* for accelerations and for decelerations; never negative */
    double threshold[QTL_N_RAMPS];
    size_t n_transitions;
    QtlTransition *transitions; /* in order of time */
} QtlDetector;

QtlDetector *qtl_detector_new(const QtlSeries *series, double window_s);
QTL_DECLARE_SHARED(QtlDetector, qtl_detector)

static inline double qtl_detector_time_s(const QtlDetector *detector, size_t index)
{
    return detector->start_s + (double)index / QTL_DETECTOR_RATE_HZ;
}
