/* WFDB's compressed formats 508, 516 and 524, through libFLAC. See wfdb-samples.h. */
#pragma once

#include "io/read/wfdb/wfdb-samples.h"

int64_t qtl_wfdb_flac_count_frames(const QtlWfdbFile *file);
bool qtl_wfdb_flac_decode(const QtlWfdbFile *file, int64_t first, int64_t end, QtlWfdbSink sink,
                          void *data);
