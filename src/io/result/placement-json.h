/* Hand placements and settings as JSON objects, for the result and the review file. */
#pragma once

#include "core/lag/placement.h"
#include "core/settings.h"

#include <json-glib/json-glib.h>

/* Holds only what was placed by hand. The caller frees the node. */
JsonNode *qtl_placement_to_json(const QtlPlacement *placement);
JsonNode *qtl_settings_to_json(const QtlSettings *settings);

/* What is absent becomes automatic, or the default; unknown keys are passed over. On a value of the
 * wrong kind these fail with QTL_ERROR_BAD_VALUE and leave the output alone. */
bool qtl_placement_from_json(JsonNode *node, QtlPlacement *placement, GError **error);
bool qtl_settings_from_json(JsonNode *node, QtlSettings *settings, GError **error);
