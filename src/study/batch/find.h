/* Which files a batch run covers. */
#pragma once

#include "io/file/file.h"

#include <gio/gio.h>
#include <stdbool.h>

/* The recordings in the folders, at any depth, and the files that are named themselves; each once,
 * in natural order. A folder that cannot be listed is in the result, so that it gets a row.
 * Other files that have a recording's ending are added to `passed_over`, which takes them. */
GPtrArray *qtl_find_recordings(char *const *inputs, size_t n_inputs, GPtrArray *passed_over,
                               GCancellable *cancellable);

/* Names them, but for the study's own two tables, which may be NULL. NULL when none is left. */
char *qtl_passed_over_notice(const GPtrArray *passed_over, const char *clinical,
                             const char *output);
