/* Leads that fail while others go on: an electrode that comes off, hums, or is pulled about. */
#pragma once

#include "core/beats/detect/shapes.h"

/* Makes each such stretch of a clean lead missing, and adds it to `mishaps`. `shapes` (of QtlShape)
 * are the beats. Returns whether any sample was changed. */
bool qtl_blank_bad_leads(GPtrArray *leads, const GArray *shapes, GArray *mishaps);
