/* The points of a study's plot that stand for a row, and can be pointed at. */
#pragma once

#include "plot/cohort/cohort-plots.h"

typedef struct {
    double x, y; /* on the canvas */
    size_t row;
    size_t index; /* the plot's own */
} QtlDot;

/* Forgets the last frame's dots. Without a study, draws the title and the message, and is false. */
bool qtl_dots_begin(QtlStudyPlot *self, const QtlCanvas *canvas);

/* Notes the dot, and rings it if its row is the marked one. The caller draws the dot itself. */
void qtl_dots_add(QtlStudyPlot *self, const QtlCanvas *canvas, QtlDot dot);

/* NULL when none is near. */
const QtlDot *qtl_dots_nearest(const QtlStudyPlot *self, double x, double y);

/* The row's recording, and `detail` under it. The caller frees it. */
char *qtl_dots_readout(const QtlDataset *data, size_t row, const char *detail);

/* The title, and a label when the data are simulated. Returns where the heading goes on. */
double qtl_dots_title(const QtlCanvas *canvas, const char *title, bool is_simulated);

/* For the plot's class. */
void qtl_dots_click(QtlPlot *plot, double x, double y);
void qtl_dots_forget(QtlPlot *plot, QtlChange change);
