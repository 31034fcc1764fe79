/* The p-values against γ (Pérez et al. 2023, fig. 6), from the answer of qtl_ask_gamma(). */
#include "io/json/json-read.h"
#include "plot/cohort/dots.h"

/* γ and log p of one marker's lines, in their order. */
static GArray *points_of(JsonObject *answer, const char *list, const char *marker, const char *key)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(QtlPoint));
    JsonArray *lines = json_object_get_array_member(answer, list);
    for (guint i = 0; i < json_array_get_length(lines); i++) {
        JsonObject *line = json_array_get_object_element(lines, i);
        const QtlPoint point = {qtl_json_get_number(NULL, line, "gamma"),
                                log10(qtl_json_get_number(NULL, line, key) + DBL_MIN)};
        if (g_str_equal(json_object_get_string_member(line, "value"), marker))
            g_array_append_val(points, point);
    }
    return points;
}

static void draw_panel(const QtlCanvas *canvas, JsonObject *answer, const char *marker,
                       QtlRect area, QtlColor color)
{
    g_autoptr(GArray) means = points_of(answer, "steps", marker, "mean_p");
    g_autoptr(GArray) pairs = points_of(answer, "pairs", marker, "p");
    if (pairs->len == 0)
        return;
    const double level = log10(QTL_SIGNIFICANT_P);
    QtlFrame frame = {area, QTL_LIMITS_EMPTY, {level, 0}};
    for (guint i = 0; i < pairs->len; i++) {
        qtl_limits_include(&frame.x, g_array_index(pairs, QtlPoint, i).x);
        qtl_limits_include(&frame.y, g_array_index(pairs, QtlPoint, i).y);
    }
    frame.x = qtl_limits_pad(frame.x, 0.03, 0.1);
    frame.y = qtl_limits_pad(frame.y, 0.05, 1);
    const char *label = color == QTL_COLOR_EXERCISE ? "γe (τe)" : "γr (τr)";
    qtl_axes_draw_x(canvas, &frame, (QtlAxis){.label = label});
    qtl_axes_draw_y(canvas, &frame, (QtlAxis){0});
    qtl_canvas_level(canvas, &frame, level, (QtlPen){QTL_COLOR_INK, 1, 1, QTL_LINE_DOTTED});
    const guint n_pairs = pairs->len / means->len;
    g_autofree QtlPoint *line = g_new(QtlPoint, means->len);
    for (guint pair = 0; pair < n_pairs; pair++) {
        for (guint step = 0; step < means->len; step++)
            line[step] = g_array_index(pairs, QtlPoint, step * n_pairs + pair);
        qtl_polyline_draw(canvas, &frame, line, means->len, QTL_PEN(QTL_COLOR_MUTED, 1));
    }
    qtl_polyline_draw(canvas, &frame, (const QtlPoint *)(void *)means->data, means->len,
                      QTL_PEN(color, 2.4));
}

static void draw(QtlPlot *plot, const QtlCanvas *canvas)
{
    QtlStudyPlot *self = (QtlStudyPlot *)plot;
    JsonObject *answer = (JsonObject *)self->study;
    if (!qtl_dots_begin(self, canvas))
        return;
    double x = qtl_dots_title(canvas, _(plot->class->title),
                              json_object_get_boolean_member(answer, "simulated"));
    x = qtl_axes_legend(canvas, x, QTL_KEY_LINE, QTL_COLOR_MUTED, _("each pair"));
    x = qtl_axes_legend(canvas, x, QTL_KEY_DOTTED, QTL_COLOR_INK,
                        qtl_format_p(QTL_SIGNIFICANT_P).text);
    qtl_axes_note(canvas, x, _("in colour: mean of the pairs that mostly differ"));
    QtlRect area = qtl_axes_area(canvas, true);
    area.width = (area.width - QTL_MARGIN_LEFT - QTL_MARGIN_RIGHT) / 2;
    draw_panel(canvas, answer, "tau_e", area, QTL_COLOR_EXERCISE);
    area.x += area.width + QTL_MARGIN_LEFT + QTL_MARGIN_RIGHT;
    draw_panel(canvas, answer, "tau_r", area, QTL_COLOR_RECOVERY);
}

const QtlPlotClass qtl_sweep_plot = {
    .name = "gamma-sweep",
    .title = N_("log₁₀ p between groups"),
    .size = sizeof(QtlStudyPlot),
    .draw = draw,
    .forget = qtl_dots_forget,
};
