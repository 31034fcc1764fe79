/* Mapping a file into memory, without the bus error that comes when it is cut short meanwhile. */
#pragma once

#include <glib.h>

/* A part that the file no longer has reads as zeros, and counts as a fault. NULL on failure. */
GBytes *qtl_map_file(int descriptor, size_t size);

/* How many faults this thread has met. */
unsigned qtl_mapping_faults(void);
