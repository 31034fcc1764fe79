/* Lags side by side: the true and the estimated ones, and those of a study's groups. */
#include "plot/learn/exhibits.h"
#include "plot/plots.h"

#define N_ROWS (1 + QTL_N_METHODS)
#define ROW_HEIGHT 21.0
#define COLUMN_WIDTH 50.0
#define LARGEST_ZOOM 1.35
#define NATURAL_WIDTH 230.0
#define NATURAL_HEIGHT 108.0
#define LONGEST_BAR_S 70.0

static const char *const row_titles[N_ROWS] = {N_("True"), N_("Published method"),
                                               N_("Whole-test fit")};

static double true_lag_s(const QtlScene *scene, QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? scene->tau_exercise_s : scene->tau_recovery_s;
}

static QtlText cell(const QtlPlot *plot, int row, QtlRamp ramp)
{
    const double lag_s = row == 0
                             ? true_lag_s(&qtl_bench(plot->document)->scene, ramp)
                             : qtl_bench_lags(plot->document, (QtlMethod)(row - 1)).lag_s[ramp];
    return qtl_format_quantity(lag_s, 0, "s");
}

/* The first finding that casts doubt on a published lag, or NULL. */
static const QtlFinding *doubt_of(const QtlPlot *plot)
{
    const QtlVerdict *verdict = qtl_document_result(plot->document)->verdict;
    const QtlFinding *finding = qtl_verdict_reason(verdict, QTL_LAG_PUBLISHED + QTL_EXERCISE);
    return finding != NULL ? finding
                           : qtl_verdict_reason(verdict, QTL_LAG_PUBLISHED + QTL_RECOVERY);
}

static const char *caveat(const QtlPlot *plot)
{
    const QtlCourseKind course = qtl_bench(plot->document)->scene.course;
    const QtlGrade grade = qtl_document_result(plot->document)->verdict->grade;
    if (course == QTL_COURSE_STEP || course == QTL_COURSE_INTERVALS)
        return _("The published method needs slow ramps.");
    if (grade == QTL_GRADE_UNUSABLE)
        return _("The analysis gives no published lag.");
    return doubt_of(plot) != NULL ? _("The analysis calls this result doubtful.") : NULL;
}

static const char *gravest_finding(const QtlPlot *plot)
{
    const QtlFinding *finding = doubt_of(plot);
    return finding != NULL ? finding->message : "";
}

static void draw_lags(QtlPlot *plot, const QtlCanvas *canvas)
{
    const double zoom =
        fmin(fmin(canvas->width / NATURAL_WIDTH, canvas->height / NATURAL_HEIGHT), LARGEST_ZOOM);
    const double right = fmin(canvas->width / zoom, 1.25 * NATURAL_WIDTH) - QTL_MARGIN_RIGHT;
    plot->frame.area = (QtlRect){0, 0, 2, 2};
    cairo_save(canvas->cr);
    cairo_scale(canvas->cr, zoom, zoom);
    qtl_axes_title(canvas, _("Lag"));
    for (int row = -1; row < N_ROWS; row++) {
        const double y = 13 + (row + 1) * ROW_HEIGHT;
        const QtlTextStyle weight = row <= 0 ? QTL_TEXT_BOLD : QTL_TEXT_PLAIN;
        if (row >= 0) {
            qtl_canvas_horizontal(canvas, y - ROW_HEIGHT / 2, 8, right, QTL_PEN(QTL_COLOR_GRID, 1));
            qtl_canvas_text(canvas, 8, y, _(row_titles[row]), QTL_COLOR_INK, weight);
        }
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            qtl_canvas_text(canvas, right - (ramp == QTL_EXERCISE ? COLUMN_WIDTH : 0), y,
                            row < 0 ? qtl_ramp_symbol(ramp) : cell(plot, row, ramp).text,
                            qtl_ramp_color(ramp), QTL_TEXT_RIGHT | QTL_TEXT_BOLD);
    }
    if (caveat(plot) != NULL) {
        const double fit = (right - 8) / qtl_canvas_text_width(canvas, caveat(plot), 0);
        cairo_translate(canvas->cr, 8, 13 + (N_ROWS + 1) * ROW_HEIGHT);
        cairo_scale(canvas->cr, fmin(fit, 1), fmin(fit, 1));
        qtl_canvas_text(canvas, 0, 0, caveat(plot), QTL_COLOR_DOUBT, QTL_TEXT_PLAIN);
    }
    cairo_restore(canvas->cr);
    const double top = zoom * NATURAL_HEIGHT;
    qtl_canvas_paragraph(canvas, (QtlRect){8 * zoom, top, canvas->width - 16, canvas->height - top},
                         gravest_finding(plot));
}

static char *describe_lags(QtlPlot *plot)
{
    GString *text = g_string_new(NULL);
    for (int row = 0; row < N_ROWS; row++)
        g_string_append_printf(text, "%s: τe %s, τr %s. ", _(row_titles[row]),
                               cell(plot, row, QTL_EXERCISE).text,
                               cell(plot, row, QTL_RECOVERY).text);
    g_string_append_printf(text, "%s %s", caveat(plot) != NULL ? caveat(plot) : "",
                           gravest_finding(plot));
    return g_strchomp(g_string_free(text, FALSE));
}

const QtlPlotClass qtl_bench_lags_plot = {
    .name = "lags",
    .title = N_("True and estimated lags"),
    .redraw_on = QTL_CHANGE_RESULT,
    .draw = draw_lags,
    .describe = describe_lags,
};

/* With as many decimals as the study printed. */
static QtlText group_value(const QtlGroupLags *group, QtlRamp ramp)
{
    const double lag_s = group->lag_s[ramp];
    const int decimals = lag_s == round(lag_s) ? 0 : fabs(remainder(10 * lag_s, 1)) < 1e-6 ? 1 : 2;
    return qtl_text("%s %s", qtl_ramp_symbol(ramp), qtl_format_quantity(lag_s, decimals, "s").text);
}

static bool is_on_bench(const QtlGroupLags *group, const QtlScene *scene)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        if (fabs(group->lag_s[ramp] - true_lag_s(scene, ramp)) > 0.5)
            return false;
    return true;
}

static void draw_group(const QtlPlot *plot, const QtlCanvas *canvas, const QtlGroupLags *group,
                       QtlRect band)
{
    if (is_on_bench(group, &qtl_bench(plot->document)->scene))
        qtl_canvas_fill(canvas, band, QTL_COLOR_SELECTION, 0.12);
    const int n_bars = isfinite(group->lag_s[0]) + isfinite(group->lag_s[1]);
    const double bar = CLAMP((band.height - 24) / 2, 6, 24);
    double y = band.y + (band.height - 18 - n_bars * bar) / 2;
    qtl_canvas_text(canvas, band.x + 4, y + 7, group->label.text, QTL_COLOR_INK, QTL_TEXT_BOLD);
    y += 18;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        if (isnan(group->lag_s[ramp]))
            continue;
        const double end = qtl_frame_to_x(&plot->frame, group->lag_s[ramp]);
        qtl_canvas_fill(canvas, (QtlRect){band.x, y, end - band.x, bar - 2}, qtl_ramp_color(ramp),
                        1);
        qtl_canvas_text(canvas, end + 6, y + bar / 2 - 1, group_value(group, ramp).text,
                        qtl_ramp_color(ramp), QTL_TEXT_BOLD);
        y += bar;
    }
}

static void draw_groups(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlStudy *study = &qtl_bench(plot->document)->study;
    QtlFrame *frame = &plot->frame;
    qtl_axes_title(canvas, _("Published group values"));
    frame->area = qtl_axes_wide_area(canvas, true);
    frame->x = (QtlLimits){0, LONGEST_BAR_S};
    for (size_t i = 0; i < study->count; i++)
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            qtl_limits_include(&frame->x, 1.4 * study->groups[i].lag_s[ramp]);
    frame->y = (QtlLimits){(double)MAX(study->count, 1), 0};
    qtl_axes_draw_x(canvas, frame, (QtlAxis){.label = "τ (s)"});
    const double height = frame->area.height / frame->y.low;
    for (size_t i = 0; i < study->count; i++)
        draw_group(plot, canvas, &study->groups[i],
                   (QtlRect){frame->area.x, frame->area.y + (double)i * height, frame->area.width,
                             height});
}

static void click_group(QtlPlot *plot, double x, double y)
{
    const QtlBench *bench = qtl_bench(plot->document);
    const size_t index = (size_t)fmax(0, qtl_frame_from_y(&plot->frame, y));
    if (index >= bench->study.count)
        return;
    const double *lag_s = bench->study.groups[index].lag_s;
    QtlScene scene = bench->scene;
    if (isfinite(lag_s[QTL_EXERCISE]))
        scene.tau_exercise_s = lag_s[QTL_EXERCISE];
    if (isfinite(lag_s[QTL_RECOVERY]))
        scene.tau_recovery_s = lag_s[QTL_RECOVERY];
    qtl_bench_set_scene(plot->document, &scene);
}

static char *hover_group(QtlPlot *plot, double x, double y)
{
    return isnan(x) ? NULL : g_strdup(_("Click to simulate this group"));
}

static char *describe_groups(QtlPlot *plot)
{
    const QtlStudy *study = &qtl_bench(plot->document)->study;
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < study->count; i++)
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            if (isfinite(study->groups[i].lag_s[ramp]))
                g_string_append_printf(text, "%s: %s. ", study->groups[i].label.text,
                                       group_value(&study->groups[i], ramp).text);
    return g_string_free(text, FALSE);
}

const QtlPlotClass qtl_groups_plot = {
    .name = "groups",
    .title = N_("Published group values"),
    .redraw_on = QTL_CHANGE_RESULT,
    .draw = draw_groups,
    .click = click_group,
    .hover = hover_group,
    .describe = describe_groups,
};
