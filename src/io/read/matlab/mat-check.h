/* matio believes the sizes that a MATLAB file announces: it allocates them, and fills what is
 * missing with zeros. So the file's structure is checked first. Private to io/read. */
#pragma once

#include "io/read/reading.h"

typedef enum {
    QTL_MAT_NONE,
    QTL_MAT_4,
    QTL_MAT_5, /* and 6 and 7 */
    QTL_MAT_7_3,
} QtlMatVersion;

QtlMatVersion qtl_mat_version(GBytes *bytes);

/* Fails unless the file holds all that it announces, and nothing lies in another file. */
bool qtl_mat_check(const QtlReading *reading, GError **error);
