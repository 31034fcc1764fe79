/* Turns GTK's events into the calls of plot/canvas/pointer.h, and offers a plot's menu. */
#pragma once

#include "app/widgets/plot-widget.h"

G_DECLARE_FINAL_TYPE(QtlPlotView, qtl_plot_view, QTL, PLOT_VIEW, QtlPlotWidget)
