/* Where the windows and ramps go (Pérez 2023, sections 2.4.2 and 2.4.3). Ends placed by hand
 * are kept; a span with no room in the series is not set. */
#pragma once

#include "core/lag/placement.h"
#include "core/lag/series.h"

/* The sample nearest to `placed_s`, or the automatic peak for NAN. */
double qtl_place_peak_s(const QtlSeries *series, double placed_s);

QtlSpan qtl_place_window(const QtlSeries *series, QtlSpanId window, double peak_s, QtlSpan placed);

/* `guide` is in step with the series and least near the peak: the instantaneous QT, or RR. */
QtlSpan qtl_place_ramp(const QtlSeries *series, const double *guide, QtlRamp ramp, double peak_s,
                       double gamma, QtlSpan placed);

/* The part of `span` inside the series; not set when that is under a second. */
QtlSpan qtl_span_inside_series(const QtlSeries *series, QtlSpan span);
