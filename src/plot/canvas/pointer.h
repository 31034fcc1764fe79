/* What the pointer and the keys do to a plot, whichever toolkit delivers them. Positions are on
 * the plot's canvas. */
#pragma once

#include "plot/canvas/plot.h"

typedef enum {
    QTL_DRAG_NONE,
    QTL_DRAG_HANDLE,
    QTL_DRAG_PAN,
    QTL_DRAG_SELECT,
    QTL_DRAG_CALIPERS,
} QtlDrag;

typedef struct {
    QtlPlot *plot;
    double x, y; /* x is NAN when the pointer is elsewhere */
    QtlDrag drag;
    bool has_moved; /* far enough for a press not to be a click */
    double start_x, start_y;
    QtlFrame start_frame;
    bool has_chosen; /* a handle, which is being dragged or which the keys move */
    QtlHandle chosen;
    char *readout;
} QtlPointer;

typedef enum { QTL_PRESS_PLAIN, QTL_PRESS_TO_SELECT, QTL_PRESS_TO_PAN } QtlPress;

QtlPointer qtl_pointer_for_plot(QtlPlot *plot);
void qtl_pointer_clear(QtlPointer *pointer);

/* Also carries a drag on. */
void qtl_pointer_move(QtlPointer *pointer, double x, double y);
void qtl_pointer_press(QtlPointer *pointer, double x, double y, QtlPress press);
void qtl_pointer_release(QtlPointer *pointer);

/* Undoes the drag in hand, and lets go of the chosen handle. False when there was no drag. */
bool qtl_pointer_cancel(QtlPointer *pointer);

/* A factor above 1 zooms out. A `x` of NAN zooms round the cursor. */
void qtl_pointer_zoom(QtlPointer *pointer, double x, double factor);
void qtl_pointer_pan(QtlPointer *pointer, double share_of_width);

/* The handle under the pointer, and the chosen one as last drawn; or NULL. */
const QtlHandle *qtl_pointer_hovered(const QtlPointer *pointer);
const QtlHandle *qtl_pointer_chosen(const QtlPointer *pointer);

void qtl_pointer_choose(QtlPointer *pointer, const QtlHandle *handle);

/* Goes through the plot's handles from left to right, and then to none. */
void qtl_pointer_choose_next(QtlPointer *pointer, int direction);

/* These return false when no handle is chosen. */
bool qtl_pointer_nudge(QtlPointer *pointer, double steps);
bool qtl_pointer_reset(QtlPointer *pointer);

/* What changes with every move of the pointer: highlights, the selecting band, the read-out. */
void qtl_pointer_draw(const QtlPointer *pointer, const QtlCanvas *canvas, bool has_focus);
