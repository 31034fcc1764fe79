/* The table of formats, which are known by their content. Private to io/read. */
#pragma once

#include "io/read/reading.h"

typedef struct {
    const char *name; /* a reader may put a more exact one in the recording */
    bool (*read)(QtlReading *reading, GError **error);
} QtlFormat;

/* The format of the file at `path`, and the file to read it from: for a WFDB signal file, that is
 * its header. A known format that is not read gives QTL_ERROR_UNSUPPORTED, with advice. */
const QtlFormat *qtl_format_find(const char *path, char **main_path, GError **error);

/* The same from the file alone, or NULL. */
const QtlFormat *qtl_format_of_content(const char *path, GBytes *bytes);

/* Whether the WFDB header at `header_path` names the file at `path` as a signal file. */
bool qtl_header_names(const char *header_path, const char *path);
