/* T marks from running templates. */
#pragma once

#include "core/beats/leads/transform.h"
#include "core/beats/tracked/ensemble.h"

/* The T end is defined on the templates' TL1, and each beat is then matched with its template in
 * all leads. Takes beats with their QRS marks, and sets T marks, QT, status and confidence. */
void qtl_track_t_waves(const GPtrArray *leads, const QtlLeadTransform *transform,
                       const GArray *shapes, QtlBeats *beats);
