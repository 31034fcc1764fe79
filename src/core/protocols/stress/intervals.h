/* 95 % intervals that allow for correlated residuals and slow drift. Seeded, so repeatable. */
#pragma once

#include "core/lag/estimate.h"
#include "core/lag/fit.h"

typedef struct {
    QtlLagIntervals published; /* the whole-test fit has its own */
} QtlIntervals;

QtlIntervals *qtl_intervals_new(const QtlEstimate *estimate, const QtlFit *fit);
QTL_DECLARE_SHARED(QtlIntervals, qtl_intervals)
