/* What the maps and the power curves share. */
#pragma once

#include "plot/canvas/plot.h"

/* The document's variability; or NULL, after saying on the plot why there is none. */
QtlVariability *qtl_variability_to_draw(const QtlPlot *plot, const QtlCanvas *canvas);

/* Covers the times that fail the segment rules. */
void qtl_variability_dim_invalid(const QtlPlot *plot, const QtlCanvas *canvas,
                                 const QtlVariability *variability, QtlColor color, double alpha);

char *qtl_variability_describe(QtlPlot *plot);
