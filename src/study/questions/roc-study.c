#include "study/questions/roc-study.h"

bool qtl_roc_study(QtlRocStudy *study, const QtlQuestion *question, GError **error)
{
    const QtlDataset *data = study->data = question->data;
    study->value = qtl_dataset_find_numbers(data, question->value, error);
    study->outcome = study->value != NULL ? qtl_dataset_find(data, question->outcome, error) : NULL;
    if (study->outcome == NULL)
        return false;
    qtl_select_rows(&study->selection, data, (const QtlColumn *[]){study->value, study->outcome}, 2,
                    question->filter);
    g_autofree double *outcomes =
        qtl_selection_outcomes(&study->selection, study->outcome, question->positive, error);
    if (outcomes == NULL)
        return false;
    g_autofree char *positive =
        question->positive != NULL ? g_strjoinv(", ", (char **)question->positive) : NULL;
    study->cases = g_strjoin(" = ", study->outcome->name, positive, NULL);

    /* Cases fill the array from its start, and controls from its end. */
    const size_t n = study->selection.n;
    g_autofree double *values = g_new(double, n + 1);
    for (size_t i = 0, first_control = n; i < n; i++)
        values[outcomes[i] != 0 ? study->n_cases++ : --first_control] =
            qtl_column_number(study->value, study->selection.rows[i]);
    study->cases_are_lower = question->cases_are_lower;
    qtl_roc((QtlSample){values, study->n_cases},
            (QtlSample){values + study->n_cases, n - study->n_cases}, study->cases_are_lower,
            &study->roc, &study->problem);
    return true;
}

void qtl_roc_study_clear(QtlRocStudy *study)
{
    g_free(study->cases);
    qtl_selection_clear(&study->selection);
    qtl_roc_clear(&study->roc);
    g_clear_error(&study->problem);
    *study = (QtlRocStudy){0};
}

size_t qtl_roc_study_row_at(const QtlRocStudy *study, double cutoff)
{
    for (size_t i = 0; i < study->selection.n; i++)
        if (qtl_column_number(study->value, study->selection.rows[i]) == cutoff)
            return study->selection.rows[i];
    return study->selection.n_rows;
}

static void set_point(JsonObject *object, QtlRocPoint point)
{
    qtl_json_set_number(object, "cutoff", point.cutoff);
    qtl_json_set_number(object, "sensitivity", point.sensitivity);
    qtl_json_set_number(object, "specificity", point.specificity);
}

bool qtl_ask_roc(const QtlQuestion *question, JsonObject *answer, GError **error)
{
    g_auto(QtlRocStudy) study = {0};
    if (!qtl_roc_study(&study, question, error))
        return false;
    const QtlRoc *roc = &study.roc;
    json_object_set_string_member(answer, "value", study.value->name);
    json_object_set_string_member(answer, "outcome", study.cases);
    json_object_set_string_member(answer, "direction", study.cases_are_lower ? "lower" : "higher");
    qtl_answer_set_selection(answer, &study.selection);
    json_object_set_int_member(answer, "cases", (gint64)study.n_cases);
    json_object_set_int_member(answer, "controls", (gint64)(study.selection.n - study.n_cases));
    qtl_json_set_number(answer, "auc", roc->auc);
    qtl_json_set_number(answer, "auc_se", roc->se);
    qtl_json_set_span(answer, "auc_ci", (QtlSpan){roc->low, roc->high});
    set_point(answer, roc->best);
    JsonArray *curve = qtl_json_add_array(answer, "curve");
    if (study.problem != NULL)
        return qtl_no_statistic(error, "%s", study.problem->message);
    for (guint i = 0; i < roc->points->len; i++)
        set_point(qtl_json_append_object(curve), g_array_index(roc->points, QtlRocPoint, i));
    if (roc->auc < 0.5)
        qtl_answer_warn(answer,
                        _("The AUC is below 0.5, so the cases lie the other way. For a useful "
                          "cut-off, reverse the direction."));
    if (isnan(roc->se))
        qtl_answer_warn(answer, "%s",
                        _("The two groups do not overlap, so the AUC's interval cannot be given."));
    qtl_answer_warn(
        answer, "%s",
        _("The best cut-off was chosen on these data, and will do less well on others."));
    return true;
}
