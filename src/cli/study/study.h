/* What `batch` and `stats` share. */
#pragma once

#include "cli/cli.h"
#include "study/tables/join.h"

#include <glib/gi18n.h>

/* Start from {0}. */
typedef struct {
    char *path;
    char *key;
    QtlDataset *table; /* NULL without --join */
} QtlCliClinical;

#define QTL_CLI_CLINICAL_ENTRIES(clinical)                                                         \
    {"join",                                                                                       \
     0,                                                                                            \
     0,                                                                                            \
     G_OPTION_ARG_FILENAME,                                                                        \
     &(clinical).path,                                                                             \
     N_("Add the columns of a clinical table, by recording name"),                                 \
     "TABLE"},                                                                                     \
    {                                                                                              \
        "key", 0, 0, G_OPTION_ARG_FILENAME, &(clinical).key,                                       \
            N_("Its column of recording names, if that is not found by itself"), "COL"             \
    }

bool qtl_cli_clinical_read(QtlCliClinical *clinical, GError **error);

/* Says on stderr what did not match. Does nothing without --join. */
bool qtl_cli_clinical_join(const QtlCliClinical *clinical, QtlDataset *data, QtlJoin *join,
                           GError **error);

void qtl_cli_clinical_clear(QtlCliClinical *clinical);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlCliClinical, qtl_cli_clinical_clear)
