#include "io/result/result-json.h"

#include "io/json/json-write.h"

static void fill_powers(JsonObject *object, const double *medians)
{
    static const char *const keys[QTL_N_POWERS] = {
        [QTL_POWER_LF] = "lf_ms2",
        [QTL_POWER_UNRELATED] = "unrelated_lf_ms2",
        [QTL_POWER_FRACTION] = "unrelated_fraction",
        [QTL_POWER_FLOOR] = "noise_floor_ms2",
    };
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        qtl_json_set_number(object, keys[power], medians[power]);
    json_object_set_string_member(object, "grade", qtl_grade_name(qtl_variability_grade(medians)));
}

static void fill_stage(JsonObject *object, const QtlEffortStage *stage)
{
    json_object_set_string_member(object, "state", qtl_effort_state_name(stage->state));
    qtl_json_set_span(object, "range_bpm", (QtlSpan){stage->low_bpm, stage->high_bpm});
    qtl_json_set_span(object, "span_s", stage->segment);
    qtl_json_set_number(object, "heart_rate_bpm", stage->heart_rate_bpm);
    fill_powers(object, stage->medians);
}

void qtl_json_add_variability(JsonObject *root, const QtlResult *result)
{
    const QtlVariability *variability = result->variability;
    if (variability == NULL) {
        json_object_set_null_member(root, "variability");
        return;
    }
    JsonObject *object = qtl_json_add_object(root, "variability");
    fill_powers(object, variability->medians);
    qtl_json_set_number(object, "valid_fraction", variability->valid_share);
    if (variability->problem != NULL)
        json_object_set_string_member(object, "problem", variability->problem);
    else
        json_object_set_null_member(object, "problem");
    qtl_json_set_number(object, "rest_bpm", result->stages.rest_bpm);
    qtl_json_set_number(object, "theoretical_max_bpm", result->stages.greatest_bpm);
    JsonObject *stages = qtl_json_add_object(object, "stages");
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++)
        fill_stage(qtl_json_add_object(stages, qtl_effort_name(effort)),
                   &result->stages.stages[effort]);
}
