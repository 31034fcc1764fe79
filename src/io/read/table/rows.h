/* Splits delimited text into rows and cells, without copying it. */
#pragma once

#include "io/file/text.h"

/* As a separator: any run of spaces and tabs; or none, for one value a line. */
#define QTL_SEPARATOR_BLANKS ' '
#define QTL_SEPARATOR_NONE '\n'

typedef struct {
    QtlSlice rest; /* the text not yet read */
    char separator;
    size_t n_lines; /* read so far */
} QtlRows;

typedef struct {
    QtlSlice *cells; /* the caller's; trimmed and without their quotes */
    size_t room;
    size_t n_cells; /* up to the last that is not empty; may be more than `room` */
    size_t n_split; /* empty cells at the end included */
    size_t line;    /* from 1 */
} QtlRow;

/* Reads the next row that is not blank; false at the end. */
bool qtl_rows_next(QtlRows *rows, QtlRow *row);

/* An empty cell where the row has none at `index`. */
static inline QtlSlice qtl_row_cell(const QtlRow *row, size_t index)
{
    static const char nothing[] = "";
    return index < MIN(row->n_cells, row->room) ? row->cells[index] : (QtlSlice){nothing, nothing};
}

/* A copy of the cell's text, with doubled quotes made single. */
char *qtl_cell_text(QtlSlice cell);

/* Refuses a file, in any encoding, with a line too long to be a row. Telling a table's layout takes
 * many passes over its first lines. */
bool qtl_check_line_lengths(GBytes *bytes, GError **error);
