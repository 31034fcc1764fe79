/* One table from those of several batch runs. */
#pragma once

#include "study/tables/dataset.h"

/* The rows of batch tables, in the order of one run. A row that is repeated exactly is kept once.
 * Fails where the columns differ, or two rows about one file do. */
QtlDataset *qtl_dataset_merge(char *const *paths, size_t n_paths, GError **error);
