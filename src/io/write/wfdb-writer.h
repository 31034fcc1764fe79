/* Writes WFDB records and annotation files. Errors are QTL_ERROR_UNWRITABLE. */
#pragma once

#include "core/core.h"
#include "core/recording.h"

/* Writes NAME.dat in format 16, then NAME.hea; `name` is a path without an ending. The leads must
 * share one rate and length. A step is 1 µV (or one count) unless the range needs coarser ones.
 * `comment` may be NULL, or have several lines. */
bool qtl_write_wfdb_record(const QtlRecording *recording, const char *name, const char *comment,
                           GError **error);

/* Writes "(" at each QRS onset, the beat's label, "t" at its T peak and ")" at its T end, with
 * `num` 1 for the QRS and 2 for the T wave. A status other than ok becomes the label's text, so
 * qtl_read_wave_marks() gives it back. Times are rounded to ticks of `rate_hz`, which the file
 * records: the recording's rate suits every WFDB program, and a higher one keeps finer marks. */
bool qtl_write_wave_marks(const QtlBeats *beats, double rate_hz, const char *path, GError **error);
