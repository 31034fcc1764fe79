/* The reader of each format. Each fills reading->recording, or fails with a message. */
#pragma once

#include "io/read/reading.h"

/* reading->path is the header. */
bool qtl_read_wfdb(QtlReading *reading, GError **error);
