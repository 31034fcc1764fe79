/* 95 % intervals that allow for correlated residuals and slow drift. Seeded, so repeatable. */
#pragma once

#include "core/lag/estimate.h"
#include "core/lag/fit.h"

typedef struct {
    QtlLagIntervals published;
    QtlLagIntervals whole_test;
} QtlIntervals;

QtlIntervals *qtl_intervals_new(const QtlEstimate *estimate, const QtlFit *fit);
QtlIntervals *qtl_intervals_ref(QtlIntervals *intervals);
void qtl_intervals_unref(QtlIntervals *intervals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlIntervals, qtl_intervals_unref)
