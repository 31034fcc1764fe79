/* The published estimate for a stress test (Pérez 2023 and 2025). */
#pragma once

#include "core/lag/checks.h"

QtlEstimate *qtl_estimate_new(QtlSeries *series, const QtlSettings *settings,
                              const QtlPlacement *placement);

/* The verdict on a stress test. It does not wait for the intervals, so it never changes when they
 * arrive. */
QtlVerdict *qtl_check_stress_test(const QtlEstimate *estimate, const QtlFit *fit);

/* The area of the QT-RR hysteresis loop: QT before the peak less QT after it, integrated over the
 * RR that both pass through. Positive when QT lags; NAN when they share too little RR. */
double qtl_loop_area_ms2(const QtlSeries *series, double peak_s);
