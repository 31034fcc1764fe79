/* Taking values out of JSON that anyone may have written. A getter gives its "not set" for a key
 * that is absent, null or of the wrong type, and for a NULL object. */
#pragma once

#include "core/core.h"

#include <json-glib/json-glib.h>

/* Notes the first key of the wrong type. Start from {0}; or pass NULL, to overlook such keys. */
typedef struct {
    const char *bad_key;
} QtlJsonReader;

void qtl_json_note_bad(QtlJsonReader *reader, const char *key);

/* Fails with QTL_ERROR_BAD_VALUE, and names that key. */
bool qtl_json_check(const QtlJsonReader *reader, GError **error);

/* `node` if it is of `type`, where G_TYPE_DOUBLE takes integers too. `key` is what gets noted. */
JsonNode *qtl_json_typed(QtlJsonReader *reader, JsonNode *node, const char *key, GType type);
double qtl_json_as_number(QtlJsonReader *reader, JsonNode *node, const char *key);
JsonObject *qtl_json_as_object(QtlJsonReader *reader, JsonNode *node, const char *key);

JsonNode *qtl_json_member(JsonObject *object, const char *key);
double qtl_json_get_number(QtlJsonReader *reader, JsonObject *object, const char *key);
const char *qtl_json_get_text(QtlJsonReader *reader, JsonObject *object, const char *key);
JsonObject *qtl_json_get_object(QtlJsonReader *reader, JsonObject *object, const char *key);
JsonArray *qtl_json_get_array(QtlJsonReader *reader, JsonObject *object, const char *key);

/* The nodes of a list, all of `type`. The caller frees the list alone. */
GList *qtl_json_get_list(QtlJsonReader *reader, JsonObject *object, const char *key, GType type);
