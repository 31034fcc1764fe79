#include "io/read/table/rows.h"

#include "core/fail.h"
#include "io/file/file.h"

#include <stdint.h>

#define LONGEST_LINE_MEGABYTES 2

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static const char *skip_blanks(const char *at, const char *end, char separator)
{
    while (at < end && (*at == ' ' || (*at == '\t' && separator != '\t')))
        at++;
    return at;
}

/* Where a quoted cell that opens at `open` is closed. NULL where the quote is only a character of
 * the text: it is never closed, or more of the cell follows. */
static const char *closing_quote(const char *open, const char *end, char separator)
{
    const char quote = *open;
    for (const char *at = open + 1; at < end; at++) {
        if (quote == '\'' && (is_line_end(*at) || (*at == separator && separator != ' ')))
            return NULL; /* an apostrophe is too common to protect anything */
        if (*at != quote)
            continue;
        if (at + 1 < end && at[1] == quote) {
            at++;
            continue;
        }
        const char *next = skip_blanks(at + 1, end, separator);
        const bool ends_cell = next == end || is_line_end(*next) || *next == separator ||
                               separator == QTL_SEPARATOR_NONE ||
                               (separator == QTL_SEPARATOR_BLANKS && next > at + 1);
        return ends_cell ? at : NULL;
    }
    return NULL;
}

static const char *cell_end(const char *at, const char *end, char separator)
{
    const char also = separator == QTL_SEPARATOR_BLANKS ? '\t' : separator;
    while (at < end && *at != separator &&
           ((uint8_t)*at > '\r' || !(is_line_end(*at) || *at == also)))
        at++;
    return at;
}

static bool needs_trimming(char c)
{
    return (int8_t)c <= ' '; /* bytes past ASCII too, for the no-break space */
}

/* Takes one cell, and leaves `rows` at the separator or line end after it. */
static QtlSlice take_cell(QtlRows *rows, bool *is_quoted)
{
    const char *end = rows->rest.end;
    const char *at = skip_blanks(rows->rest.start, end, rows->separator);
    const char *open = at + (at + 1 < end && at[0] == '=' && at[1] == '"'); /* Excel's ="007" */
    const char *close = open < end && (*open == '"' || *open == '\'')
                            ? closing_quote(open, end, rows->separator)
                            : NULL;
    *is_quoted = close != NULL;
    rows->rest.start = cell_end(close != NULL ? close + 1 : at, end, rows->separator);
    QtlSlice cell = {at, rows->rest.start};
    if (close != NULL) {
        cell = (QtlSlice){open + 1, close};
        /* A spreadsheet keeps rdsamp's single quotes inside its own. */
        if (close - open > 2 && open[1] == '\'' && close[-1] == '\'')
            cell = (QtlSlice){open + 2, close - 1};
        for (at = cell.start; at < cell.end; at++)
            rows->n_lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
    } else if (rows->separator == QTL_SEPARATOR_NONE) {
        while (cell.end > cell.start && (cell.end[-1] == ',' || cell.end[-1] == ';'))
            cell.end--;
    }
    if (cell.start < cell.end && (needs_trimming(*cell.start) || needs_trimming(cell.end[-1])))
        cell = qtl_slice_trim(cell);
    return cell;
}

bool qtl_rows_next(QtlRows *rows, QtlRow *row)
{
    QtlSlice *rest = &rows->rest;
    while (rest->start < rest->end) {
        row->line = ++rows->n_lines;
        size_t n_split = 0;
        size_t n_cells = 0;
        bool is_quoted = false;
        while (true) {
            const QtlSlice cell = take_cell(rows, &is_quoted);
            if (n_split < row->room)
                row->cells[n_split] = cell;
            n_split++;
            if (cell.start < cell.end)
                n_cells = n_split;
            if (rest->start == rest->end || is_line_end(*rest->start))
                break;
            rest->start++;
        }
        if (rest->start < rest->end && *rest->start++ == '\r' && rest->start < rest->end &&
            *rest->start == '\n')
            rest->start++;
        /* A lone "" is how a one-column table writes a missing value. */
        row->n_cells = n_split == 1 && is_quoted ? 1 : n_cells;
        row->n_split = rows->separator == QTL_SEPARATOR_BLANKS ? row->n_cells : n_split;
        if (row->n_cells > 0)
            return true;
    }
    return false;
}

char *qtl_cell_text(QtlSlice cell)
{
    char *text = g_malloc(qtl_slice_length(cell) + 1);
    char *to = text;
    for (const char *at = cell.start; at < cell.end; at++) {
        *to++ = *at;
        at += *at == '"' && at + 1 < cell.end && at[1] == '"';
    }
    *to = '\0';
    return text;
}

bool qtl_check_line_lengths(GBytes *bytes, GError **error)
{
    const size_t longest = (size_t)LONGEST_LINE_MEGABYTES << 20;
    const QtlSlice whole = qtl_slice_of_bytes(bytes);
    for (const char *start = whole.start; (size_t)(whole.end - start) > longest;) {
        /* Going back from the limit touches only a page or two of an ordinary file. A run of zeros
         * is a failed write, which decoding deals with. */
        const char *at = start + longest;
        while (at > start && !is_line_end(*at) &&
               (at - start < 4 || qtl_uint32_at((const uint8_t *)at - 4) != 0))
            at--;
        if (at == start)
            return qtl_fail(error,
                            _("A line is longer than the limit of %d MB. Samples must run down "
                              "columns, not along rows."),
                            LONGEST_LINE_MEGABYTES);
        start = at;
    }
    return true;
}
