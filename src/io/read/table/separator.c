#include "io/read/table/separator.h"

#include "io/read/table/number.h"

#include <string.h>

#define CELLS_LOOKED_AT 32

size_t qtl_rows_count_sample(QtlRows rows)
{
    QtlRow row = {0};
    size_t n_rows = 0;
    while (n_rows < QTL_SAMPLE_ROWS && qtl_rows_next(&rows, &row))
        n_rows++;
    return n_rows;
}

/* The share of numbers and times among the cells; -1 where most rows are not split at all. */
static double score(QtlSlice text, char separator)
{
    QtlRows rows = {.rest = text, .separator = separator};
    const size_t n_rows = qtl_rows_count_sample(rows);
    QtlSlice cells[CELLS_LOOKED_AT];
    QtlRow row = {.cells = cells, .room = CELLS_LOOKED_AT};
    size_t n_late = 0;
    size_t n_split = 0;
    size_t n_cells = 0;
    size_t n_values = 0;
    for (size_t r = 0; r < n_rows && qtl_rows_next(&rows, &row); r++) {
        if (r < n_rows / 2)
            continue;
        n_late++;
        n_split += row.n_split > 1;
        for (size_t c = 0; c < MIN(row.n_cells, row.room); c++) {
            double value = 0;
            n_cells += !qtl_is_missing(cells[c]);
            n_values += qtl_parse_number(cells[c], 0, &value) || qtl_parse_clock(cells[c], &value);
        }
    }
    return 2 * n_split > n_late ? (double)n_values / (double)MAX(n_cells, 1) : -1;
}

typedef enum { TWO_COLUMNS, ONE_COLUMN, EITHER } Pairs;

/* What rows like "12,5" are. Only decimals start with a zero or are left out when they are zero;
 * only a column can be negative or count the rows; failing that, the heading decides. */
static Pairs judge_pairs(QtlSlice text)
{
    QtlRows rows = {.rest = text, .separator = ','};
    const size_t n_rows = qtl_rows_count_sample(rows);
    QtlSlice cells[2];
    QtlRow row = {.cells = cells, .room = 2};
    size_t n_headings = 0;
    bool is_decimal = false;
    bool is_rising = true;
    double before = -1;
    for (size_t r = 0; r < n_rows && qtl_rows_next(&rows, &row); r++) {
        const QtlSlice whole = {cells[0].start, cells[MIN(row.n_cells, 2) - 1].end};
        double first = 0;
        double value = 0;
        if (!qtl_parse_number(cells[0], '.', &first)) {
            n_headings = before < 0 && r <= n_rows / 2 ? row.n_cells : n_headings;
            continue;
        }
        if (row.n_cells > 2 || memchr(whole.start, '.', qtl_slice_length(whole)) != NULL ||
            !qtl_parse_number(whole, ',', &value))
            return TWO_COLUMNS;
        is_decimal |= (row.n_split == 1 && n_headings < 2) || qtl_slice_is(cells[0], "-0") ||
                      (qtl_slice_length(cells[1]) > 1 && *cells[1].start == '0');
        is_rising &= first > before;
        before = first < 0 ? -first : first;
    }
    if (is_rising ? is_decimal && n_headings < 2 : is_decimal || n_headings == 1)
        return ONE_COLUMN;
    return n_headings > 1 || is_rising ? TWO_COLUMNS : EITHER;
}

/* Excel's first line, which may be in quotes. */
static char declared_separator(QtlSlice *text)
{
    QtlSlice rest = *text;
    QtlSlice line = qtl_slice_take_line(&rest);
    line.start += line.start < line.end && *line.start == '"';
    if (!qtl_slice_starts_with(line, "sep=") || qtl_slice_length(line) < 5 ||
        strchr(",;|\t ", line.start[4]) == NULL)
        return 0;
    *text = rest;
    return line.start[4];
}

QtlRows qtl_rows_detect(QtlSlice text, bool *is_doubtful)
{
    *is_doubtful = false;
    const char declared = declared_separator(&text);
    QtlRows rows = {.rest = text, .n_lines = declared != 0};
    if (declared != 0 && score(text, declared) >= 0) {
        rows.separator = declared;
        return rows;
    }
    /* These hardly occur inside cells, whereas commas and spaces do. */
    for (const char *separator = "\t;|"; *separator != '\0'; separator++) {
        rows.separator = *separator;
        if (score(text, *separator) >= 0)
            return rows;
    }
    const double by_comma = score(text, ',');
    const double by_blanks = score(text, QTL_SEPARATOR_BLANKS);
    rows.separator = by_blanks > (by_comma >= 0 ? MAX(by_comma, 0.5) : 0) ? QTL_SEPARATOR_BLANKS
                     : by_comma >= 0                                      ? ','
                                                                          : QTL_SEPARATOR_NONE;
    const Pairs pairs = rows.separator == ',' && by_comma > 0.9 ? judge_pairs(text) : TWO_COLUMNS;
    if (pairs == ONE_COLUMN)
        rows.separator = QTL_SEPARATOR_NONE;
    *is_doubtful = pairs == EITHER;
    return rows;
}
