/* Clinical variables, put beside the recordings that they belong to. */
#pragma once

#include "study/tables/dataset.h"

/* Start from {0}. The arrays hold names. */
typedef struct {
    char *key; /* the clinical column that names the recordings */
    size_t n_matched;
    GPtrArray *lone_recordings; /* with no clinical row */
    GPtrArray *lone_rows;       /* clinical rows with no recording */
    GPtrArray *ambiguous;       /* fit several recordings, or repeat: joined to none */
} QtlJoin;

void qtl_join_clear(QtlJoin *join);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlJoin, qtl_join_clear)

/* Adds the clinical columns to `data`, whose `file` or else first column names the recordings. A
 * name may differ in case, ending and leading zeros, and may start with folders. Without `key`, the
 * column that names the most recordings is used. Fails, changing nothing, where none matches. */
bool qtl_dataset_join(QtlDataset *data, const QtlDataset *clinical, const char *key, QtlJoin *join,
                      GError **error);

/* A sentence for each kind of name that did not match, with up to `most` of the names. */
GPtrArray *qtl_join_notices(const QtlJoin *join, size_t most);
