/* Column headings such as "RR [ms]", "Time (s)" or "ecg_uV". */
#pragma once

#include "io/file/text.h"

/* Both are new, printable strings; the unit is "" where there is none. */
void qtl_heading_split(const char *heading, char **name, char **unit);

/* The letters and digits of `text` in lower case, for comparing headings. */
char *qtl_heading_key(const char *text);

/* A cell of a row of units, without its brackets. */
QtlSlice qtl_unit_cell(QtlSlice cell);

/* Whether it is a unit of voltage or time, or a pattern such as "hh:mm:ss". */
bool qtl_is_known_unit(QtlSlice unit);
