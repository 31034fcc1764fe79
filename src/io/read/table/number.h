/* Numbers and times as tables spell them. Nothing here depends on the locale. */
#pragma once

#include "io/file/text.h"

/* `decimal_mark` is '.' or ','; the other then groups thousands where it can, as in "1,234.5".
 * With 0, either is the decimal mark. The result is finite. */
bool qtl_parse_number(QtlSlice cell, char decimal_mark, double *value);

/* Reads a number such as "-1.25" or "3e-05" off the start of `text`, and returns where it ends;
 * NULL where there is none of that plain form. */
const char *qtl_take_plain_number(QtlSlice text, char decimal_mark, double *value);

/* The decimal mark that `cell` proves: '.', ',' or 0. "1,234" proves nothing. */
char qtl_proven_decimal_mark(QtlSlice cell);

/* An empty cell, or a usual word for no value, such as NA, NaN or "-". */
bool qtl_is_missing(QtlSlice cell);

/* Seconds in "m:ss.f" or "h:mm:ss.f", with or without a date, AM or PM, and a zone. Only a date
 * that starts with its year is counted, since the order of day and month cannot be known. */
bool qtl_parse_clock(QtlSlice cell, double *time_s);

/* Seconds in one `unit`, such as "ms"; NAN where it is not a unit of time. */
double qtl_seconds_per(const char *unit);
