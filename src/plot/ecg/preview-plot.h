/* The first samples of a file's channels, before it is known how to read it. */
#pragma once

#include "plot/canvas/plot.h"

extern const QtlPlotClass qtl_preview_plot;

/* `ticked` has a bit for each channel taken as ECG. With a `rate_hz` of NAN the channels' own rates
 * are used if they are known, and else the axis counts samples. */
void qtl_preview_plot_set(QtlPlot *plot, QtlRecording *recording, guint64 ticked, double rate_hz,
                          bool rates_are_known);
