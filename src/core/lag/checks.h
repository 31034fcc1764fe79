/* The checks that protocols share. docs/method.md lists each finding with its limit. */
#pragma once

#include "core/lag/estimate.h"
#include "core/lag/fit.h"
#include "core/lag/verdict.h"

/* A published lag and the whole-test fit's that are further apart disagree. */
#define QTL_DISAGREEMENT_S 12.0

/* Returns false, having withheld every lag, when the series leave nothing to check. */
bool qtl_check_series(QtlVerdict *verdict, const QtlSeries *series);

void qtl_check_fit(QtlVerdict *verdict, const QtlFit *fit);

/* Returns false, having withheld the published lags in use, when there is no usable curve. */
bool qtl_check_curve(QtlVerdict *verdict, const QtlCurve *curve, QtlSpan place);
