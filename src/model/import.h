/* Another delineator's marks for a recording. */
#pragma once

#include "core/recording.h"

/* From a beat table or a WFDB annotation file. Fails when no mark falls inside the recording. */
QtlBeats *qtl_import_marks(const char *path, const QtlRecording *recording, GError **error);
