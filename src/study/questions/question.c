#include "study/questions/question.h"

#include "config.h"
#include "study/tables/columns.h"

#define ANSWER_FORMAT 1

JsonObject *qtl_answer(QtlStatistic statistic, const QtlQuestion *question, GError **error)
{
    g_autoptr(JsonObject) answer = json_object_new();
    json_object_set_int_member(answer, "format", ANSWER_FORMAT);
    json_object_set_string_member(answer, "version", QTL_VERSION);
    qtl_json_add_array(answer, "warnings");
    const bool is_simulated = qtl_dataset_is_simulated(question->data);
    json_object_set_boolean_member(answer, "simulated", is_simulated);
    json_object_set_int_member(answer, "rows", (gint64)question->data->n_rows);
    if (is_simulated)
        qtl_answer_warn(answer, "%s", _("These data are simulated."));
    const GPtrArray *warnings = question->data->warnings;
    for (guint i = 0; i < warnings->len; i++)
        qtl_answer_warn(answer, "%s", (const char *)g_ptr_array_index(warnings, i));
    g_autofree char *mixed = qtl_mixed_settings_warning(question->data);
    if (mixed != NULL)
        qtl_answer_warn(answer, "%s", mixed);

    g_autoptr(GError) failure = NULL;
    if (!statistic(question, answer, &failure) &&
        !g_error_matches(failure, QTL_ERROR, QTL_ERROR_NO_RESULT)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    qtl_answer_set_problem(answer, failure);
    return g_steal_pointer(&answer);
}

void qtl_answer_warn(JsonObject *answer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    JsonArray *warnings = json_object_get_array_member(answer, "warnings");
    for (guint i = 0; i < json_array_get_length(warnings); i++)
        if (g_str_equal(json_array_get_string_element(warnings, i), text))
            return;
    json_array_add_string_element(warnings, text);
}

void qtl_answer_set_counts(JsonObject *object, const QtlSelection *selection)
{
    static const char *const keys[QTL_N_OMISSIONS] = {
        [QTL_OMITTED_UNUSABLE] = "unusable",
        [QTL_OMITTED_MISSING] = "missing",
        [QTL_OMITTED_DOUBTFUL] = "doubtful",
        [QTL_OMITTED_NEGATIVE] = "negative",
    };
    json_object_set_int_member(object, "n", (gint64)selection->n);
    JsonObject *left_out = qtl_json_add_object(object, "left_out");
    for (int i = 0; i < QTL_N_OMISSIONS; i++)
        json_object_set_int_member(left_out, keys[i], (gint64)selection->left_out[i]);
}

void qtl_answer_set_selection(JsonObject *answer, const QtlSelection *selection)
{
    qtl_answer_set_counts(answer, selection);
    JsonObject *kept = qtl_json_add_object(answer, "kept");
    json_object_set_int_member(kept, "doubtful", (gint64)selection->n_doubtful);
    json_object_set_int_member(kept, "negative", (gint64)selection->n_negative);
    json_object_set_int_member(answer, "n_doubtful_values", (gint64)selection->n_doubted_values);
}

void qtl_answer_set_problem(JsonObject *object, const GError *problem)
{
    if (problem != NULL)
        json_object_set_string_member(object, "problem", problem->message);
    else
        json_object_set_null_member(object, "problem");
}

void qtl_answer_set_description(JsonObject *object, QtlSample sample)
{
    const QtlDescription description = qtl_describe(sample);
    qtl_json_set_number(object, "median", description.median);
    qtl_json_set_number(object, "iqr", description.q3 - description.q1);
    qtl_json_set_number(object, "q1", description.q1);
    qtl_json_set_number(object, "q3", description.q3);
    qtl_json_set_number(object, "mean", description.mean);
    qtl_json_set_number(object, "sd", description.sd);
    const QtlTest normality = qtl_lilliefors(sample);
    qtl_answer_set_test(object, "lilliefors", "d", normality, false);
    qtl_json_set_number(
        object, "lilliefors_p_above",
        !isnan(normality.statistic) && isnan(normality.p) ? QTL_LILLIEFORS_GREATEST_P : NAN);
}

void qtl_answer_set_test(JsonObject *object, const char *prefix, const char *letter, QtlTest test,
                         bool has_degrees)
{
    qtl_json_set_number(object, qtl_text("%s_%s", prefix, letter).text, test.statistic);
    if (has_degrees)
        qtl_json_set_number(object, qtl_text("%s_df", prefix).text, test.degrees);
    qtl_json_set_number(object, qtl_text("%s_p", prefix).text, test.p);
}
