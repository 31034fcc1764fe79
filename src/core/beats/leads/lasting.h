/* A mark moves when a lead that it rests on comes or goes. So a lead that is missing for longer
 * than QT can be carried across has no part in the marks at all. */
#pragma once

#include "core/beats/leads/clean.h"

/* The clean leads that the marks may rest on; never none. */
QtlLeadSet qtl_lasting_leads(const GPtrArray *leads, const QtlBeats *beats);

/* Those of the leads, in an array that borrows them. */
GPtrArray *qtl_pick_leads(const GPtrArray *leads, QtlLeadSet set);
