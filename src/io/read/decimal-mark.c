#include "io/read/decimal-mark.h"

#include "io/read/number.h"

#include <math.h>
#include <string.h>

void qtl_mark_evidence_add(QtlMarkEvidence *evidence, QtlSlice cell)
{
    double value = 0;
    if (!qtl_parse_number(cell, 0, &value))
        return;
    const char proven = qtl_proven_decimal_mark(cell);
    const char mark = memchr(cell.start, ',', qtl_slice_length(cell)) != NULL   ? ','
                      : memchr(cell.start, '.', qtl_slice_length(cell)) != NULL ? '.'
                                                                                : 0;
    evidence->commas += (proven == ',') - (proven == '.');
    if (mark == 0)
        evidence->greatest_whole = fmax(evidence->greatest_whole, fabs(value));
    else if (proven == 0 && fabs(value) < 10)
        evidence->doubtful_mark = mark;
}

static char mark_of_votes(long commas)
{
    return commas > 0 ? ',' : commas < 0 ? '.' : 0;
}

/* Votes for a decimal comma where the column's points group thousands, and the other way round. */
static long vote_by_grouping(const QtlMarkEvidence *column)
{
    const bool is_grouped = column->greatest_whole >= 100 && column->greatest_whole < 1000;
    return is_grouped ? (column->doubtful_mark == '.') - (column->doubtful_mark == ',') : 0;
}

void qtl_choose_decimal_marks(const QtlMarkEvidence *columns, size_t n_columns, char *marks)
{
    long proven = 0;
    long by_grouping = 0;
    for (size_t c = 0; c < n_columns; c++) {
        proven += columns[c].commas;
        by_grouping += vote_by_grouping(&columns[c]);
    }
    for (size_t c = 0; c < n_columns; c++)
        marks[c] = mark_of_votes(columns[c].commas != 0 ? columns[c].commas
                                 : proven != 0          ? proven
                                                        : by_grouping);
}
