#include "io/read/table/decimal-mark.h"

#include "io/read/table/number.h"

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
    evidence->has_bare_thousands |= mark == 0 && fabs(value) >= 1000;
    if (mark == 0 && fabs(value) >= 100) {
        evidence->n_hundreds += value != evidence->last_hundreds;
        evidence->last_hundreds = value;
    } else if (mark != 0 && proven == 0 && fabs(value) < 10) {
        evidence->doubtful_mark = mark;
        evidence->n_doubtful++;
    }
}

static char mark_of_votes(long commas)
{
    return commas > 0 ? ',' : commas < 0 ? '.' : 0;
}

/* Votes for a decimal comma where the column's points group thousands, and the other way round. A
 * code for a missing value, or a slip of the unit, is no evidence. Nor does a program that parts
 * cells by commas write decimal ones. */
static long vote_by_grouping(const QtlMarkEvidence *column, char separator)
{
    if (column->has_bare_thousands || column->n_hundreds < 3 + column->n_doubtful / 10)
        return 0;
    return (column->doubtful_mark == '.' && separator != ',') - (column->doubtful_mark == ',');
}

void qtl_choose_decimal_marks(const QtlMarkEvidence *columns, size_t n_columns, char separator,
                              char *marks)
{
    long proven = 0;
    long by_grouping = 0;
    for (size_t c = 0; c < n_columns; c++) {
        proven += columns[c].commas;
        by_grouping += vote_by_grouping(&columns[c], separator);
    }
    for (size_t c = 0; c < n_columns; c++)
        marks[c] = mark_of_votes(columns[c].commas != 0 ? columns[c].commas
                                 : proven != 0          ? proven
                                                        : by_grouping);
}
