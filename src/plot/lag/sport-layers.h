/* What the sport protocol draws over the series: its windows, its episodes and the quality strip.
 */
#pragma once

#include "plot/canvas/plot.h"

/* Ids from here up belong to these layers. */
#define QTL_SPORT_FIRST_ID 100

void qtl_sport_shade_windows(const QtlPlot *plot, const QtlCanvas *canvas);
void qtl_sport_shade_episodes(const QtlPlot *plot, const QtlCanvas *canvas);
void qtl_sport_draw_windows(QtlPlot *plot, const QtlCanvas *canvas);
void qtl_sport_draw_episodes(QtlPlot *plot, const QtlCanvas *canvas);
void qtl_sport_move(QtlPlot *plot, const QtlHandle *handle, double time_s);
