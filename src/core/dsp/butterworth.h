/* The sixth-order Butterworth low-pass, run forwards and backwards so that it delays nothing. */
#pragma once

#include "core/dsp/vector.h"

/* Filters eight signals at once, in place. Each is taken as constant beyond its ends. The gain is
 * one half at the cut-off, which must lie below half the rate. */
void qtl_butterworth_low_pass(QtlLanes *signals, size_t n_samples, double cutoff_hz,
                              double rate_hz);

/* What that filter leaves of a sine's amplitude. */
double qtl_butterworth_gain(double frequency_hz, double cutoff_hz, double rate_hz);
