/* The commands that print an analysis: its result, or its beats. */
#include "cli/cli.h"
#include "io/result/result-csv.h"
#include "io/result/result-json.h"
#include "report/terminal.h"

#include <glib/gi18n.h>
#include <stdio.h>

QtlExit qtl_cli_analyze(int argc, char **argv)
{
    gboolean as_json = FALSE;
    gboolean with_sensitivity = FALSE;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"sensitivity", 0, 0, G_OPTION_ARG_NONE, &with_sensitivity,
         N_("Add the lags under every other setting to the JSON"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    const QtlCliSyntax syntax = {"FILE",  _("Measures how late QT follows heart rate."),
                                 entries, QTL_CLI_READING | QTL_CLI_ANALYSIS,
                                 1,       1};
    g_auto(QtlCliOptions) options = {0};
    g_auto(QtlAnalysis) analysis = {0};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error) ||
        !qtl_cli_open(&options, &analysis, &error))
        return qtl_cli_fail(error);

    qtl_result_add_intervals(&analysis.result);
    if (with_sensitivity)
        qtl_result_add_sensitivity(&analysis.result);
    g_autofree char *text = (as_json ? qtl_result_to_json_text
                                     : qtl_result_to_text)(&analysis.result, analysis.recording);
    fputs(text, stdout);
    return qtl_cli_status_of(&analysis.result);
}

QtlExit qtl_cli_beats(int argc, char **argv)
{
    const QtlCliSyntax syntax = {"FILE", _("Prints every beat and its marks as CSV."),
                                 NULL,   QTL_CLI_READING | QTL_CLI_ANALYSIS,
                                 1,      1};
    g_auto(QtlCliOptions) options = {0};
    g_auto(QtlAnalysis) analysis = {0};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error) ||
        !qtl_cli_open(&options, &analysis, &error))
        return qtl_cli_fail(error);

    g_autofree char *table = qtl_beats_to_csv(analysis.result.beats);
    fputs(table, stdout);
    return analysis.result.beats->len > 0 ? QTL_EXIT_DONE : QTL_EXIT_NO_LAG;
}
