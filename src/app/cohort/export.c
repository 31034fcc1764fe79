#include "report/export.h"
#include "app/cohort/parts.h"

#include <string.h>

#define EXPORT_WIDTH 620.0
#define EXPORT_HEIGHT 380.0

static char *export_text(const QtlStudy *study, const char *kind, const char *path, GError **error)
{
    if (strcmp(kind, "table") == 0)
        return qtl_dataset_to_csv(qtl_cohort_table(study->cohort));
    const QtlQuestion question = qtl_study_question(study);
    g_autoptr(JsonObject) answer =
        qtl_answer(strcmp(kind, "roc") == 0 ? qtl_ask_roc : qtl_ask_compare, &question, error);
    return answer == NULL
               ? NULL
               : qtl_answer_to_text(answer, g_str_has_suffix(path, ".json")  ? QTL_ANSWER_JSON
                                            : g_str_has_suffix(path, ".txt") ? QTL_ANSWER_TEXT
                                                                             : QTL_ANSWER_CSV);
}

void qtl_study_export(const QtlStudy *study, const char *kind, const char *path, bool is_forced,
                      GError **error)
{
    g_autoptr(GPtrArray) inputs = qtl_cohort_inputs(study->cohort);
    const QtlTarget target = {path, is_forced, .inputs = inputs};
    if (g_str_has_suffix(kind, "-plot")) {
        const QtlPlotClass *class = strcmp(kind, "box-plot") == 0 ? &qtl_box_plot : &qtl_roc_plot;
        g_autoptr(QtlPlot) plot = qtl_plot_new(class, NULL);
        ((QtlStudyPlot *)plot)->study = qtl_study_for_plot(study, class);
        qtl_export_plot(plot, EXPORT_WIDTH, EXPORT_HEIGHT, &target, is_forced ? ".svg" : NULL,
                        error);
    } else {
        g_autofree char *text = export_text(study, kind, path, error);
        if (text != NULL)
            qtl_output_write(
                &target, strcmp(kind, "table") == 0 ? &qtl_batch_table_output : &qtl_answer_output,
                qtl_slice_of(text), error);
    }
}
