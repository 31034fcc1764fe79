/* Draws any cost curve, for the plots that show one. */
#pragma once

#include "plot/canvas/plot.h"

typedef struct {
    const char *title;
    const char *symbol;
    QtlColor color;
    QtlEstimator estimator;
    const QtlCostCurve *curve; /* may be NULL */
    double lag_s;              /* NAN where the minimum has no basis */
    QtlSpan interval_s;
    const char *why_no_lag; /* may be NULL */
    int number;             /* follows the title, unless it is 0 */
} QtlCostPlot;

void qtl_cost_plot_draw(QtlPlot *plot, const QtlCanvas *canvas, const QtlCostPlot *cost);
char *qtl_cost_plot_readout(const QtlCostPlot *cost, double lag_s);
