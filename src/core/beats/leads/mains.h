/* Finds the hum of 50 or 60 Hz mains in the clean leads, and subtracts it. */
#pragma once

#include "core/beats/leads/clean.h"

/* `source_rate_hz` is the rate at which the leads were recorded. Hum that is large enough to see is
 * added to `mishaps`, which may be NULL. */
void qtl_remove_mains(GPtrArray *leads, double source_rate_hz, GArray *mishaps);
