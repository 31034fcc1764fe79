/* QRS and T marks from running templates. */
#pragma once

#include "core/beats/leads/transform.h"
#include "core/beats/tracked/lead-alone.h"

/* Takes beats whose time_s is aligned within each family of `shapes`. Sets qrs_onset_s, and moves
 * time_s to the peak of the main wave. */
void qtl_track_qrs(const GPtrArray *leads, const GArray *shapes, QtlBeats *beats);

/* The T end is defined on the templates' TL1, and each beat is then matched with its template in
 * all leads. Takes beats with their QRS marks, and sets T marks, QT, status and confidence.
 * Fills in `lead_qts` too, unless it is NULL. */
void qtl_track_t_waves(const GPtrArray *leads, const QtlLeadTransform *transform,
                       const GArray *shapes, QtlBeats *beats, QtlLeadQts *lead_qts);
