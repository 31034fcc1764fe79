#include "io/result/result-json.h"

#include "io/json/json-write.h"
#include "io/result/placement-json.h"

/* Where the lag stands in the result, such as "whole_test.recovery". */
static QtlText lag_path(const QtlResult *result, QtlLagId lag)
{
    if (lag == QTL_LAG_OVERALL)
        return qtl_text("whole_test.overall");
    const char *other =
        qtl_result_corrected_id(result, true) == QTL_LAG_OTHER ? "modified" : "unmodified";
    return qtl_text("%s.%s",
                    lag < QTL_LAG_WHOLE_TEST ? "lag"
                    : lag < QTL_LAG_OTHER    ? "whole_test"
                                             : other,
                    lag % QTL_N_RAMPS == QTL_EXERCISE ? "exercise" : "recovery");
}

static void add_lags(JsonObject *object, const QtlResult *result, const QtlFinding *finding)
{
    const QtlLagSet absent =
        qtl_result_protocol(result)->has_ramps ? 0 : QTL_LAG_PAIR(QTL_LAG_OTHER);
    JsonArray *lags = qtl_json_add_array(object, "lags");
    for (QtlLagId lag = 0; lag < QTL_N_LAGS; lag++)
        if (finding->lags & ~absent & QTL_LAG_BIT(lag))
            json_array_add_string_element(lags, lag_path(result, lag).text);
    json_object_set_string_member(object, "lag_grade", qtl_grade_name(finding->lag_grade));
}

static void add_fix(JsonObject *parent, const QtlResult *result, const QtlFix *fix)
{
    JsonObject *object = qtl_json_add_object(parent, "fix");
    json_object_set_string_member(object, "label", fix->label.text);
    JsonArray *list = qtl_json_add_array(object, "flags");
    g_auto(GStrv) flags = qtl_fix_flags(fix, &result->settings, &result->placement);
    for (char **flag = flags; *flag != NULL; flag++)
        json_array_add_string_element(list, *flag);

    JsonObject *settings = qtl_json_add_object(object, "settings");
    g_autoptr(JsonNode) all = qtl_settings_to_json(&fix->settings);
    g_autoptr(GPtrArray) changed = qtl_fix_changed_settings(fix, &result->settings);
    for (guint i = 0; i < changed->len; i++) {
        const char *key = ((const QtlParameter *)g_ptr_array_index(changed, i))->key;
        json_object_set_member(settings, key,
                               json_object_dup_member(json_node_get_object(all), key));
    }
    json_object_set_member(object, "placed_by_hand", qtl_placement_to_json(&fix->placement));
}

void qtl_json_add_verdict(JsonObject *root, const QtlResult *result)
{
    const QtlVerdict *verdict = result->verdict;
    json_object_set_string_member(root, "verdict", qtl_grade_name(verdict->grade));
    JsonArray *findings = qtl_json_add_array(root, "findings");
    for (size_t i = 0; i < verdict->findings->len; i++) {
        const QtlFinding *finding = qtl_verdict_finding(verdict, i);
        JsonObject *object = qtl_json_append_object(findings);
        json_object_set_string_member(object, "code", finding->code);
        json_object_set_string_member(object, "message", finding->message);
        qtl_json_set_span(object, "span_s", finding->span);
        json_object_set_string_member(object, "grade", qtl_grade_name(finding->grade));
        add_lags(object, result, finding);
        if (finding->cause != NULL)
            json_object_set_string_member(object, "cause", finding->cause);
        else
            json_object_set_null_member(object, "cause");
        if (finding->fix != NULL)
            add_fix(object, result, finding->fix);
        else
            json_object_set_null_member(object, "fix");
    }
}
