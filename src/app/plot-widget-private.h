#pragma once

#include "app/gl-traces.h"
#include "app/plot-widget.h"
#include "plot/canvas/pointer.h"

struct _QtlPlotWidget {
    GtkWidget parent;
    QtlDocument *document;
    QtlPlot *plot;
    QtlPointer pointer;
    bool drag_selects;

    QtlTextCache *text;
    cairo_surface_t *image; /* the plot as last drawn, reused from frame to frame */
    GskRenderNode *node;    /* shows it; NULL when the plot must be drawn again */
    QtlGlTraces *gl;
    GtkWidget *controls;
    GtkWidget *menu;
    const char *export_ending; /* interned; of the export that a dialog is asking about */
};

/* plot-input.c */
void qtl_plot_widget_add_actions(GtkWidgetClass *klass);
void qtl_plot_widget_add_controllers(QtlPlotWidget *self);
