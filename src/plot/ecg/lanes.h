/* Leads drawn one under another on ECG paper. */
#pragma once

#include "plot/canvas/plot.h"

/* At the nominal 96 dots per inch; a screen's true size is not known. */
#define QTL_PIXELS_PER_MM (96 / 25.4)

/* What is worked out once for each lead. Start from {0}; clear it when the leads are replaced. */
typedef struct {
    GHashTable *by_lead;
    double headroom; /* kept clear at the top of the paper, for labels */
} QtlLanes;

void qtl_lanes_clear(QtlLanes *lanes);

/* Draws the paper and the time axis, and returns the size of the paper's large squares in words. */
QtlText qtl_lanes_draw_paper(QtlLanes *lanes, const QtlPlot *plot, const QtlCanvas *canvas,
                             const QtlLead *const *leads, size_t count);

/* Bit i of `dimmed` draws leads[i] as not in use. */
void qtl_lanes_draw_leads(QtlLanes *lanes, const QtlPlot *plot, const QtlCanvas *canvas,
                          const QtlLead *const *leads, size_t count, guint64 dimmed);
