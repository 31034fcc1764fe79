/* Draws a layout's plots off screen, as the Learn page would. */
#pragma once

#include "model/learn/lesson.h"
#include "plot/learn/exhibits.h"

typedef struct {
    QtlPlot *plots[QTL_N_EXHIBITS]; /* NULL where the layout has none */
    QtlCanvas canvases[QTL_N_EXHIBITS];
} Easel;

/* `zoom` is 1.5 in presentation mode. */
Easel easel_new(QtlDocument *bench, const QtlLayout *layout, int width, int height, double zoom);
void easel_draw(const Easel *easel);
void easel_clear(Easel *easel);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Easel, easel_clear)

/* The built-in lessons, which must have no faults. */
GPtrArray *built_in_lessons(void);
