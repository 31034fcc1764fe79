/* Opens a recording or a beat table, whatever its format. */
#pragma once

#include "core/core.h"
#include "core/recording.h"
#include "io/read/read-options.h"

/* Every channel is returned; `is_ecg` marks those to analyse, which options->leads overrules.
 * `options` and `progress` may be NULL. Errors are QTL_ERROR, and name the cause. */
QtlRecording *qtl_read_recording(const char *path, const QtlReadOptions *options,
                                 const QtlProgress *progress, GError **error);
