#include "plot/canvas/image.h"

#define SHADES 256

cairo_surface_t *qtl_image_new(const float *values, int columns, int rows, QtlLimits scale)
{
    guint32 shades[SHADES];
    for (int i = 0; i < SHADES; i++) {
        const QtlRgb rgb = qtl_color_map(i / (SHADES - 1.0));
        shades[i] = 0xff000000 | (guint32)lround(255 * rgb.red) << 16 |
                    (guint32)lround(255 * rgb.green) << 8 | (guint32)lround(255 * rgb.blue);
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, columns, rows);
    guint32 *pixels = (guint32 *)(void *)cairo_image_surface_get_data(image);
    const size_t stride = (size_t)cairo_image_surface_get_stride(image) / 4;
    const double gain = (SHADES - 1) / (scale.high - scale.low);
    for (int column = 0; pixels != NULL && column < columns; column++) {
        for (int row = 0; row < rows; row++) {
            const double shade = gain * (*values++ - scale.low);
            pixels[(size_t)(rows - 1 - row) * stride + (size_t)column] =
                isnan(shade) ? 0 : shades[(int)CLAMP(shade, 0, SHADES - 1)];
        }
    }
    cairo_surface_mark_dirty(image);
    return image;
}

void qtl_image_draw(const QtlCanvas *canvas, cairo_surface_t *image, QtlRect area)
{
    const int columns = cairo_image_surface_get_width(image);
    const int rows = cairo_image_surface_get_height(image);
    if (columns == 0 || rows == 0)
        return;
    qtl_canvas_clip(canvas, area);
    cairo_translate(canvas->cr, area.x, area.y);
    cairo_scale(canvas->cr, area.width / columns, area.height / rows);
    cairo_set_source_surface(canvas->cr, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(canvas->cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(canvas->cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(canvas->cr);
    qtl_canvas_unclip(canvas);
}
