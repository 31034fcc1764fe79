/* Saving a file whole or not at all. */
#pragma once

#include "core/core.h"

/* On failure an existing file is left as it was, and the error is QTL_ERROR_UNWRITABLE. */
bool qtl_save_bytes(const char *path, const void *bytes, size_t size, GError **error);
