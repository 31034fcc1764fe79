#include "io/result/result-json.h"

#include "config.h"
#include "io/json/json-write.h"
#include "io/result/placement-json.h"

static const char *const marker_keys[QTL_N_MARKERS] = {"exercise", "recovery", "difference"};

static void add_recording(JsonObject *root, const QtlResult *result, const QtlRecording *recording)
{
    JsonObject *object = qtl_json_add_object(root, "recording");
    if (recording != NULL) {
        if (recording->files->len > 0) {
            g_autofree char *name = g_filename_display_basename(recording->files->pdata[0]);
            json_object_set_string_member(object, "file", name);
        }
        json_object_set_string_member(object, "format", recording->format);
        qtl_json_set_number(object, "duration_s", qtl_span_length_s(qtl_recording_span(recording)));
        JsonArray *leads = qtl_json_add_array(object, "leads");
        for (size_t i = 0; i < recording->leads->len; i++)
            if (qtl_recording_lead(recording, i)->is_ecg)
                json_array_add_string_element(leads, qtl_recording_lead(recording, i)->name);
        JsonArray *warnings = qtl_json_add_array(object, "warnings");
        for (size_t i = 0; i < recording->warnings->len; i++)
            json_array_add_string_element(warnings, recording->warnings->pdata[i]);
    }
    json_object_set_int_member(object, "beats", (gint64)result->series->n_beats);
    json_object_set_int_member(object, "beats_with_qt",
                               (gint64)qtl_series_count_qt(result->series));
}

static void add_spans(JsonObject *root, const QtlEstimate *estimate)
{
    qtl_json_set_number(root, "peak_s", estimate->peak_s);
    JsonObject *windows = qtl_json_add_object(root, "windows");
    JsonObject *ramps = qtl_json_add_object(root, "ramps");
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        qtl_json_set_span(id < QTL_N_WINDOWS ? windows : ramps, qtl_span_name(id),
                          estimate->spans[id]);
    JsonObject *levels = qtl_json_add_object(root, "window_levels");
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++) {
        qtl_json_fill_levels(qtl_json_add_object(levels, qtl_span_name(id)),
                             &estimate->windows[id]);
    }
}

static void fill_curve(JsonObject *object, const QtlCurve *curve)
{
    json_object_set_string_member(object, "model", qtl_model_choices[curve->model].name);
    qtl_json_set_number(object, "alpha", curve->alpha);
    qtl_json_set_number(object, "beta", curve->beta);
    qtl_json_set_number(object, "rms_ms", 1000 * curve->rms_s);
}

static void add_curves(JsonObject *root, const QtlEstimate *estimate)
{
    fill_curve(qtl_json_add_object(root, "curve"), &estimate->curve);
    JsonArray *curves = qtl_json_add_array(root, "curves");
    for (QtlModel model = 0; model < QTL_N_MODELS; model++)
        fill_curve(qtl_json_append_object(curves), &estimate->curves[model]);
}

static void fill_lag_pair(JsonObject *object, const double lag_s[QTL_N_RAMPS])
{
    const QtlLags lags = qtl_lags_of(lag_s, QTL_LAG_INTERVALS_NONE);
    qtl_json_set_number(object, "exercise_s", lags.lag_s[QTL_EXERCISE]);
    qtl_json_set_number(object, "recovery_s", lags.lag_s[QTL_RECOVERY]);
    qtl_json_set_number(object, "difference_s", lags.difference_s);
}

static JsonObject *add_markers(JsonObject *root, const char *key, QtlMarkers markers,
                               bool with_intervals)
{
    JsonObject *object = qtl_json_add_object(root, key);
    fill_lag_pair(object, markers.lag_s);
    for (int i = 0; with_intervals && i < QTL_N_MARKERS; i++)
        qtl_json_set_span(object, qtl_text("%s_ci_s", marker_keys[i]).text, markers.interval_s[i]);
    for (int i = 0; i < QTL_N_MARKERS; i++)
        json_object_set_string_member(object, qtl_text("%s_grade", marker_keys[i]).text,
                                      qtl_grade_name(markers.grade[i]));
    return object;
}

static void add_whole_test(JsonObject *root, const QtlResult *result)
{
    JsonObject *object =
        add_markers(root, "whole_test", qtl_result_markers(result, QTL_METHOD_WHOLE_TEST), true);
    const QtlOverallLag overall = qtl_result_overall(result);
    qtl_json_set_number(object, "overall_s", overall.lag_s);
    qtl_json_set_span(object, "overall_ci_s", overall.interval_s);
    json_object_set_string_member(object, "overall_grade", qtl_grade_name(overall.grade));
    qtl_json_set_number(object, "rms_ms", 1000 * result->fit->rms_s);
    qtl_json_set_number(object, "drift_rms_ms", 1000 * result->fit->drift_rms_s);
    qtl_json_set_number(object, "data_fraction", result->fit->data_share);
    JsonArray *coefficients = qtl_json_add_array(object, "coefficients");
    for (int i = 0; i < QTL_FIT_N_COEFFICIENTS; i++)
        json_array_add_element(coefficients, qtl_json_number(result->fit->coefficients[i]));
}

static void add_correction(JsonObject *root, const QtlResult *result)
{
    const QtlEstimate *estimate = result->estimate;
    add_markers(root, "unmodified", qtl_result_markers_corrected(result, false), false);
    add_markers(root, "modified", qtl_result_markers_corrected(result, true), false);
    JsonObject *object = qtl_json_add_object(root, "peak_correction");
    const bool is_known = isfinite(estimate->correction_lag_s);
    qtl_json_set_number(object, "shift_ms", is_known ? 1000 * estimate->peak_shift_s : NAN);
    qtl_json_set_number(object, "lag_s", qtl_result_correction_lag_s(result));
    json_object_set_boolean_member(object, "floor_acted", estimate->floor_acted);
    qtl_json_set_number(root, "loop_area_ms2", qtl_result_loop_area_ms2(result));
}

static void add_sensitivity(JsonObject *root, const QtlResult *result)
{
    const QtlSensitivity *sensitivity = result->sensitivity;
    JsonObject *object = qtl_json_add_object(root, "sensitivity");
    JsonArray *variants = qtl_json_add_array(object, "variants");
    for (size_t i = 0; i < QTL_N_VARIANTS; i++) {
        const QtlVariant *variant = &sensitivity->variants[i];
        JsonObject *row = qtl_json_append_object(variants);
        json_object_set_string_member(row, "setting", variant->setting->key);
        json_object_set_string_member(row, "value",
                                      variant->setting->choices[variant->choice].name);
        fill_lag_pair(row, variant->lag_s);
    }
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        JsonArray *steps =
            qtl_json_add_array(object, ramp == QTL_EXERCISE ? "gamma_exercise" : "gamma_recovery");
        for (size_t i = 0; i < QTL_N_GAMMA_STEPS; i++) {
            const QtlGammaStep *step = &sensitivity->gamma_steps[ramp][i];
            JsonObject *row = qtl_json_append_object(steps);
            qtl_json_set_number(row, "gamma", step->gamma);
            qtl_json_set_number(row, "lag_s", step->lag_s);
        }
    }
}

JsonNode *qtl_result_to_json(const QtlResult *result, const QtlRecording *recording)
{
    JsonObject *root = json_object_new();
    json_object_set_int_member(root, "format", QTL_RESULT_FORMAT);
    json_object_set_string_member(root, "version", QTL_VERSION);
    add_recording(root, result, recording);
    json_object_set_member(root, "settings", qtl_settings_to_json(&result->settings));
    json_object_set_member(root, "placed_by_hand", qtl_placement_to_json(&result->placement));
    qtl_json_add_verdict(root, result);
    add_spans(root, result->estimate);
    add_curves(root, result->estimate);
    add_markers(root, "lag", qtl_result_markers(result, QTL_METHOD_PUBLISHED), true);
    add_whole_test(root, result);
    add_correction(root, result);
    qtl_json_add_sport(root, result);
    qtl_json_add_variability(root, result);
    if (result->sensitivity != NULL)
        add_sensitivity(root, result);
    return qtl_json_node(root);
}

char *qtl_result_to_json_text(const QtlResult *result, const QtlRecording *recording)
{
    g_autoptr(JsonNode) node = qtl_result_to_json(result, recording);
    return qtl_json_to_text(node);
}

const QtlOutputKind qtl_result_output = {"result", N_("a result"), .judge = qtl_judge_json};
