#include "plot/export.h"

#include "config.h"
#include "io/result/json-values.h"
#include "io/result/result-text.h"
#include "io/review/save.h"
#include "io/write/wfdb-writer.h"
#include "plot/figure.h"
#include "plot/report.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <string.h>

/* About 300 dots per inch across a page. */
#define PNG_SCALE 3
/* Marks are finer than samples; a millisecond clock keeps that. */
#define ANNOTATION_RATE_HZ 1000.0

typedef enum { PDF, SVG, PNG, BEATS, SERIES, RESULT, MARKS, REVIEW, N_KINDS } Kind;

/* An ending that holds another comes before it. */
const QtlExportKind qtl_export_kinds[N_KINDS + 1] = {
    [PDF] = {".pdf", N_("Report (PDF)")},
    [SVG] = {".svg", N_("Figure (SVG)")},
    [PNG] = {".png", N_("Figure (PNG)")},
    [BEATS] = {".beats.csv", N_("Beats (CSV)")},
    [SERIES] = {".csv", N_("Series at 4 Hz (CSV)")},
    [RESULT] = {".json", N_("Result (JSON)")},
    [MARKS] = {".wave", N_("Marks (WFDB annotations)")},
    [REVIEW] = {QTL_REVIEW_SUFFIX, N_("Review")},
};

static Kind kind_of(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    Kind kind = 0;
    while (kind < N_KINDS && !g_str_has_suffix(lower, qtl_export_kinds[kind].ending))
        kind++;
    return kind;
}

static bool check_kind(const char *path, Kind end, GError **error)
{
    if (kind_of(path) < end)
        return true;
    g_autoptr(GString) endings = g_string_new(NULL);
    for (Kind kind = 0; kind < end; kind++)
        g_string_append_printf(endings, "%s%s", kind > 0 ? ", " : "",
                               qtl_export_kinds[kind].ending);
    g_autofree char *shown = g_filename_display_basename(path);
    g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE,
                _("The ending of “%s” does not say what to write; use one of %s"), shown,
                endings->str);
    return false;
}

bool qtl_export_check_ending(const char *path, GError **error)
{
    return check_kind(path, N_KINDS, error);
}

/* Pictures are drawn into memory, so that the file can be replaced whole or not at all. */
typedef struct {
    Kind kind;
    GByteArray *bytes;
    cairo_t *cr;
} Picture;

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static Picture begin_picture(Kind kind, double width, double height)
{
    Picture picture = {.kind = kind, .bytes = g_byte_array_new()};
    cairo_surface_t *surface =
        kind == PDF
            ? cairo_pdf_surface_create_for_stream(append_bytes, picture.bytes, width, height)
        : kind == SVG
            ? cairo_svg_surface_create_for_stream(append_bytes, picture.bytes, width, height)
            : cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(PNG_SCALE * width),
                                         (int)(PNG_SCALE * height));
    if (kind == PDF)
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "qtlag " QTL_VERSION);
    picture.cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    if (kind == PNG)
        cairo_scale(picture.cr, PNG_SCALE, PNG_SCALE);
    cairo_set_source_rgb(picture.cr, 1, 1, 1);
    cairo_paint(picture.cr);
    return picture;
}

static bool save_picture(Picture picture, const char *path, const QtlRecording *recording,
                         GError **error)
{
    g_autoptr(GByteArray) bytes = picture.bytes;
    cairo_surface_t *surface = cairo_get_target(picture.cr);
    cairo_status_t status = cairo_status(picture.cr);
    if (picture.kind == PNG && status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
    cairo_surface_finish(surface);
    cairo_destroy(picture.cr);
    if (status == CAIRO_STATUS_SUCCESS)
        return qtl_save_file(path, bytes->data, bytes->len, recording, error);
    g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE, _("The picture could not be drawn: %s."),
                cairo_status_to_string(status));
    return false;
}

bool qtl_export_plot(QtlPlot *plot, double width, double height, const char *path, GError **error)
{
    if (!check_kind(path, BEATS, error))
        return false;
    const Picture picture = begin_picture(kind_of(path), width, height);
    qtl_figure_draw_plot(plot, picture.cr, (QtlRect){0, 0, width, height});
    const QtlAnalysis *analysis =
        plot->document != NULL ? qtl_document_analysis(plot->document) : NULL;
    return save_picture(picture, path, analysis != NULL ? analysis->recording : NULL, error);
}

static bool export_picture(QtlAnalysis *analysis, Kind kind, const char *path, GError **error)
{
    if (kind == PDF)
        qtl_result_add_sensitivity(&analysis->result);
    g_autoptr(QtlDocument) document = qtl_document_new();
    qtl_document_set_analysis(document, analysis);
    qtl_view_set_display(document, (QtlDisplay){.whole_test = true});
    const Picture picture =
        kind == PDF ? begin_picture(kind, QTL_REPORT_WIDTH, QTL_REPORT_HEIGHT)
                    : begin_picture(kind, QTL_FIGURE_WIDTH, qtl_figure_height(document));
    (kind == PDF ? qtl_report_draw : qtl_figure_draw)(document, picture.cr);
    return save_picture(picture, path, analysis->recording, error);
}

bool qtl_export(const QtlAnalysis *analysis, const char *path, const char *meant_ending,
                GError **error)
{
    if (!qtl_export_check_ending(path, error) ||
        !qtl_check_not_recording(path, analysis->recording, error))
        return false;
    g_auto(QtlAnalysis) whole = qtl_analysis_copy(analysis);
    const QtlResult *result = &whole.result;
    qtl_result_add_intervals(&whole.result);
    const bool means_beats = meant_ending != NULL && kind_of(meant_ending) == BEATS;
    const Kind kind = kind_of(path) == SERIES && means_beats ? BEATS : kind_of(path);
    if (kind <= PNG)
        return export_picture(&whole, kind, path, error);
    if (kind == MARKS)
        return qtl_write_wave_marks(result->beats, ANNOTATION_RATE_HZ, path, error);
    if (kind == REVIEW) {
        if (!qtl_analysis_add_checksum(&whole, error))
            return false;
        g_auto(QtlReviewFile) file = qtl_analysis_to_review_file(&whole);
        return qtl_review_file_write(&file, path, whole.recording, error);
    }
    g_autoptr(JsonNode) json = qtl_analysis_to_json(&whole);
    g_autofree char *text = kind == BEATS    ? qtl_beats_to_csv(result->beats)
                            : kind == SERIES ? qtl_result_to_series_csv(result)
                                             : qtl_json_to_text(json);
    return qtl_save_file(path, text, -1, whole.recording, error);
}
