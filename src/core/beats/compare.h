/* How steady the QT series is under each lead transform (Pérez 2023, section 2.4.1). */
#pragma once

#include "core/beats/delineate.h"

/* P_QTV over a span, in ms²: the power above 0.04 Hz of the single-beat QT series, with its
 * outliers left in. Real variability is the same under every transform, so less means fewer errors.
 * NAN where the span is not set or holds fewer than ten QT values. */
double qtl_qtv_power_ms2(const QtlBeats *beats, QtlSpan span);

typedef struct {
    QtlBeats *beats;
    char *t_source;        /* what T end was measured on, in words */
    double measured_share; /* of the beats that have a usable QT */
    double exercise_ms2;   /* P_QTV */
    double recovery_ms2;
} QtlTransformTrial;

typedef struct {
    QtlTransformTrial variants[QTL_N_TRANSFORMS];
} QtlComparison;

/* Measures the T waves again under every transform, with the delineation's own delineator. Fails
 * when cancelled, and with QTL_ERROR_NO_RESULT where there are no leads or no beats. */
QtlComparison *qtl_compare_transforms(const QtlDelineation *delineation, QtlSpan exercise,
                                      QtlSpan recovery, const QtlProgress *progress,
                                      GError **error);

void qtl_comparison_free(QtlComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlComparison, qtl_comparison_free)
