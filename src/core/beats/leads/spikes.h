/* The spikes of a pacemaker, which are far narrower than any wave of the heart. The low-pass would
 * widen each into something like a QRS, so they are cut out before it. */
#pragma once

#include "core/beats/leads/lead-choice.h"

/* Returns how many there are, and puts those to cut out into `spikes` (of QtlGap), in order. Finds
 * none in a lead that has only a few, or is sampled too slowly to tell a spike from an R wave. */
size_t qtl_find_spikes(const QtlLead *lead, GArray *spikes);
