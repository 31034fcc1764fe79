/* Which files a batch run covers. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* The recordings in the folders, at any depth, and the files that are named themselves; each once,
 * in natural order. A folder that cannot be listed is in the result, so that it gets a row. */
GPtrArray *qtl_find_recordings(char *const *inputs, size_t n_inputs, GCancellable *cancellable);

/* Whether both exist and are one file, by whatever names. */
bool qtl_is_same_file(const char *a, const char *b);
