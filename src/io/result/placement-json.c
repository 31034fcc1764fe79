#include "io/result/placement-json.h"

#include "core/format.h"
#include "io/json/json-read.h"
#include "io/json/json-write.h"

#define N_KEYED_SPANS (QTL_N_SPANS + QTL_N_SPORT_WINDOWS + QTL_N_EFFORTS)

/* Each of a placement's spans in turn, with its key. */
static QtlSpan *keyed_span(QtlPlacement *placement, int index, const char **key)
{
    static const char *const sport_window_keys[QTL_N_SPORT_WINDOWS] = {
        "sport_w1", "sport_w2", "sport_w3", "sport_w4", "sport_w5", "sport_w6"};
    const int window = index - QTL_N_SPANS;
    const int effort = window - QTL_N_SPORT_WINDOWS;
    *key = window < 0   ? qtl_span_name((QtlSpanId)index)
           : effort < 0 ? sport_window_keys[window]
                        : qtl_effort_name((QtlEffort)effort);
    return window < 0   ? &placement->spans[index]
           : effort < 0 ? &placement->sport_windows[window]
                        : &placement->segments[effort];
}

static const char *anchor_key(const QtlEpisodeEdit *edit)
{
    return edit->is_added ? "added_at_s" : "found_at_s";
}

JsonNode *qtl_placement_to_json(const QtlPlacement *placement)
{
    JsonObject *object = json_object_new();
    if (isfinite(placement->peak_s))
        qtl_json_set_number(object, "peak_s", placement->peak_s);
    QtlPlacement copy = *placement;
    for (int i = 0; i < N_KEYED_SPANS; i++) {
        const char *key = NULL;
        const QtlSpan span = *keyed_span(&copy, i, &key);
        if (isnan(span.from_s) && isnan(span.to_s))
            continue;
        JsonArray *ends = qtl_json_add_array(object, key);
        json_array_add_element(ends, qtl_json_number(span.from_s));
        json_array_add_element(ends, qtl_json_number(span.to_s));
    }
    JsonArray *edits = copy.n_episode_edits > 0 ? qtl_json_add_array(object, "episodes") : NULL;
    for (size_t i = 0; i < copy.n_episode_edits; i++) {
        const QtlEpisodeEdit *edit = &copy.episode_edits[i];
        JsonObject *entry = qtl_json_append_object(edits);
        qtl_json_set_number(entry, anchor_key(edit), edit->anchor_s);
        qtl_json_set_span(entry, "span_s", edit->span);
    }
    return qtl_json_node(object);
}

static QtlSpan get_span(QtlJsonReader *reader, JsonObject *object, const char *key)
{
    JsonArray *ends = qtl_json_get_array(reader, object, key);
    if (ends != NULL && json_array_get_length(ends) == 2)
        return (QtlSpan){qtl_json_as_number(reader, json_array_get_element(ends, 0), key),
                         qtl_json_as_number(reader, json_array_get_element(ends, 1), key)};
    if (ends != NULL)
        qtl_json_note_bad(reader, key);
    return QTL_SPAN_NONE;
}

static void get_episode_edits(QtlJsonReader *reader, JsonObject *object, QtlPlacement *placement)
{
    g_autoptr(GList) entries = qtl_json_get_list(reader, object, "episodes", JSON_TYPE_OBJECT);
    for (const GList *link = entries; link != NULL; link = link->next) {
        JsonObject *entry = json_node_get_object(link->data);
        QtlEpisodeEdit edit = {.span = get_span(reader, entry, "span_s"),
                               .is_added = json_object_has_member(entry, "added_at_s")};
        edit.anchor_s = qtl_json_get_number(reader, entry, anchor_key(&edit));
        if (isnan(edit.anchor_s) || placement->n_episode_edits == QTL_MAX_EPISODE_EDITS)
            qtl_json_note_bad(reader, "episodes");
        else
            placement->episode_edits[placement->n_episode_edits++] = edit;
    }
}

bool qtl_placement_from_json(JsonNode *node, QtlPlacement *placement, GError **error)
{
    QtlJsonReader reader = {0};
    JsonObject *object = qtl_json_as_object(&reader, node, "placement");
    QtlPlacement read = qtl_placement_automatic();
    read.peak_s = qtl_json_get_number(&reader, object, "peak_s");
    for (int i = 0; i < N_KEYED_SPANS; i++) {
        const char *key = NULL;
        QtlSpan *span = keyed_span(&read, i, &key);
        *span = get_span(&reader, object, key);
    }
    get_episode_edits(&reader, object, &read);
    if (!qtl_json_check(&reader, error))
        return false;
    *placement = read;
    return true;
}

JsonNode *qtl_settings_to_json(const QtlSettings *settings)
{
    JsonObject *object = json_object_new();
    for (const QtlParameter *setting = qtl_settings; setting->name != NULL; setting++) {
        const double value = qtl_parameter_get(setting, settings);
        if (setting->choices != NULL)
            json_object_set_string_member(object, setting->key, setting->choices[(int)value].name);
        else
            qtl_json_set_number(object, setting->key, value);
    }
    return qtl_json_node(object);
}

bool qtl_settings_from_json(JsonNode *node, QtlSettings *settings, GError **error)
{
    QtlJsonReader reader = {0};
    JsonObject *object = qtl_json_as_object(&reader, node, "settings");
    QtlSettings read = qtl_settings_default();
    for (const QtlParameter *setting = qtl_settings; setting->name != NULL; setting++) {
        const double number =
            setting->choices == NULL ? qtl_json_get_number(&reader, object, setting->key) : NAN;
        const QtlText digits = qtl_format_plain("%.17g", number);
        const char *text = setting->choices != NULL
                               ? qtl_json_get_text(&reader, object, setting->key)
                           : isnan(number) ? NULL
                                           : digits.text;
        if (text != NULL && !qtl_parameter_parse(setting, &read, text, error))
            return false;
    }
    if (!qtl_json_check(&reader, error))
        return false;
    *settings = read;
    return true;
}
