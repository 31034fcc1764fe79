#include "plot/canvas/axes.h"

#include "core/format.h"

#define HEADING_Y 13.0
#define LABEL_HEIGHT 15.0

QtlRect qtl_axes_area(const QtlCanvas *canvas, bool x_has_label)
{
    const double bottom = QTL_MARGIN_BOTTOM + (x_has_label ? LABEL_HEIGHT : 0);
    return (QtlRect){QTL_MARGIN_LEFT, QTL_MARGIN_TOP,
                     fmax(1, floor(canvas->width - QTL_MARGIN_LEFT - QTL_MARGIN_RIGHT)),
                     fmax(1, floor(canvas->height - QTL_MARGIN_TOP - bottom))};
}

QtlRect qtl_axes_wide_area(const QtlCanvas *canvas, bool x_has_label)
{
    const QtlRect area = qtl_axes_area(canvas, x_has_label);
    return (QtlRect){QTL_MARGIN_RIGHT, area.y, area.width + area.x - QTL_MARGIN_RIGHT, area.height};
}

double qtl_axes_step(double least, bool is_time)
{
    static const double clock_steps_s[] = {15,  30,   60,   120,  300,   600,
                                           900, 1800, 3600, 7200, 14400, 21600};
    if (is_time && least > 10)
        for (size_t i = 0; i < G_N_ELEMENTS(clock_steps_s); i++)
            if (clock_steps_s[i] >= least)
                return clock_steps_s[i];
    const double decade = pow(10, floor(log10(least)));
    const double mantissa = least / decade;
    return decade * (mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10);
}

typedef struct {
    double first, step, scale;
    int count, decimals;
} Ticks;

static Ticks find_ticks(QtlLimits range, QtlAxis axis, double length, double spacing)
{
    Ticks ticks = {.scale = axis.scale != 0 ? axis.scale : 1};
    const double low = fmin(range.low, range.high) * ticks.scale;
    const double high = fmax(range.low, range.high) * ticks.scale;
    if (!isfinite(high - low) || high <= low)
        return ticks;
    ticks.step = qtl_axes_step((high - low) / fmax(length / spacing, 2), axis.is_time);
    if (axis.is_logarithm)
        ticks.step = fmax(ticks.step, 1);
    ticks.first = ceil(low / ticks.step);
    ticks.count = (int)fmin(floor(high / ticks.step) - ticks.first + 1, 1000);
    ticks.decimals = (int)CLAMP(-floor(log10(ticks.step) + 1e-9), 0, 6);
    return ticks;
}

static QtlText tick_text(Ticks ticks, QtlAxis axis, double shown)
{
    if (axis.is_logarithm)
        return qtl_format_number(pow(10, shown), (int)CLAMP(-shown, 0, 9));
    return axis.is_time ? qtl_format_time(shown, ticks.decimals)
                        : qtl_format_number(shown, ticks.decimals);
}

void qtl_axes_draw_x(const QtlCanvas *canvas, const QtlFrame *frame, QtlAxis axis)
{
    const QtlRect area = frame->area;
    const double bottom = area.y + area.height;
    const Ticks ticks = find_ticks(frame->x, axis, area.width, axis.is_time ? 70 : 34);
    for (int i = 0; i < ticks.count; i++) {
        const double shown = (ticks.first + i) * ticks.step;
        const double x = qtl_frame_to_x(frame, shown / ticks.scale);
        if (!axis.no_grid)
            qtl_canvas_vertical(canvas, x, area.y, bottom, QTL_PEN(QTL_COLOR_GRID, 1));
        if (axis.no_numbers)
            continue;
        const QtlText label = tick_text(ticks, axis, shown);
        qtl_canvas_vertical(canvas, x, bottom, bottom + 3, QTL_PEN(QTL_COLOR_MUTED, 1));
        if (x + qtl_canvas_text_width(canvas, label.text, QTL_TEXT_PLAIN) / 2 <= canvas->width)
            qtl_canvas_text(canvas, x, bottom + 11, label.text, QTL_COLOR_MUTED, QTL_TEXT_CENTER);
    }
    qtl_canvas_horizontal(canvas, bottom + 0.5, area.x, area.x + area.width,
                          (QtlPen){QTL_COLOR_MUTED, 0.6, 1, QTL_LINE_SOLID});
    if (axis.label != NULL)
        qtl_canvas_text(canvas, area.x + area.width / 2, bottom + 11 + LABEL_HEIGHT, axis.label,
                        QTL_COLOR_MUTED, QTL_TEXT_CENTER);
}

void qtl_axes_draw_y(const QtlCanvas *canvas, const QtlFrame *frame, QtlAxis axis)
{
    const QtlRect area = frame->area;
    const Ticks ticks = find_ticks(frame->y, axis, area.height, area.height < 100 ? 15 : 22);
    for (int i = 0; i < ticks.count; i++) {
        const double shown = (ticks.first + i) * ticks.step;
        const double y = qtl_frame_to_y(frame, shown / ticks.scale);
        if (!axis.no_grid)
            qtl_canvas_level(canvas, frame, shown / ticks.scale, QTL_PEN(QTL_COLOR_GRID, 1));
        if (!axis.no_numbers)
            qtl_canvas_text(canvas, area.x - 5, y, tick_text(ticks, axis, shown).text,
                            QTL_COLOR_MUTED, QTL_TEXT_RIGHT);
    }
    if (axis.label != NULL) {
        cairo_save(canvas->cr);
        cairo_translate(canvas->cr, area.x - QTL_MARGIN_LEFT + 9, round(area.y + area.height / 2));
        cairo_rotate(canvas->cr, -G_PI_2);
        qtl_canvas_text(canvas, 0, 0, axis.label, QTL_COLOR_MUTED, QTL_TEXT_CENTER);
        cairo_restore(canvas->cr);
    }
}

double qtl_axes_title(const QtlCanvas *canvas, const char *title)
{
    g_autofree char *shown = qtl_canvas_shorten(canvas, title, QTL_TEXT_BOLD,
                                                canvas->width - canvas->controls_width - 8);
    return 22 + qtl_canvas_text(canvas, 8, HEADING_Y, shown, QTL_COLOR_INK, QTL_TEXT_BOLD);
}

/* An item that does not fit is left out, and so is every one after it. */
static bool heading_has_room(const QtlCanvas *canvas, double x, const char *text)
{
    return x + qtl_canvas_text_width(canvas, text, QTL_TEXT_PLAIN) <=
           canvas->width - canvas->controls_width;
}

double qtl_axes_note(const QtlCanvas *canvas, double x, const char *text)
{
    if (!heading_has_room(canvas, x, text))
        return canvas->width;
    return x + 12 + qtl_canvas_text(canvas, x, HEADING_Y, text, QTL_COLOR_MUTED, QTL_TEXT_PLAIN);
}

double qtl_axes_legend(const QtlCanvas *canvas, double x, QtlKey key, QtlColor color,
                       const char *text)
{
    const bool is_line = key == QTL_KEY_LINE || key == QTL_KEY_DOTTED;
    const double text_x = x + (is_line ? 17 : 11);
    if (!heading_has_room(canvas, text_x, text))
        return canvas->width;
    if (is_line)
        qtl_canvas_horizontal(
            canvas, HEADING_Y, x, x + 13,
            (QtlPen){color, 1, 2, key == QTL_KEY_LINE ? QTL_LINE_SOLID : QTL_LINE_DOTTED});
    else
        qtl_canvas_disc(canvas, x + 3, HEADING_Y, 2.6, color, key == QTL_KEY_DOT);
    return qtl_axes_note(canvas, text_x, text);
}
