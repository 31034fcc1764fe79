/* Values on a grid, drawn as colours. */
#pragma once

#include "plot/canvas/canvas.h"

/* `values` has `rows` for each of the `columns` in turn, from the bottom up. `scale` is what the
 * colour map spans; NAN is left clear. Free with cairo_surface_destroy(). */
cairo_surface_t *qtl_image_new(const float *values, int columns, int rows, QtlLimits scale);

/* Stretches the image over `area`. */
void qtl_image_draw(const QtlCanvas *canvas, cairo_surface_t *image, QtlRect area);
