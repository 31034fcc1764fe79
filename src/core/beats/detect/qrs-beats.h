/* From detections to beats with their RR and their kind: normal, ectopic, next to one, or noisy. */
#pragma once

#include "core/beats/detect/shapes.h"

/* `times_s` (doubles) and `shapes` are in step. No RR spans one of `gaps` (QtlSpan). The beats lie
 * at the peaks of their main waves in `leads`, and have their QRS onsets. Where `leads` is NULL,
 * they lie at the given times and have no marks. */
QtlBeats *qtl_qrs_beats(const GPtrArray *leads, const GArray *times_s, const GArray *shapes,
                        const GArray *gaps);
