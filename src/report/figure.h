/* Plots laid out on a sheet, for files and not for the screen. */
#pragma once

#include "plot/canvas/plot.h"

#define QTL_FIGURE_WIDTH 800.0

/* The plot of that name, or NULL; and all the names, joined by commas, which the caller frees. */
const QtlPlotClass *qtl_plot_class_find(const char *name);
char *qtl_plot_class_names(void);

/* Draws a plot of the document at `place`, in the light theme. */
void qtl_figure_draw_plot(QtlPlot *plot, cairo_t *cr, QtlRect place);

/* The analysis in one figure, QTL_FIGURE_WIDTH wide, with its top left at the origin. */
double qtl_figure_height(QtlDocument *document);
void qtl_figure_draw(QtlDocument *document, cairo_t *cr);
