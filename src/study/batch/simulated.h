/* A simulated study, for trying the whole way from ECG files to statistics. */
#pragma once

#include "io/file/output.h"

#define QTL_SIMULATED_CLINICAL_TABLE "clinical.csv"

/* Writes `n_each` low-risk and as many high-risk stress tests into the target, a folder that is
 * made if need be, and then their clinical table. If one file is in the way, none is written. */
bool qtl_write_simulated_cohort(const QtlTarget *folder, size_t n_each, guint32 seed,
                                const QtlProgress *progress, GError **error);
