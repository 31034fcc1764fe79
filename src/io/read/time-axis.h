/* Finds the sampling rate and the gaps from a time stamp on each row. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Rows that follow each other without a gap. */
typedef struct {
    size_t first_row;
    size_t n_rows;
    int64_t first_sample;
} QtlRun;

/* Times are in the stamps' own unit. */
typedef struct {
    double period;
    GArray *runs; /* of QtlRun, in order of time */
    size_t n_gaps;
    int64_t n_missing;
    int64_t n_samples; /* gaps included */
    bool was_reordered;
    size_t n_repeated; /* rows left out because they came twice */
    double stray;      /* the furthest that a stamp lies from its sample's time */
} QtlTimeAxis;

typedef enum {
    QTL_STAMPS_USABLE,
    QTL_STAMPS_TOO_FEW,
    QTL_STAMPS_JUMP_BACK,
} QtlStampsVerdict;

/* `stamps` has NAN where a row has none, and may be changed. `fault_row` is where they jump back.
 */
QtlStampsVerdict qtl_time_axis_fit(double *stamps, size_t n_rows, QtlTimeAxis *axis,
                                   size_t *fault_row);

/* One run, for rows without stamps. */
void qtl_time_axis_set_even(QtlTimeAxis *axis, size_t n_rows);

void qtl_time_axis_clear(QtlTimeAxis *axis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlTimeAxis, qtl_time_axis_clear)

/* The roundest rate that moves none of `n_samples` by more than a twentieth of a sample. */
double qtl_round_rate_hz(double rate_hz, int64_t n_samples);
