/* Whether a table's points and commas mark decimals or group thousands. */
#pragma once

#include "io/file/text.h"

/* What a column's cells have shown. Starts zeroed. */
typedef struct {
    long commas;        /* the cells that prove a decimal comma, less those that prove a point */
    char doubtful_mark; /* in a cell such as "1.008" that would be under 10 as a decimal */
    size_t n_doubtful;
    size_t n_hundreds; /* whole numbers of three digits, each unlike the one before */
    double last_hundreds;
    bool has_bare_thousands;
} QtlMarkEvidence;

void qtl_mark_evidence_add(QtlMarkEvidence *evidence, QtlSlice cell);

/* Fills `marks` with each column's decimal mark: '.', ',' or 0 for unknown. Its own cells decide,
 * then the other columns'. Failing both, "1.008" among many like "998" is a thousand and eight.
 */
void qtl_choose_decimal_marks(const QtlMarkEvidence *columns, size_t n_columns, char separator,
                              char *marks);
