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

JsonNode *qtl_placement_to_json(const QtlPlacement *placement)
{
    JsonObject *object = json_object_new();
    if (isfinite(placement->peak_s))
        qtl_json_set_number(object, "peak_s", placement->peak_s);
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        write_span(object, qtl_span_name(id), placement->spans[id]);
    return node_of(object);
}

bool qtl_placement_from_json(JsonNode *node, QtlPlacement *placement, GError **error)
{
    QtlPlacement read = qtl_placement_automatic();
    if (!is_absent(node)) {
        if (!JSON_NODE_HOLDS_OBJECT(node))
            return refuse("placement", error);
        JsonObject *object = json_node_get_object(node);
        if (!read_number(json_object_get_member(object, "peak_s"), &read.peak_s))
            return refuse("peak_s", error);
        for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
            if (!read_span(json_object_get_member(object, qtl_span_name(id)), &read.spans[id]))
                return refuse(qtl_span_name(id), error);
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
