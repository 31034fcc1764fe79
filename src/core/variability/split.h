/* The time-frequency maps of RR and QT, and QT's low-frequency power split by their coherence. */
#pragma once

#include "core/variability/variability.h"

/* Fills in the maps, and the LF power and its unrelated part at each of the variability's times.
 * The unrelated part is unbiased, and so may exceed the whole. The series are in ms at 4 Hz, padded
 * to 4·length samples. */
void qtl_split_variability(QtlVariability *variability, const double *rr_ms, const double *qt_ms,
                           size_t length);
