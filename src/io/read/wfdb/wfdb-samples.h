/* The integers in a WFDB signal file, in every storage format. */
#pragma once

#include "io/read/wfdb/wfdb-header.h"

/* One signal file, and the adjacent signals of a header that are interleaved in it. */
typedef struct {
    GBytes *bytes;
    const QtlWfdbSignal *signals;
    size_t n_signals;
} QtlWfdbFile;

/* Takes `count` values of one signal, the first being its sample `first`.
 * Returns false to stop. */
typedef bool (*QtlWfdbSink)(size_t signal, int64_t first, const int32_t *values, size_t count,
                            void *data);

bool qtl_wfdb_format_is_known(int format);

/* The stored value that marks a missing sample; outside 32 bits where the format has none. */
int64_t qtl_wfdb_invalid_value(int format);

/* How many whole frames the file holds. */
int64_t qtl_wfdb_count_frames(const QtlWfdbFile *file);

/* Passes at least the frames from `first` to before `end` to `sink`. Returns false when the file
 * is damaged or the sink stopped. */
bool qtl_wfdb_decode(const QtlWfdbFile *file, int64_t first, int64_t end, QtlWfdbSink sink,
                     void *data);
