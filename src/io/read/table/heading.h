/* Column headings such as "RR [ms]", "Time (s)" or "ecg_uV". */
#pragma once

#include "io/file/text.h"

/* Both are printable; the unit is "" where there is none. */
typedef struct {
    char *name, *unit;
} QtlHeading;

QtlHeading qtl_heading_split(const char *heading);
void qtl_heading_clear(QtlHeading *heading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlHeading, qtl_heading_clear)

/* The letters and digits of `text` in lower case, for comparing headings. */
char *qtl_heading_key(const char *text);

/* A cell of a row of units, without its brackets. */
QtlSlice qtl_unit_cell(QtlSlice cell);

/* Whether it is a unit of voltage or time, or a pattern such as "hh:mm:ss". */
bool qtl_is_known_unit(QtlSlice unit);
