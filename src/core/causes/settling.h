/* What the whole-test fit says about the published method's windows and curve. None of it looks at
 * a published lag, which is why fixes are chosen by it. */
#pragma once

#include "core/lag/curve.h"
#include "core/lag/fit.h"

/* How far QT is from its steady value, on average over the window or over the half minute before
 * it, whichever is more. The second keeps out a QT that only passes through that value. */
double qtl_unsettled_qt_s(const QtlFit *fit, QtlSpan window);

/* The median of measured QT less the fit's; NAN where the span has none. */
double qtl_unexplained_qt_s(const QtlFit *fit, QtlSpan span);

/* How unfit a window is to put a curve through: the two above together. It is infinite where too
 * few of its beats have a QT. */
double qtl_window_error_s(const QtlFit *fit, QtlSpan window);

/* The RMS distance of a curve from QT with its lag taken out, over the whole recording, in means
 * of 10 s. The curve's own RMS error cannot tell shapes apart where two windows share a rate. */
double qtl_curve_misfit_s(const QtlFit *fit, const QtlCurve *curve);
