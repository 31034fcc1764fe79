/* Of the recording, only its file's name is printed. All text is set as plain text, never markup.
 */
#include "report/report.h"

#include "config.h"
#include "plot/plots.h"
#include "report/figure.h"
#include "report/quote.h"
#include "report/summary.h"

#define MARGIN 40.0
#define SCALE ((QTL_REPORT_WIDTH - 2 * MARGIN) / QTL_FIGURE_WIDTH)
#define PAGE_HEIGHT ((QTL_REPORT_HEIGHT - 2 * MARGIN) / SCALE)
#define BODY_PX 13.5
#define LINE_HEIGHT 20.0
#define FOOTER_HEIGHT 26.0
#define POWER_HEIGHT 170.0
#define SENSITIVITY_HEIGHT 250.0

typedef struct {
    cairo_t *cr;
    double y;
} Page;

typedef struct {
    double size_px;
    bool bold;
    QtlColor color;
} Font;

static const Font body = {BODY_PX, false, QTL_COLOR_INK};
static const Font strong = {BODY_PX, true, QTL_COLOR_INK};
static const Font quiet = {BODY_PX, false, QTL_COLOR_MUTED};

/* Wraps within the box, ends with an ellipsis where it does not fit, and returns its height. */
static double put_text(const Page *page, QtlRect box, Font font, const char *text)
{
    if (box.height < font.size_px)
        return 0;
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(page->cr);
    PangoFontDescription *description = pango_font_description_from_string("Cantarell, Sans");
    pango_font_description_set_absolute_size(description, font.size_px * PANGO_SCALE);
    pango_font_description_set_weight(description,
                                      font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, description);
    pango_font_description_free(description);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);

    /* Pango's height limit keeps a line of every paragraph, so line separators stand in for them.
     */
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autofree char *joined = g_strjoinv("\u2028", lines);
    pango_layout_set_text(layout, joined, -1);
    pango_layout_set_width(layout, pango_units_from_double(box.width));
    pango_layout_set_height(layout, pango_units_from_double(box.height));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    const QtlRgb rgb = qtl_theme_rgb((QtlTheme){0}, font.color);
    cairo_set_source_rgb(page->cr, rgb.red, rgb.green, rgb.blue);
    cairo_move_to(page->cr, box.x, box.y);
    pango_cairo_show_layout(page->cr, layout);
    cairo_new_path(page->cr);
    int height = 0;
    pango_layout_get_pixel_size(layout, NULL, &height);
    return height;
}

static double room_left(const Page *page)
{
    return PAGE_HEIGHT - FOOTER_HEIGHT - page->y;
}

static void paragraph(Page *page, Font font, const char *text, double most_height)
{
    const QtlRect box = {0, page->y, QTL_FIGURE_WIDTH, fmin(most_height, room_left(page))};
    page->y += put_text(page, box, font, text) + 4;
}

static void heading(Page *page, const char *text)
{
    page->y += 10;
    paragraph(page, (Font){16, true, QTL_COLOR_INK}, text, 2 * LINE_HEIGHT);
}

static void table(Page *page, const QtlSummaryTable *rows)
{
    const double first_width = 190;
    const double width =
        fmin(190, (QTL_FIGURE_WIDTH - first_width) / (double)(rows->n_columns - 1));
    for (size_t row = 0; row < rows->n_rows && room_left(page) > LINE_HEIGHT;
         row++, page->y += LINE_HEIGHT)
        for (size_t column = 0; column < rows->n_columns; column++)
            put_text(page,
                     (QtlRect){column == 0 ? 0 : first_width + width * (double)(column - 1),
                               page->y, column == 0 ? first_width : width, LINE_HEIGHT},
                     row == 0 ? quiet : body, rows->cells[row][column].text);
    page->y += 6;
}

static void end_page(Page *page, int number)
{
    g_autofree char *text = g_strdup_printf(
        _("qtlag %s. For research and teaching; not a medical device. Page %d of 2."), QTL_VERSION,
        number);
    put_text(page, (QtlRect){0, PAGE_HEIGHT - 14, QTL_FIGURE_WIDTH, LINE_HEIGHT},
             (Font){11.5, false, QTL_COLOR_MUTED}, text);
    cairo_show_page(page->cr);
    page->y = 0;
}

static void first_page(Page *page, QtlDocument *document)
{
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    const QtlResult *result = &analysis->result;
    g_autofree char *name = qtl_analysis_name(analysis);
    g_autofree char *title = g_strdup_printf(_("QT lag of %s"), name);
    g_autofree char *recording = qtl_summary_recording(analysis);
    g_autofree char *verdict = qtl_summary_verdict(result);
    paragraph(page, (Font){26, true, QTL_COLOR_INK}, title, 2 * LINE_HEIGHT);
    paragraph(page, quiet, recording, 2 * LINE_HEIGHT);
    paragraph(
        page,
        (Font){16, true, result->verdict->grade == QTL_GRADE_OK ? QTL_COLOR_QT : QTL_COLOR_DOUBT},
        verdict, 2 * LINE_HEIGHT);
    g_autofree char *advice = qtl_quote_advice(result);
    paragraph(page, qtl_quote(result).is_sound ? strong : body, advice, 2 * LINE_HEIGHT);
    page->y += 6;
    QtlSummaryTable lags = qtl_summary_lags(result);
    qtl_summary_add_automatic(&lags, analysis);
    table(page, &lags);
    if (qtl_summary_lags_key(&lags) != NULL)
        paragraph(page, quiet, qtl_summary_lags_key(&lags), LINE_HEIGHT);

    const double shrink = fmin(1, room_left(page) / qtl_figure_height(document));
    cairo_save(page->cr);
    cairo_translate(page->cr, 0, page->y);
    cairo_scale(page->cr, shrink, shrink);
    qtl_figure_draw(document, page->cr);
    cairo_restore(page->cr);
    end_page(page, 1);
}

static void review(Page *page, const QtlAnalysis *analysis)
{
    g_autofree char *edits = qtl_summary_edits(analysis);
    heading(page, _("Review"));
    if (analysis->review.reviewer[0] != '\0') {
        g_autofree char *by = g_strdup_printf(_("Reviewed by %s"), analysis->review.reviewer);
        paragraph(page, strong, by, LINE_HEIGHT);
    }
    paragraph(page, body, edits, 4 * LINE_HEIGHT);
    if (analysis->review.notes[0] != '\0')
        paragraph(page, body, analysis->review.notes, 12 * LINE_HEIGHT);
}

static void variability(Page *page, QtlDocument *document)
{
    const QtlResult *result = qtl_document_result(document);
    g_autofree char *states = qtl_summary_stage_states(result);
    QtlSummaryTable stages = qtl_summary_stages(result);
    QtlText *all = qtl_summary_add_row(&stages, _("Medians over the recording"));
    const QtlPower powers[] = {QTL_POWER_LF, QTL_POWER_UNRELATED, QTL_POWER_FLOOR,
                               QTL_POWER_FRACTION};
    for (size_t i = 0; i < G_N_ELEMENTS(powers); i++)
        all[2 + i] = qtl_format_number(result->variability->medians[powers[i]], 2);
    all[2 + G_N_ELEMENTS(powers)] = qtl_summary_floor_grade(result->variability->medians);
    heading(page, _("Low-frequency QT variability (ms²)"));
    table(page, &stages);
    if (states[0] != '\0')
        paragraph(page, quiet, states, 4 * LINE_HEIGHT);
    if (room_left(page) > POWER_HEIGHT) {
        g_autoptr(QtlPlot) power = qtl_plot_new(&qtl_power_plot, document);
        qtl_figure_draw_plot(power, page->cr,
                             (QtlRect){0, page->y, QTL_FIGURE_WIDTH, POWER_HEIGHT});
        page->y += POWER_HEIGHT;
    }
}

static void second_page(Page *page, QtlDocument *document)
{
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    g_autofree char *findings = qtl_summary_findings(&analysis->result, false);
    g_autoptr(GString) faults = g_string_new(findings);
    for (guint i = 0; i < analysis->recording->warnings->len; i++)
        g_string_append_printf(faults, "\n%s %s", _("On reading the file:"),
                               (char *)g_ptr_array_index(analysis->recording->warnings, i));
    heading(page, _("Findings"));
    paragraph(page, body, faults->str, 22 * LINE_HEIGHT);
    g_autofree char *for_paper = qtl_quote_for_paper(&analysis->result);
    if (*for_paper != '\0') {
        heading(page, _("For a paper"));
        paragraph(page, body, for_paper, 8 * LINE_HEIGHT);
    }
    g_autofree char *method = qtl_summary_method(analysis);
    heading(page, _("Method and settings"));
    paragraph(page, body, method, 12 * LINE_HEIGHT);
    const QtlResult *result = &analysis->result;
    const QtlSummaryTable windows = qtl_summary_spans(result);
    page->y += 6;
    table(page, &windows);
    review(page, analysis);
    if (result->variability != NULL)
        variability(page, document);
    if (qtl_result_protocol(result)->has_episodes) {
        g_autofree char *episodes = qtl_summary_episodes(result);
        heading(page, _("Episodes"));
        paragraph(page, (Font){11.5, false, QTL_COLOR_INK}, episodes, PAGE_HEIGHT);
    }

    if (room_left(page) > SENSITIVITY_HEIGHT + 10 && analysis->result.sensitivity != NULL &&
        analysis->result.verdict->grade != QTL_GRADE_UNUSABLE) {
        g_autoptr(QtlPlot) variants = qtl_plot_new(&qtl_variants_plot, document);
        g_autoptr(QtlPlot) gamma = qtl_plot_new(&qtl_gamma_plot, document);
        qtl_figure_draw_plot(variants, page->cr,
                             (QtlRect){0, page->y + 10, 450, SENSITIVITY_HEIGHT});
        qtl_figure_draw_plot(gamma, page->cr,
                             (QtlRect){460, page->y + 10, 340, SENSITIVITY_HEIGHT});
    }
    end_page(page, 2);
}

void qtl_report_draw(QtlDocument *document, cairo_t *cr)
{
    cairo_translate(cr, MARGIN, MARGIN);
    cairo_scale(cr, SCALE, SCALE);
    Page page = {cr, 0};
    first_page(&page, document);
    second_page(&page, document);
}
