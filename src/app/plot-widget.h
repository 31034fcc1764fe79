/* Shows a plot, redraws it when its document changes, and passes it the pointer and the keys. */
#pragma once

#include "plot/canvas/plot.h"

#include <gtk/gtk.h>

#define QTL_TYPE_PLOT_WIDGET (qtl_plot_widget_get_type())
G_DECLARE_FINAL_TYPE(QtlPlotWidget, qtl_plot_widget, QTL, PLOT_WIDGET, GtkWidget)

/* `document` may be NULL for a plot of something else. */
GtkWidget *qtl_plot_widget_new(const QtlPlotClass *class, QtlDocument *document);

/* The widget keeps the plot. After changing it behind the document's back, redraw. */
QtlPlot *qtl_plot_widget_plot(QtlPlotWidget *self);
void qtl_plot_widget_redraw(QtlPlotWidget *self);

/* Puts buttons at the right of the plot's heading. */
void qtl_plot_widget_set_controls(QtlPlotWidget *self, GtkWidget *controls);

/* A plain drag selects, and panning needs the middle button or Shift. */
void qtl_plot_widget_drag_to_select(QtlPlotWidget *self);

/* Widget pixels to one canvas unit: above 1 with large text, as in presentation mode. */
double qtl_plot_widget_zoom(QtlPlotWidget *self);
bool qtl_plot_widget_uses_gl(QtlPlotWidget *self);

/* The plot widgets on show under `root`. The caller frees the array alone. */
GPtrArray *qtl_plot_widgets_shown(GtkWidget *root);
