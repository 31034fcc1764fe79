/* Moments at which the beats' shape changes at once and for good, as when a filter is switched on
 * or electrodes are swapped. The marks then move, though the heart has not changed. */
#pragma once

#include "core/beats/leads/clean.h"

/* The leads are without baseline. Adds each to `mishaps`, which holds the bad leads already. */
void qtl_find_signal_changes(const GPtrArray *leads, const QtlBeats *beats, GArray *mishaps);
