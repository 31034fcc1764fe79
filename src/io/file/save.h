/* Putting bytes under a name, whole or not at all. output.h decides whether that is allowed. */
#pragma once

#include "core/core.h"

/* A file that is replaced keeps its permissions, owner, attributes and other names, and a symbolic
 * link keeps pointing at it. A pipe or a device is written to. `seal` (may be NULL) is stored
 * beside the bytes where the file system can. The error is QTL_ERROR_UNWRITABLE. */
bool qtl_save_bytes(const char *path, const void *bytes, size_t size, const char *seal,
                    GError **error);

/* The seal that the file was saved with, or NULL. */
char *qtl_saved_seal(const char *path);

/* The file that a save to `path` would make or replace, which need not exist. NULL when `path`
 * leads to a pipe, a device or an open descriptor such as /dev/stdout. */
char *qtl_save_destination(const char *path);

/* Sets QTL_ERROR_UNWRITABLE for the errno value `code`, and is false. */
bool qtl_fail_to_save(const char *path, int code, GError **error);
