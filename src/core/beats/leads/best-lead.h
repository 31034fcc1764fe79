/* The lead with the clearest T waves (González 2021). */
#pragma once

#include "core/beats/leads/clean.h"

/* Of the three leads whose T waves stand highest above their noise, the one with the least noise.
 * Only leads with `is_usable` set are considered, and there must be one. */
size_t qtl_best_t_lead(const GPtrArray *leads, const bool *is_usable, const QtlBeats *beats);
