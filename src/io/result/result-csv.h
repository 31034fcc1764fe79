/* The result as tables. The caller frees each string. */
#pragma once

#include "core/recording.h"
#include "core/result.h"
#include "io/file/output.h"

/* CSV, a row for each sample at 4 Hz. */
char *qtl_result_to_series_csv(const QtlResult *result);

/* CSV, a row for each beat. */
char *qtl_beats_to_csv(const QtlBeats *beats);

extern const QtlOutputKind qtl_series_output, qtl_beats_output;
