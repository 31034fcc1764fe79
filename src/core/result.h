/* Every stage from beats to lags, in one plain struct. The stages are immutable and shared by
 * reference, so a copy is cheap and can go to another thread. */
#pragma once

#include "core/lag/intervals.h"
#include "core/lag/sensitivity.h"
#include "core/lag/verdict.h"

/* Start from {0}. */
typedef struct {
    QtlBeats *beats; /* not to be changed while a result holds it */
    QtlSettings settings;
    QtlPlacement placement;

    /* Never NULL after qtl_result_update(). */
    QtlSeries *series;
    QtlFit *fit;
    QtlEstimate *estimate;
    QtlVerdict *verdict;

    /* The slow stages: NULL until added, and again after an update that bears on them. */
    QtlIntervals *intervals;
    QtlSensitivity *sensitivity;
} QtlResult;

/* Lags as they are to be shown: NAN where they have no basis. */
typedef struct {
    double lag_s[QTL_N_RAMPS];
    double difference_s; /* recovery minus exercise */
    QtlLagIntervals intervals;
} QtlLags;

/* Re-runs the quick stages that the change reaches. Beats are compared by address. */
void qtl_result_update(QtlResult *result, QtlBeats *beats, const QtlSettings *settings,
                       const QtlPlacement *placement);

/* Each does nothing when the stage is there already. */
void qtl_result_add_intervals(QtlResult *result);
void qtl_result_add_sensitivity(QtlResult *result);

QtlLags qtl_result_lags(const QtlResult *result, QtlMethod method);

/* NAN unless a lag of each ramp has a basis. */
double qtl_result_loop_area_ms2(const QtlResult *result);

QtlResult qtl_result_copy(const QtlResult *result);
void qtl_result_clear(QtlResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlResult, qtl_result_clear)
