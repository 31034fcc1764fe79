#include "io/result/placement-json.h"

#include "io/result/json-values.h"

#include <glib/gi18n.h>

static JsonNode *node_of(JsonObject *object)
{
    JsonNode *node = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(node, object);
    return node;
}

static bool refuse(const char *key, GError **error)
{
    g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“%s” holds a value of the wrong kind"),
                key);
    return false;
}

static bool is_absent(JsonNode *node)
{
    return node == NULL || JSON_NODE_HOLDS_NULL(node);
}

/* NAN for an absent value. */
static bool read_number(JsonNode *node, double *value)
{
    *value = NAN;
    if (is_absent(node))
        return true;
    const GType type = json_node_get_value_type(node);
    if (type == G_TYPE_DOUBLE || type == G_TYPE_INT64)
        *value = json_node_get_double(node);
    return isfinite(*value);
}

static bool read_span(JsonNode *node, QtlSpan *span)
{
    *span = QTL_SPAN_NONE;
    if (is_absent(node))
        return true;
    JsonArray *ends = JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    return ends != NULL && json_array_get_length(ends) == 2 &&
           read_number(json_array_get_element(ends, 0), &span->from_s) &&
           read_number(json_array_get_element(ends, 1), &span->to_s);
}

static void write_span(JsonObject *object, const char *key, QtlSpan span)
{
    if (isnan(span.from_s) && isnan(span.to_s))
        return;
    JsonArray *ends = qtl_json_add_array(object, key);
    json_array_add_element(ends, qtl_json_number(span.from_s));
    json_array_add_element(ends, qtl_json_number(span.to_s));
}

static const char *const sport_window_keys[QTL_N_SPORT_WINDOWS] = {
    "sport_w1", "sport_w2", "sport_w3", "sport_w4", "sport_w5", "sport_w6"};

static void write_episode_edits(JsonObject *object, const QtlPlacement *placement)
{
    JsonArray *edits = qtl_json_add_array(object, "episodes");
    for (size_t i = 0; i < placement->n_episode_edits; i++) {
        const QtlEpisodeEdit *edit = &placement->episode_edits[i];
        JsonObject *entry = qtl_json_append_object(edits);
        qtl_json_set_number(entry, edit->is_added ? "added_at_s" : "found_at_s", edit->anchor_s);
        qtl_json_set_span(entry, "span_s", edit->span);
    }
}

static bool read_episode_edits(JsonNode *node, QtlPlacement *placement)
{
    if (is_absent(node))
        return true;
    JsonArray *edits = JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    if (edits == NULL || json_array_get_length(edits) > QTL_MAX_EPISODE_EDITS)
        return false;
    placement->n_episode_edits = json_array_get_length(edits);
    for (guint i = 0; i < placement->n_episode_edits; i++) {
        if (!JSON_NODE_HOLDS_OBJECT(json_array_get_element(edits, i)))
            return false;
        JsonObject *entry = json_array_get_object_element(edits, i);
        QtlEpisodeEdit *edit = &placement->episode_edits[i];
        edit->is_added = json_object_has_member(entry, "added_at_s");
        if (!read_number(
                json_object_get_member(entry, edit->is_added ? "added_at_s" : "found_at_s"),
                &edit->anchor_s) ||
            isnan(edit->anchor_s) ||
            !read_span(json_object_get_member(entry, "span_s"), &edit->span))
            return false;
    }
    return true;
}

/* Returns the key whose value is of the wrong kind, or NULL. */
static const char *read_placement(JsonObject *object, QtlPlacement *placement)
{
    if (!read_number(json_object_get_member(object, "peak_s"), &placement->peak_s))
        return "peak_s";
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        if (!read_span(json_object_get_member(object, qtl_span_name(id)), &placement->spans[id]))
            return qtl_span_name(id);
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        if (!read_span(json_object_get_member(object, sport_window_keys[i]),
                       &placement->sport_windows[i]))
            return sport_window_keys[i];
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++)
        if (!read_span(json_object_get_member(object, qtl_effort_name(effort)),
                       &placement->segments[effort]))
            return qtl_effort_name(effort);
    return read_episode_edits(json_object_get_member(object, "episodes"), placement) ? NULL
                                                                                     : "episodes";
}

JsonNode *qtl_placement_to_json(const QtlPlacement *placement)
{
    JsonObject *object = json_object_new();
    if (isfinite(placement->peak_s))
        qtl_json_set_number(object, "peak_s", placement->peak_s);
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        write_span(object, qtl_span_name(id), placement->spans[id]);
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        write_span(object, sport_window_keys[i], placement->sport_windows[i]);
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++)
        write_span(object, qtl_effort_name(effort), placement->segments[effort]);
    if (placement->n_episode_edits > 0)
        write_episode_edits(object, placement);
    return node_of(object);
}

bool qtl_placement_from_json(JsonNode *node, QtlPlacement *placement, GError **error)
{
    QtlPlacement read = qtl_placement_automatic();
    if (!is_absent(node)) {
        const char *wrong_key = JSON_NODE_HOLDS_OBJECT(node)
                                    ? read_placement(json_node_get_object(node), &read)
                                    : "placement";
        if (wrong_key != NULL)
            return refuse(wrong_key, error);
    }
    *placement = read;
    return true;
}

JsonNode *qtl_settings_to_json(const QtlSettings *settings)
{
    JsonObject *object = json_object_new();
    size_t count = 0;
    const QtlSetting *table = qtl_settings_table(&count);
    for (size_t i = 0; i < count; i++) {
        const double value = qtl_setting_get(&table[i], settings);
        if (table[i].type == QTL_SETTING_CHOICE)
            json_object_set_string_member(object, table[i].key, table[i].choices[(int)value].name);
        else
            qtl_json_set_number(object, table[i].key, value);
    }
    return node_of(object);
}

static bool read_setting(const QtlSetting *setting, JsonNode *node, QtlSettings *settings,
                         GError **error)
{
    if (is_absent(node))
        return true;
    if (setting->type == QTL_SETTING_CHOICE)
        return json_node_get_value_type(node) == G_TYPE_STRING
                   ? qtl_setting_parse(setting, settings, json_node_get_string(node), error)
                   : refuse(setting->key, error);
    double value = NAN;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return read_number(node, &value)
               ? qtl_setting_parse(setting, settings, g_ascii_dtostr(text, sizeof text, value),
                                   error)
               : refuse(setting->key, error);
}

bool qtl_settings_from_json(JsonNode *node, QtlSettings *settings, GError **error)
{
    QtlSettings read = qtl_settings_default();
    if (!is_absent(node)) {
        if (!JSON_NODE_HOLDS_OBJECT(node))
            return refuse("settings", error);
        size_t count = 0;
        const QtlSetting *table = qtl_settings_table(&count);
        for (size_t i = 0; i < count; i++)
            if (!read_setting(&table[i],
                              json_object_get_member(json_node_get_object(node), table[i].key),
                              &read, error))
                return false;
    }
    *settings = read;
    return true;
}
