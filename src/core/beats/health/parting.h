/* Stretches in which the leads' own QT does not run alongside TL1's. */
#pragma once

#include "core/beats/tracked/lead-alone.h"

/* Adds the worst to `mishaps`, if at least half of the leads that give a QT there have parted. */
void qtl_find_parting_leads(const GPtrArray *leads, const QtlBeats *beats, const QtlLeadQts *qts,
                            GArray *mishaps);
