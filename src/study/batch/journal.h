/* The rows of earlier runs, so that a batch can resume. Each is written as one line the moment it
 * is made. A journal may be used from several threads. */
#pragma once

#include "io/file/output.h"

typedef struct QtlJournal QtlJournal;

/* Reads what the file holds, unless `is_fresh`, and opens it for more. It stays locked until it is
 * freed; one that is locked already is QTL_ERROR_BUSY. A new file gets `mode`. With a NULL target,
 * the rows are kept in memory alone and this cannot fail. */
QtlJournal *qtl_journal_open(const QtlTarget *target, int mode, bool is_fresh, GError **error);
void qtl_journal_free(QtlJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlJournal, qtl_journal_free)

/* The recording's cells, if they were made by this `recipe` from files that have not changed since;
 * else NULL. */
GStrv qtl_journal_find(QtlJournal *journal, const char *recording, const char *recipe);

/* `files` are the paths that were read. */
void qtl_journal_add(QtlJournal *journal, const char *recording, const char *recipe,
                     const GPtrArray *files, GStrv cells);

/* The paths that its rows were made from. The caller frees the array. */
GPtrArray *qtl_journal_files(QtlJournal *journal);

/* Changes whenever one of the files does. The caller frees it. */
char *qtl_stamp_of_files(const char *const *paths);
