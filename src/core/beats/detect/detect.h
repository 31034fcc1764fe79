/* The two QRS detectors. Each returns the times of the beats, as doubles in order. */
#pragma once

#include "core/beats/detect/activity.h"

/* The most believable sequence of beats, by their size, their shape and their rhythm. The times
 * are the middles of the complexes, good to some 10 ms. */
GArray *qtl_detect_tracked(const QtlActivity *activity);

/* The detector of Martínez 2004 on each lead, then the multi-lead rule. The times are the
 * peaks of the main waves. */
GArray *qtl_detect_wavelet(const QtlActivity *activity);
