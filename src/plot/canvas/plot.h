/* A plot draws part of a document, and says what can be dragged on it. It knows nothing of the
 * widget or the page that it is drawn on. */
#pragma once

#include "core/format.h"
#include "model/view.h"
#include "plot/canvas/axes.h"
#include "plot/canvas/trace.h"

typedef struct QtlPlot QtlPlot;

/* Something that moves along the x axis. A plot lists its handles anew each time it draws. */
typedef struct {
    int id;          /* the plot's own; with `anchor_s`, it tells one handle from another */
    double anchor_s; /* such as the beat that a mark belongs to */
    QtlRect area;    /* where it can be grabbed */
    double value;    /* its place on the x axis */
    double step;     /* of one arrow key */
    QtlColor color;
    bool is_body; /* a whole span, and not an edge */
    bool by_hand;
    bool pointer_only; /* not offered to the keyboard */
    QtlText label;
} QtlHandle;

/* Which of the view's spans the x axis follows, and so what panning and zooming move. */
typedef enum { QTL_FOLLOWS_NOTHING, QTL_FOLLOWS_ECG, QTL_FOLLOWS_SERIES } QtlFollows;

/* Every function but `draw` may be NULL. None is called while the document is empty. */
typedef struct {
    const char *name;  /* for scripts and file names */
    const char *title; /* untranslated */
    size_t size;       /* of the plot's own struct, which starts with a QtlPlot; 0: just that */
    QtlChange redraw_on;
    QtlFollows follows;
    bool has_leads; /* draws ECG traces, which a GPU may take over */

    void (*draw)(QtlPlot *plot, const QtlCanvas *canvas);
    /* Drops what was cached. Also called with QTL_CHANGE_ALL before the plot is freed. */
    void (*forget)(QtlPlot *plot, QtlChange change);
    /* Previews the handle at `value`; NAN makes it automatic. */
    void (*move)(QtlPlot *plot, const QtlHandle *handle, double value);
    void (*click)(QtlPlot *plot, double x, double y);
    void (*select)(QtlPlot *plot, QtlRect band);
    /* The read-out for a point, or NULL. x is NAN when the pointer has left. */
    char *(*hover)(QtlPlot *plot, double x, double y);
    /* What the plot shows, in words, for a screen reader. */
    char *(*describe)(QtlPlot *plot);
} QtlPlotClass;

struct QtlPlot {
    const QtlPlotClass *class;
    QtlDocument *document; /* borrowed; may be NULL for a plot of something else */
    QtlFrame frame;        /* as last drawn */
    GArray *handles;       /* of QtlHandle; later ones lie on top */
};

#define QTL_REDRAW_SERIES                                                                          \
    (QTL_CHANGE_RESULT | QTL_CHANGE_CURSOR | QTL_CHANGE_SERIES_SPAN | QTL_CHANGE_SELECTION |       \
     QTL_CHANGE_DISPLAY)

QtlPlot *qtl_plot_new(const QtlPlotClass *class, QtlDocument *document);
void qtl_plot_free(QtlPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlPlot, qtl_plot_free)

/* Whether there is anything to draw or act on. */
bool qtl_plot_is_ready(const QtlPlot *plot);

/* Whoever keeps a plot passes the document's changes on. Returns whether it must be redrawn. */
bool qtl_plot_changed(QtlPlot *plot, QtlChange change);

/* From the view and not the frame, which is a step behind when events come faster than frames. */
QtlSpan qtl_plot_followed_span(const QtlPlot *plot);

/* Paints the background, sets the frame's area and x axis, and calls the class. */
void qtl_plot_draw(QtlPlot *plot, const QtlCanvas *canvas);

void qtl_plot_add_handle(QtlPlot *plot, QtlHandle handle);

/* Draws a line across the frame at the handle's value, with its grip at `grip_y`, and lists the
 * handle. Dashed with a hollow grip is automatic; solid and filled is set by hand. */
void qtl_plot_draw_edge(QtlPlot *plot, const QtlCanvas *canvas, QtlHandle handle, double grip_y);

/* Shades a span of the x axis. */
void qtl_plot_shade(const QtlPlot *plot, const QtlCanvas *canvas, QtlSpan span, QtlColor color,
                    double alpha);

/* "412 ms" for 0.412. */
static inline QtlText qtl_format_ms(double time_s, int decimals)
{
    return qtl_format_quantity(1000 * time_s, decimals, "ms");
}
