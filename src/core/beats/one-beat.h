/* Measures a beat that the detector missed. */
#pragma once

#include "core/beats/delineate.h"

/* The beat whose QRS is the strongest within 100 ms of `near_s`, measured so that its marks agree
 * with those of the delineation's beats round it. Its rr_s is from the delineation's beat before.
 * Where nothing can be measured, as in a gap or a beat table, the beat lies at `near_s`, has no
 * marks, and its status says why. Takes about a millisecond, however long the recording. */
QtlBeat qtl_measure_beat(const QtlDelineation *delineation, double near_s);
