#include "report/figure.h"

#include "plot/ecg/lead-qt-plot.h"
#include "plot/plots.h"

#include <string.h>

#define PLOTS_IN_ROW 4
#define ROW_GAP 6.0

static const QtlPlotClass *const named_plots[] = {
    &qtl_leads_plot,
    &qtl_t_lead_plot,
    &qtl_rr_plot,
    &qtl_qt_plot,
    &qtl_residual_plot,
    &qtl_exercise_cost_plot,
    &qtl_recovery_cost_plot,
    &qtl_region_plot,
    &qtl_loop_plot,
    &qtl_variants_plot,
    &qtl_gamma_plot,
    &qtl_beat_plot,
    &qtl_stack_plot,
    &qtl_lead_qt_plot,
    &qtl_weights_plot,
    &qtl_detector_plot,
    &qtl_episode_cost_plot,
    &qtl_map_plots[QTL_MAP_RR],
    &qtl_map_plots[QTL_MAP_QT],
    &qtl_map_plots[QTL_MAP_COHERENCE],
    &qtl_map_plots[QTL_MAP_UNRELATED],
    &qtl_power_plot,
    &qtl_share_plot,
};

typedef enum { ALWAYS, WITH_LEAD, WITH_EPISODES } When;

typedef struct {
    double height; /* 0 ends a list of rows */
    When when;
    struct {
        const QtlPlotClass *class;
        double share;
    } cells[PLOTS_IN_ROW];
} Row;

static const Row rows[] = {
    {140, WITH_LEAD, {{&qtl_t_lead_plot, 1}}},
    {190, ALWAYS, {{&qtl_rr_plot, 1}}},
    {210, ALWAYS, {{&qtl_qt_plot, 1}}},
    {110, ALWAYS, {{&qtl_residual_plot, 1}}},
    {120, WITH_EPISODES, {{&qtl_detector_plot, 1}}},
    {260,
     ALWAYS,
     {{&qtl_exercise_cost_plot, 0.21},
      {&qtl_recovery_cost_plot, 0.21},
      {&qtl_region_plot, 0.24},
      {&qtl_loop_plot, 0.34}}},
    {.height = 0},
};

const QtlPlotClass *qtl_plot_class_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(named_plots); i++)
        if (strcmp(named_plots[i]->name, name) == 0)
            return named_plots[i];
    return NULL;
}

char *qtl_plot_class_names(void)
{
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(named_plots); i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", named_plots[i]->name);
    return g_string_free(names, FALSE);
}

void qtl_figure_draw_plot(QtlPlot *plot, cairo_t *cr, QtlRect place)
{
    g_autoptr(QtlTextCache) text = qtl_text_cache_new(false);
    const QtlCanvas canvas = {
        .cr = cr, .text = text, .width = place.width, .height = place.height, .is_export = true};
    qtl_canvas_clip(&canvas, place);
    cairo_translate(cr, place.x, place.y);
    qtl_plot_draw(plot, &canvas);
    qtl_canvas_unclip(&canvas);
}

static double row_height(const Row *row, QtlDocument *document)
{
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    const bool is_wanted =
        row->when == WITH_LEAD
            ? analysis->delineation->t_lead != NULL
            : row->when == ALWAYS || qtl_result_protocol(&analysis->result)->has_episodes;
    return is_wanted ? row->height + ROW_GAP : 0;
}

double qtl_figure_height(QtlDocument *document)
{
    double height = 0;
    for (const Row *row = rows; row->height > 0; row++)
        height += row_height(row, document);
    return height;
}

void qtl_figure_draw(QtlDocument *document, cairo_t *cr)
{
    double y = 0;
    for (const Row *row = rows; row->height > 0; y += row_height(row++, document)) {
        double x = 0;
        for (int i = 0;
             i < PLOTS_IN_ROW && row->cells[i].class != NULL && row_height(row, document) > 0;
             i++) {
            g_autoptr(QtlPlot) plot = qtl_plot_new(row->cells[i].class, document);
            const double width = round(row->cells[i].share * QTL_FIGURE_WIDTH);
            qtl_figure_draw_plot(plot, cr, (QtlRect){x, y, width, row->height});
            x += width;
        }
    }
}
