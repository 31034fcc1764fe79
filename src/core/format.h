/* Numbers and times as people read them, in their locale. */
#pragma once

#include "core/recording.h"
#include "core/settings.h"

/* Returned by value, so that a call can stand in an argument list: qtl_format_time(t, 0).text */
typedef struct {
    char text[128];
} QtlText;

G_GNUC_PRINTF(1, 2) QtlText qtl_text(const char *format, ...);

/* For programs to read: by one printf conversion, with a decimal point in every locale. */
QtlText qtl_format_plain(const char *format, double value);

/* With a true minus sign; a dash for NAN. */
QtlText qtl_format_number(double value, int decimals);

/* How many decimals state the value as it was typed. */
int qtl_decimals_of(double value);

/* "12.5 s" for unit "s"; a bare dash for NAN. */
QtlText qtl_format_quantity(double value, int decimals, const char *unit);

/* m:ss, or h:mm:ss from one hour on. */
QtlText qtl_format_time(double time_s, int decimals);

/* For a time that was set by hand: with the decimals that it has, down to milliseconds. */
QtlText qtl_format_exact_time(double time_s);

/* Exactly. */
QtlText qtl_format_setting(const QtlParameter *setting, double value);

/* A lead's name, with its position where another lead has the same name. */
QtlText qtl_format_lead(const QtlRecording *recording, size_t index);

/* "m:ss–m:ss"; a dash when it is not set. */
QtlText qtl_format_span(QtlSpan span);

/* Reads seconds, m:ss or h:mm:ss, with a decimal point or comma. */
bool qtl_parse_time(const char *text, double *time_s);
