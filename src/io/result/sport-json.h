/* The sport protocol's part of the result. Its keys are described in docs/sport.md. */
#pragma once

#include "core/result.h"

#include <json-glib/json-glib.h>

/* Adds "episodes" and "sport", which are empty and null under the stress protocol. */
void qtl_json_add_sport(JsonObject *root, const QtlResult *result);
