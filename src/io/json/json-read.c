#include "io/json/json-read.h"

#include "core/fail.h"

#include <math.h>

void qtl_json_note_bad(QtlJsonReader *reader, const char *key)
{
    if (reader != NULL && reader->bad_key == NULL)
        reader->bad_key = key;
}

bool qtl_json_check(const QtlJsonReader *reader, GError **error)
{
    return reader->bad_key == NULL || qtl_fail_with(error, QTL_ERROR_BAD_VALUE,
                                                    _("“%s” is missing or wrong"), reader->bad_key);
}

JsonNode *qtl_json_typed(QtlJsonReader *reader, JsonNode *node, const char *key, GType type)
{
    if (node == NULL || JSON_NODE_HOLDS_NULL(node))
        return NULL;
    const GType held = json_node_get_value_type(node);
    bool fits = held == type || (type == G_TYPE_DOUBLE && held == G_TYPE_INT64);
    if (fits && type == G_TYPE_DOUBLE)
        fits = isfinite(json_node_get_double(node));
    else if (fits && type == G_TYPE_STRING)
        fits = g_utf8_validate(json_node_get_string(node), -1, NULL);
    if (!fits)
        qtl_json_note_bad(reader, key);
    return fits ? node : NULL;
}

double qtl_json_as_number(QtlJsonReader *reader, JsonNode *node, const char *key)
{
    return qtl_json_typed(reader, node, key, G_TYPE_DOUBLE) != NULL ? json_node_get_double(node)
                                                                    : NAN;
}

JsonObject *qtl_json_as_object(QtlJsonReader *reader, JsonNode *node, const char *key)
{
    return qtl_json_typed(reader, node, key, JSON_TYPE_OBJECT) != NULL ? json_node_get_object(node)
                                                                       : NULL;
}

JsonNode *qtl_json_member(JsonObject *object, const char *key)
{
    JsonNode *node = object != NULL ? json_object_get_member(object, key) : NULL;
    return node == NULL || JSON_NODE_HOLDS_NULL(node) ? NULL : node;
}

double qtl_json_get_number(QtlJsonReader *reader, JsonObject *object, const char *key)
{
    return qtl_json_as_number(reader, qtl_json_member(object, key), key);
}

const char *qtl_json_get_text(QtlJsonReader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = qtl_json_typed(reader, qtl_json_member(object, key), key, G_TYPE_STRING);
    return node != NULL ? json_node_get_string(node) : NULL;
}

JsonObject *qtl_json_get_object(QtlJsonReader *reader, JsonObject *object, const char *key)
{
    return qtl_json_as_object(reader, qtl_json_member(object, key), key);
}

JsonArray *qtl_json_get_array(QtlJsonReader *reader, JsonObject *object, const char *key)
{
    JsonNode *node = qtl_json_typed(reader, qtl_json_member(object, key), key, JSON_TYPE_ARRAY);
    return node != NULL ? json_node_get_array(node) : NULL;
}

GList *qtl_json_get_list(QtlJsonReader *reader, JsonObject *object, const char *key, GType type)
{
    JsonArray *array = qtl_json_get_array(reader, object, key);
    g_autoptr(GList) elements = array != NULL ? json_array_get_elements(array) : NULL;
    for (const GList *link = elements; link != NULL; link = link->next) {
        if (json_node_get_value_type(link->data) != type) {
            qtl_json_note_bad(reader, key);
            return NULL;
        }
    }
    return g_steal_pointer(&elements);
}
