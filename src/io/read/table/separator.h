/* Finds what separates a table's cells. */
#pragma once

#include "io/read/table/rows.h"

/* How many rows are looked at to find a table's layout. Titles come first, so the later half of
 * them stands for the data. */
#define QTL_SAMPLE_ROWS 1000

/* The rows of `text`, after any "sep=;" line. `is_doubtful` is set where rows such as "12,5" were
 * taken as two columns but could be one with a decimal comma. */
QtlRows qtl_rows_detect(QtlSlice text, bool *is_doubtful);

size_t qtl_rows_count_sample(QtlRows rows);
