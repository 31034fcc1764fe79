/* The whole-test fit's model, on cells of Δ seconds. A share a of QT follows the steady curve
 * g = c0 + c1/RR + c2·ln RR at once, and the rest with the time constant τ/(1 − a):
 *     y[j] = y[j − 1] + (g[j] − y[j − 1]) / (τ/(1 − a)/Δ + 1),   QT = (1 − a)·y + a·g.
 * It follows a ramp exactly τ late, whatever a is. */
#pragma once

#include "core/lag/drift.h"
#include "core/lag/placement.h"
#include "core/lag/series.h"

/* The columns of a QtlBin: the model's derivative by each parameter, then the residual. */
enum {
    QTL_COLUMN_CONSTANT,
    QTL_COLUMN_INVERSE,
    QTL_COLUMN_LOG,
    QTL_COLUMN_START,   /* how far y is from settled when the recording starts */
    QTL_COLUMN_INSTANT, /* the share a */
    QTL_COLUMN_LAG,     /* one for each ramp */
    QTL_COLUMN_RESIDUAL = QTL_COLUMN_LAG + QTL_N_RAMPS,
    QTL_N_PARAMETERS = QTL_COLUMN_RESIDUAL,
};

typedef struct {
    double inverse_rr, log_rr;
    QtlRamp ramp; /* whose time constant holds */
    double qt_s;  /* mean over the cell's good beats */
    double n_beats;
    /* Of those beats: less where the P wave overlaps a T end, and after a hole in RR. */
    double weight;
    double robust_weight; /* 0 to 1 */
    double modelled_qt_s;
} QtlCell;

typedef struct {
    size_t cell_s;  /* Δ: 1, or more in a recording of many hours */
    QtlCell *cells; /* the first is centred on the series' first sample */
    size_t n_cells;
    QtlBin *bins;
    size_t n_bins;
} QtlResponse;

/* The time constant changes at `peak_s`; for NAN, whenever heart rate changes direction. The
 * series must not be empty. Clear the result. */
QtlResponse qtl_response_prepare(const QtlSeries *series, double peak_s);
void qtl_response_clear(QtlResponse *response);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlResponse, qtl_response_clear)

/* Fills in each cell's modelled QT, and the bins' weights and columns. */
void qtl_response_run(QtlResponse *response, const double parameters[QTL_N_PARAMETERS]);

double qtl_response_rr_quantile_s(const QtlResponse *response, double fraction);

/* Takes robust weight from the cells with a shorter RR, the more the shorter it is. */
void qtl_response_discount_below(QtlResponse *response, double rr_s);
