/* The variability's part of the result. Its keys are described in docs/variability.md. */
#pragma once

#include "core/result.h"

#include <json-glib/json-glib.h>

/* Adds "variability", which is null until that stage has been run. */
void qtl_json_add_variability(JsonObject *root, const QtlResult *result);
