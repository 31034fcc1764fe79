/* The layer of QRS onsets and T ends over an ECG trace. */
#pragma once

#include "plot/canvas/plot.h"

/* The marks of every beat in the frame. With `annotate`, also each beat's QT or its status. */
void qtl_marks_draw(QtlPlot *plot, const QtlCanvas *canvas, bool annotate);
void qtl_marks_draw_beat(QtlPlot *plot, const QtlCanvas *canvas, const QtlBeat *beat,
                         bool annotate);

/* For a plot class's `move` and `describe`. */
void qtl_marks_move(QtlPlot *plot, const QtlHandle *handle, double time_s);
char *qtl_marks_describe(QtlPlot *plot);

/* The beat that `time_s` lies in, from a little before its QRS to the next; or NULL. */
const QtlBeat *qtl_beat_around(QtlDocument *document, double time_s);

/* Time, RR, QT and status on a few lines. The caller frees it. */
char *qtl_beat_describe(const QtlBeat *beat);
