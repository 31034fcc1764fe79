/* Writes WFDB records and annotation files. Errors are those of output.h. */
#pragma once

#include "core/recording.h"
#include "io/file/output.h"

/* Writes NAME.dat in format 16, then NAME.hea; the target's path is NAME. The leads must share one
 * rate and length. A step is 1 µV (or one count) unless the range needs coarser ones. `comment` may
 * be NULL, or have several lines; an earlier record is of this kind only if it has the same. */
bool qtl_write_wfdb_record(const QtlRecording *recording, const QtlTarget *target,
                           const char *comment, GError **error);

/* Whether what is in the way of that may be replaced. */
bool qtl_check_wfdb_record(const QtlTarget *target, const char *comment, GError **error);

/* Writes "(" at each QRS onset, the beat's label, "t" at its T peak and ")" at its T end, with
 * `num` 1 for the QRS and 2 for the T wave. A status other than ok becomes the label's text, so
 * qtl_read_wave_marks() gives it back. Times are rounded to ticks of `rate_hz`, which the file
 * records: the recording's rate suits every WFDB program, and a higher one keeps finer marks. */
bool qtl_write_wave_marks(const QtlBeats *beats, double rate_hz, const QtlTarget *target,
                          GError **error);
