/* Another delineator's marks for a recording. */
#pragma once

#include "model/analysis.h"

/* From a beat table or a WFDB annotation file. Fails when no mark falls inside the recording.
 * Marks outside a crop are kept, for when it is removed. */
QtlBeats *qtl_import_marks(const char *path, const QtlAnalysis *analysis, GError **error);
