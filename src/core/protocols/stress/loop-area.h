/* The area of the QT-RR hysteresis loop. */
#pragma once

#include "core/lag/series.h"

/* QT before the peak less QT after it, integrated over the RR that both pass through. Positive
 * when QT lags; NAN when they share too little RR. */
double qtl_loop_area_ms2(const QtlSeries *series, double peak_s);
