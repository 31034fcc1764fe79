/* 95 % intervals that allow for correlated residuals and slow drift. Seeded, so repeatable. */
#pragma once

#include "core/lag/estimate.h"
#include "core/lag/fit.h"

/* An interval that cannot be given is not set. */
typedef struct {
    QtlSpan lag_s[QTL_N_RAMPS];
    QtlSpan difference_s;
} QtlLagIntervals;

#define QTL_LAG_INTERVALS_NONE ((QtlLagIntervals){{{NAN, NAN}, {NAN, NAN}}, {NAN, NAN}})

typedef struct {
    QtlLagIntervals published;
    QtlLagIntervals whole_test;
} QtlIntervals;

QtlIntervals *qtl_intervals_new(const QtlEstimate *estimate, const QtlFit *fit);
QtlIntervals *qtl_intervals_ref(QtlIntervals *intervals);
void qtl_intervals_unref(QtlIntervals *intervals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlIntervals, qtl_intervals_unref)

/* The whole-test intervals alone, which cost nothing. */
QtlLagIntervals qtl_fit_intervals(const QtlFit *fit);
