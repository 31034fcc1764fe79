/* Telling recordings from the other files of a folder. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Whether a batch run should open this file: a WFDB header, but not its signal files, annotations
 * or segments; any other recording, even of a format that is only known by name, so that it gets
 * its message; a text of samples or beats, unless it accompanies a record.
 * Not reviews, notes, tables of patients or results, or hidden files. It looks only at a
 * file's first kilobytes and at headers beside it. */
bool qtl_looks_like_recording(const char *path);

/* Whether the file is NAME.ending or NAME.more.ending beside NAME.hea, .edf or .bdf. */
bool qtl_accompanies_record(const char *path);

/* Endings without their dot, for gtk_file_filter_add_suffix(); NULL ends the list. Formats are
 * known by content, so offer "All files" too. */
const char *const *qtl_recording_suffixes(void);
