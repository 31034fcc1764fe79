/* The published estimate for a stress test (Pérez 2023 and 2025). */
#pragma once

#include "core/lag/checks.h"

QtlEstimate *qtl_estimate_new(QtlSeries *series, const QtlSettings *settings,
                              const QtlPlacement *placement);

/* What the method gives on the whole-test fit's modelled QT, which shows its own bias. */
void qtl_lags_without_noise(const QtlEstimate *estimate, const QtlFit *fit,
                            double lag_s[QTL_N_RAMPS]);

/* The findings on a stress test. They do not wait for the intervals, so no grade changes when those
 * arrive. */
QtlVerdict *qtl_check_stress_test(const QtlEstimate *estimate, const QtlFit *fit);

/* Moves W1 and W3, where QT has not settled in them, to where it has. False if neither moves. */
bool qtl_settle_rest_windows(const QtlEstimate *estimate, const QtlFit *fit, double tolerance_s,
                             QtlPlacement *placement);

/* The area of the QT-RR hysteresis loop: QT before the peak less QT after it, integrated over the
 * RR that both pass through. Positive when QT lags; NAN when they share too little RR. */
double qtl_loop_area_ms2(const QtlSeries *series, double peak_s);
