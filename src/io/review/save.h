/* Saving beside a recording, and never over it. */
#pragma once

#include "core/recording.h"

/* Replaces `path` whole or not at all. Fails with QTL_ERROR_UNWRITABLE and the cause, which
 * includes `path` being one of the files of `recording` (may be NULL). A `length` of -1 means text.
 */
bool qtl_save_file(const char *path, const void *contents, gssize length,
                   const QtlRecording *recording, GError **error);

/* False, with the error, when `path` is one of the recording's files by any name. */
bool qtl_check_not_recording(const char *path, const QtlRecording *recording, GError **error);
