/* Unsaved work, written beside the user's other state so that a crash loses next to nothing. */
#pragma once

#include "model/document.h"

typedef struct QtlDrafts QtlDrafts;

/* Keeps a draft of the document for as long as it has unsaved changes. `on_failure` is told, once,
 * when a draft cannot be written. */
QtlDrafts *qtl_drafts_new(QtlDocument *document, void (*on_failure)(const GError *, void *data),
                          void *data);

/* Leaves the draft on disk if there is unsaved work: only saving or closing the document ends it.
 */
void qtl_drafts_free(QtlDrafts *drafts);

/* Writes the draft now, and not when the timer fires. False when that failed. */
bool qtl_drafts_flush(QtlDrafts *drafts);

/* The paths of drafts that no running qtlag holds, the newest first. The caller frees the array. */
GPtrArray *qtl_drafts_find_abandoned(void);
void qtl_drafts_discard(const char *path);
