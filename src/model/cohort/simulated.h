/* A simulated study, for trying the whole way from ECG files to statistics. */
#pragma once

#include "core/core.h"

#define QTL_SIMULATED_CLINICAL_TABLE "clinical.csv"

/* Writes `n_each` low-risk and as many high-risk stress tests into `folder`, which is made if need
 * be, and then their clinical table. Replaces no table but its own. */
bool qtl_write_simulated_cohort(const char *folder, size_t n_each, guint32 seed,
                                const QtlProgress *progress, GError **error);
