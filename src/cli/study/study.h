/* What `batch` and `stats` share. Both do nothing without --join. */
#pragma once

#include "cli/cli.h"
#include "study/tables/join.h"

bool qtl_cli_read_clinical(const QtlCall *call, QtlDataset **clinical, GError **error);

/* Says what did not match. */
bool qtl_cli_join(const QtlCall *call, const QtlDataset *clinical, QtlDataset *data, QtlJoin *join,
                  GError **error);
