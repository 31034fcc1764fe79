/* Members of the result's JSON objects. A value that is not known becomes null. */
#pragma once

#include "core/lag/estimate.h"

#include <json-glib/json-glib.h>

/* Each returns the new member, which `parent` owns. */
/* A node that takes over the object. */
JsonNode *qtl_json_node(JsonObject *object);

JsonObject *qtl_json_add_object(JsonObject *parent, const char *key);
JsonArray *qtl_json_add_array(JsonObject *parent, const char *key);
JsonObject *qtl_json_append_object(JsonArray *parent);

void qtl_json_set_number(JsonObject *object, const char *key, double value);
void qtl_json_set_span(JsonObject *object, const char *key, QtlSpan span);
void qtl_json_fill_levels(JsonObject *object, const QtlWindowLevels *levels);

/* A node for a number, or a null one. The caller owns it. */
JsonNode *qtl_json_number(double value);

/* Indented, with numbers to ten digits and a final newline. The caller frees it. */
char *qtl_json_to_text(JsonNode *node);

/* The same, with the fewest digits that read back as the very same number. */
char *qtl_json_to_exact_text(JsonNode *node);
