#include "cli/cli.h"
#include "io/result/json-values.h"
#include "report/terminal.h"

#include <glib/gi18n.h>
#include <stdio.h>

static char *to_json(const QtlTransformOutcomes *outcomes)
{
    JsonObject *root = json_object_new();
    qtl_json_set_span(root, "exercise_span_s", outcomes->spans[QTL_EXERCISE]);
    qtl_json_set_span(root, "recovery_span_s", outcomes->spans[QTL_RECOVERY]);
    JsonArray *list = qtl_json_add_array(root, "transforms");
    for (int i = 0; i < QTL_N_TRANSFORMS; i++) {
        const QtlTransformOutcome *outcome = &outcomes->outcomes[i];
        JsonObject *entry = qtl_json_append_object(list);
        json_object_set_string_member(entry, "transform",
                                      qtl_setting_find("transform")->choices[i].name);
        json_object_set_string_member(entry, "verdict", qtl_grade_name(outcome->grade));
        qtl_json_set_number(entry, "measured_fraction", outcome->measured_share);
        qtl_json_set_number(entry, "p_qtv_exercise_ms2", outcome->qtv_power_ms2[QTL_EXERCISE]);
        qtl_json_set_number(entry, "p_qtv_recovery_ms2", outcome->qtv_power_ms2[QTL_RECOVERY]);
        qtl_json_set_number(entry, "exercise_s", outcome->lag_s[QTL_EXERCISE]);
        qtl_json_set_number(entry, "recovery_s", outcome->lag_s[QTL_RECOVERY]);
    }
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(node, root);
    return qtl_json_to_text(node);
}

QtlExit qtl_cli_compare(int argc, char **argv)
{
    gboolean as_json = FALSE;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    const QtlCliSyntax syntax = {
        "FILE",
        _("Measures T end under every lead transform. A lower P_QTV means steadier marks."),
        entries,
        QTL_CLI_READING | QTL_CLI_ANALYSIS,
        1,
        1};
    g_auto(QtlCliOptions) options = {0};
    g_auto(QtlAnalysis) analysis = {0};
    g_autoptr(GError) error = NULL;
    QtlTransformOutcomes outcomes;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error) ||
        !qtl_cli_open(&options, &analysis, &error) ||
        !qtl_compare_analysis(&analysis, &outcomes, NULL, &error))
        return qtl_cli_fail(error);
    g_autofree char *text = (as_json ? to_json : qtl_transforms_to_text)(&outcomes);
    fputs(text, stdout);
    return QTL_EXIT_DONE;
}
