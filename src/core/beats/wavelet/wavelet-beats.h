/* Marks for a list of beats by the wavelet delineator, each beat on its own. */
#pragma once

#include "core/beats/detect/activity.h"
#include "core/beats/wavelet/wavelet-marks.h"

/* Sets qrs_onset_s by the multi-lead rule, from the leads that are not drowned in noise. */
void qtl_wavelet_mark_qrs_onsets(const QtlActivity *activity, QtlBeats *beats);

/* On `t_lead` or, where that is NULL, by the multi-lead rule. */
void qtl_wavelet_mark_t_waves(const GPtrArray *leads, const QtlLead *t_lead, QtlBeats *beats);

/* Enters T marks into a beat that has its QRS onset. A status that the beat already has stays. */
void qtl_beat_set_t_marks(QtlBeat *beat, QtlTMarks marks);
