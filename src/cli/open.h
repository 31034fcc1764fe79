/* What the commands that analyse one file share. */
#pragma once

#include "cli/cli.h"

/* Analyses the first file, and says the warnings about it. `digest` (may be NULL) gets that of the
 * review that was read, or NULL. */
bool qtl_cli_open(const QtlCall *call, QtlAnalysis *analysis, char **digest, GError **error);

/* Fails with QTL_ERROR_NO_RESULT and the cause. */
bool qtl_cli_check_lag(const QtlResult *result, GError **error);
