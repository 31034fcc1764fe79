#include "cli/cli.h"

#include "model/import.h"

static bool import_marks(QtlAnalysis *analysis, const char *path, GError **error)
{
    g_auto(QtlReview) review = qtl_review_copy(&analysis->review);
    QtlEdits *edits = qtl_review_own_edits(&review);
    g_clear_pointer(&edits->imported, g_array_unref);
    edits->imported = qtl_import_marks(path, analysis, error);
    return edits->imported != NULL && qtl_analysis_update(analysis, &review, NULL, error);
}

bool qtl_cli_open(const QtlCall *call, QtlAnalysis *analysis, char **digest, GError **error)
{
    g_auto(QtlReviewFile) file = {0};
    const char *marks = qtl_cli_option(call, "marks");
    if (!qtl_review_file_for_path(&file, call->files[0], error) ||
        !qtl_cli_apply(call, &file.review, error) ||
        !qtl_analysis_open(analysis, &file, NULL, error) ||
        (marks != NULL && !import_marks(analysis, marks, error)))
        return false;
    if (digest != NULL)
        *digest = g_steal_pointer(&file.base_digest);
    if (qtl_cli_has(call, "variability"))
        qtl_result_add_variability(&analysis->result);
    qtl_cli_say_warnings(analysis->recording);
    g_autoptr(GPtrArray) notices = qtl_analysis_notices(analysis, &file);
    for (guint i = 0; i < notices->len; i++)
        qtl_cli_say("%s", (const char *)g_ptr_array_index(notices, i));
    if (analysis->delineation->problem != NULL && analysis->review.edits->imported == NULL)
        qtl_cli_say("%s", analysis->delineation->problem->message);
    return true;
}

bool qtl_cli_check_lag(const QtlResult *result, GError **error)
{
    const QtlVerdict *verdict = result->verdict;
    return verdict->grade != QTL_GRADE_UNUSABLE ||
           qtl_fail_with(error, QTL_ERROR_NO_RESULT, "%s %s", _("No lag can be given."),
                         verdict->findings->len > 0 ? qtl_verdict_finding(verdict, 0)->message
                                                    : "");
}
