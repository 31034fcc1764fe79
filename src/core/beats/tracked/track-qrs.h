/* QRS marks from running templates. */
#pragma once

#include "core/beats/tracked/ensemble.h"

/* Takes beats whose time_s is aligned within each family of `shapes`. Sets qrs_onset_s, and moves
 * time_s to the peak of the main wave. */
void qtl_track_qrs(const GPtrArray *leads, const GArray *shapes, QtlBeats *beats);
