/* The columns of a batch table, and a recording's cells under them. docs/cohort.md lists them. */
#pragma once

#include "core/format.h"
#include "model/analysis.h"
#include "study/tables/dataset.h"

/* Columns that cost time, and so are left out unless asked for. */
typedef enum {
    QTL_EXTRA_VARIABILITY = 1 << 0,
    QTL_EXTRA_GAMMA_SWEEP = 1 << 1,
} QtlExtras;

/* A batch table with every cell missing. */
QtlDataset *qtl_batch_table_new(size_t n_rows, QtlExtras extras);

/* Adds the slow stages that the cells need to the analysis. `file` is what it was opened from. */
GStrv qtl_cells_of_analysis(const char *path, QtlAnalysis *analysis, const QtlReviewFile *file,
                            QtlExtras extras);
GStrv qtl_cells_of_failure(const char *path, const GError *error, QtlExtras extras);

extern const QtlOutputKind qtl_batch_table_output;

/* The finding of a file that could not be analysed at all. Its verdict is "unusable". */
#define QTL_UNREADABLE_FINDING "unreadable"

#define QTL_OVERALL_COLUMN "whole_test_tau_overall"

/* What people call a batch table's column, such as "τe (s)"; any other keeps its name. */
QtlText qtl_column_label(const char *name);

/* Whether a column of that name holds a lag or Δτ, by any method. If so, and `ramps` is not NULL,
 * it is given that method's τe and τr, each NULL where the table lacks it; the overall lag is both.
 */
bool qtl_column_is_lag(const QtlDataset *data, const char *name, const QtlColumn **ramps);

/* The grades of the values in the column of that name; NULL where the table has none. */
const QtlColumn *qtl_column_grades(const QtlDataset *data, const char *name);

/* Whether a column of grades or verdicts, which may be NULL, has one other than OK in this row. */
bool qtl_row_is_doubted(const QtlColumn *grades, size_t row);

/* Whether a column of that name holds something measured that groups can be compared by. */
bool qtl_column_is_marker(const char *name);

/* A sentence when the rows were made with different settings or versions; else NULL. */
char *qtl_mixed_settings_warning(const QtlDataset *data);
