/* The published lags again with one setting changed at a time. Each is NAN where the analysis
 * with that setting would give none. */
#pragma once

#include "core/protocols/protocol.h"

#define QTL_N_VARIANTS 13    /* every curve, strategy, estimator and peak correction */
#define QTL_N_GAMMA_STEPS 15 /* 0.30 to 1 for exercise, 0 to 0.70 for recovery */

typedef struct {
    const QtlParameter *setting;
    int choice; /* index into setting->choices */
    bool in_use;
    double lag_s[QTL_N_RAMPS];
} QtlVariant;

typedef struct {
    double gamma;
    double lag_s;
} QtlGammaStep;

typedef struct {
    QtlVariant variants[QTL_N_VARIANTS]; /* grouped by setting */
    /* The ramp end that γ governs is automatic here, even where it was placed by hand. */
    QtlGammaStep gamma_steps[QTL_N_RAMPS][QTL_N_GAMMA_STEPS];
} QtlSensitivity;

QtlSensitivity *qtl_sensitivity_new(const QtlResult *result);
QTL_DECLARE_SHARED(QtlSensitivity, qtl_sensitivity)
