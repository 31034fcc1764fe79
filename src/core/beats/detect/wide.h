/* A second look at a signal in which no beats were found. A paced or blocked QRS can be so wide and
 * low in one lead that each of its edges looks like an electrode's step. */
#pragma once

#include "core/beats/leads/clean.h"

/* Beats with their QRS marks, and in `shapes` (of QtlShape, which the caller frees) their families.
 * There are none unless they fill most of the recording. */
QtlBeats *qtl_find_wide_beats(const GPtrArray *leads, GArray **shapes);
