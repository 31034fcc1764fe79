/* The whole-test fit's model, on cells of one second:
 *     y[j] = y[j − 1] + (g(RR[j]) − y[j − 1]) / (τ + 1),   g = c0 + c1/RR + c2·ln RR,
 * which follows a ramp exactly τ late. */
#pragma once

#include "core/lag/drift.h"
#include "core/lag/placement.h"
#include "core/lag/series.h"

/* The columns of a QtlBin: the model's derivative by each parameter, then the residual. */
enum {
    QTL_COLUMN_CONSTANT,
    QTL_COLUMN_INVERSE,
    QTL_COLUMN_LOG,
    QTL_COLUMN_LAG, /* one for each ramp */
    QTL_COLUMN_RESIDUAL = QTL_COLUMN_LAG + QTL_N_RAMPS,
    QTL_N_PARAMETERS = QTL_COLUMN_RESIDUAL,
};

typedef struct {
    double inverse_rr, log_rr;
    QtlRamp ramp; /* whose time constant holds */
    double qt_s;  /* mean over the cell's good beats */
    double n_beats;
    double weight;        /* of those beats: less, the further the P wave overlaps a T end */
    double robust_weight; /* 0 to 1 */
    double modelled_qt_s;
} QtlCell;

typedef struct {
    QtlCell *cells; /* the first is at the series' first sample */
    size_t n_cells;
    QtlBin *bins;
    size_t n_bins;
} QtlResponse;

/* The time constant changes at `peak_s`; for NAN, whenever heart rate changes direction. The
 * series must not be empty. Clear the result. */
QtlResponse qtl_response_prepare(const QtlSeries *series, double peak_s);
void qtl_response_clear(QtlResponse *response);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlResponse, qtl_response_clear)

/* Fills in each cell's modelled QT, and the bins. */
void qtl_response_run(QtlResponse *response, const double parameters[QTL_N_PARAMETERS]);

/* Sets each cell's robust weight from its residual: Tukey's, which ignores far cells, or else
 * Huber's, which is safe while the model is still far off. Returns the residuals' robust SD. */
double qtl_response_reweigh(QtlResponse *response, bool ignore_far_cells);

/* Takes all weight from the cells with a shorter RR. */
void qtl_response_leave_out_below(QtlResponse *response, double rr_s);
