/* In a sandbox, a chosen file appears under a made-up path in the document portal's mount. */
#pragma once

#include <stdbool.h>

/* Whether `path`, which need not exist, lies in that mount. Only granted names can be made there.
 */
bool qtl_is_in_portal(const char *path);

/* Where the file lies for everyone else: absolute, and with its folder's links resolved. */
char *qtl_host_path(const char *path);

/* The portal's path for a file that has been granted, by itself or with a folder; else NULL. */
char *qtl_portal_path(const char *host_path);
