/* The changes that might clear a finding. Of each kind only the one that fits QT best is put
 * forward: trying the rest until a finding went would be choosing by the lag. */
#pragma once

#include "core/result.h"

typedef enum {
    QTL_REMEDY_RESET, /* of what was placed by hand; there is one for each such thing, and for all
                       */
    QTL_REMEDY_LIMIT,
    QTL_REMEDY_CURVE,
    QTL_REMEDY_CORRECTION,
    QTL_REMEDY_WINDOWS,
    QTL_REMEDY_WINDOWS_AND_CURVE,
    QTL_REMEDY_SPORT,
    QTL_REMEDY_GATE,
    QTL_N_REMEDIES,
} QtlRemedy;

typedef struct {
    QtlRemedy remedy;
    QtlFix fix;
    QtlVerdict *verdict; /* with the fix applied */
    double misfit_s;     /* of its curve; see qtl_curve_misfit_s() */
} QtlTrial;

/* Of QtlTrial; empty where this kind of change does not apply. The caller frees the array. */
GArray *qtl_try_remedy(const QtlResult *result, QtlRemedy remedy);
