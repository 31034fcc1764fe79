/* Results go to stdout, and messages to stderr. */
#pragma once

#include "core/recording.h"

enum { QTL_EXIT_UNREADABLE = 1 /* or unwritable */, QTL_EXIT_USAGE = 2, QTL_EXIT_NO_LAG = 3 };

G_GNUC_PRINTF(1, 2) void qtl_cli_say(const char *format, ...);

/* Says the error with its advice, and returns the exit status that it calls for. */
int qtl_cli_fail(const GError *error);

/* One of the recording's warnings with its advice. The caller frees it. */
char *qtl_cli_warning(const QtlRecording *recording, guint index);
void qtl_cli_say_warnings(const QtlRecording *recording);

/* Takes `text`. */
void qtl_cli_print(char *text);
