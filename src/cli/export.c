#include "report/export.h"

#include "cli/cli.h"
#include "plot/plots.h"
#include "report/figure.h"
#include "study/batch/find.h"

#include <glib/gi18n.h>

static bool check_output(const char *output, const char *ending, const char *plot_name,
                         const char *marks, GError **error)
{
    if (output == NULL) {
        g_set_error_literal(error, QTL_ERROR, QTL_ERROR_BAD_VALUE,
                            _("Say where to write with -o."));
        return false;
    }
    if (marks != NULL && qtl_is_same_file(marks, output)) {
        g_set_error_literal(error, QTL_ERROR, QTL_ERROR_BAD_VALUE,
                            _("-o names the file of marks, which would be replaced."));
        return false;
    }
    if (plot_name != NULL && qtl_plot_class_find(plot_name) == NULL) {
        g_autofree char *names = qtl_plot_class_names();
        g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“%s” is not a value of %s; use %s"),
                    plot_name, "plot", names);
        return false;
    }
    return qtl_export_check_ending(output, ending, error);
}

static bool export_plot(QtlAnalysis *analysis, const QtlPlotClass *class, double time_s,
                        const QtlTarget *target, const char *ending, GError **error)
{
    qtl_result_add_intervals(&analysis->result);
    if (class == &qtl_variants_plot || class == &qtl_gamma_plot)
        qtl_result_add_sensitivity(&analysis->result);
    if (class->describe == qtl_power_plot.describe)
        qtl_result_add_variability(&analysis->result);
    g_autoptr(QtlDocument) document = qtl_document_new();
    qtl_document_set_analysis(document, analysis);
    if (isfinite(time_s))
        qtl_view_go_to(document, time_s);
    g_autoptr(QtlPlot) plot = qtl_plot_new(class, document);
    const bool is_wide = class->follows != QTL_FOLLOWS_NOTHING;
    return qtl_export_plot(plot, is_wide ? QTL_FIGURE_WIDTH : QTL_FIGURE_WIDTH / 2, 300, target,
                           ending, error);
}

QtlExit qtl_cli_export(int argc, char **argv)
{
    g_autofree char *output = NULL;
    g_autofree char *plot_name = NULL;
    g_autofree char *kind = NULL;
    double time_s = NAN;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The file to write"), "OUT"},
        {"as", 0, 0, G_OPTION_ARG_STRING, &kind,
         N_("The ending to assume where OUT has none, as with /dev/stdout"), "ENDING"},
        {"plot", 0, 0, G_OPTION_ARG_STRING, &plot_name, N_("Draw this plot alone"), "NAME"},
        {"at", 0, 0, G_OPTION_ARG_DOUBLE, &time_s, N_("The second that an ECG plot shows"), "T"},
        G_OPTION_ENTRY_NULL,
    };
    const QtlCliSyntax syntax = {
        "FILE -o OUT",
        _("Writes by the ending of OUT: .pdf a report, .svg or .png a figure, .csv the series,\n"
          ".beats.csv the beats, .json the result, .wave WFDB annotations, .qtlag a review."),
        entries,
        QTL_CLI_READING | QTL_CLI_ANALYSIS | QTL_CLI_WRITING,
        1,
        1};
    g_auto(QtlCliOptions) options = {0};
    g_auto(QtlAnalysis) analysis = {0};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error))
        return qtl_cli_fail(error);
    g_autofree char *ending = kind != NULL ? g_strconcat(".", kind, NULL) : NULL;
    if (!check_output(output, ending, plot_name, qtl_cli_option(&options, "marks"), &error) ||
        !qtl_cli_open(&options, &analysis, &error))
        return qtl_cli_fail(error);
    const QtlTarget target = {output, options.is_forced, .base_digest = options.review_digest};
    const bool written = plot_name != NULL ? export_plot(&analysis, qtl_plot_class_find(plot_name),
                                                         time_s, &target, ending, &error)
                                           : qtl_export(&analysis, &target, ending, &error);
    return written ? qtl_cli_status_of(&analysis.result) : qtl_cli_fail(error);
}
