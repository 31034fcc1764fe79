/* Tells heartbeats from what a detector finds in noise and after an electrode has come off. */
#pragma once

#include "core/beats/detect/shapes.h"

/* Removes from `times_s` (doubles) and `shapes` (QtlShape, in step) the detections of stretches
 * that hold no ECG, and appends those stretches to `gaps` (QtlSpan), which is then no longer in
 * order. */
void qtl_drop_beats_without_contact(const QtlActivity *activity, GArray *times_s, GArray *shapes,
                                    GArray *gaps);

/* Keeps those of another detector's `times_s` that lie on, or between neighbours of, the beats that
 * the function above has kept; rr_s tells where those are unbroken. */
void qtl_keep_beats_in_contact(GArray *times_s, const QtlBeats *in_contact);
