/* The result as JSON. Its keys are described in docs/method.md, sport.md and variability.md. */
#pragma once

#include "core/recording.h"
#include "core/result.h"
#include "io/file/output.h"

#include <json-glib/json-glib.h>

#define QTL_RESULT_FORMAT 1

/* `recording` may be NULL. The caller frees what is returned. The text ends with a newline. */
JsonNode *qtl_result_to_json(const QtlResult *result, const QtlRecording *recording);
char *qtl_result_to_json_text(const QtlResult *result, const QtlRecording *recording);

extern const QtlOutputKind qtl_result_output;

/* Adds "verdict" and "findings". */
void qtl_json_add_verdict(JsonObject *root, const QtlResult *result);

/* Adds "episodes" and "sport", which are empty and null under the stress protocol. */
void qtl_json_add_sport(JsonObject *root, const QtlResult *result);

/* Adds "variability", which is null until that stage has been run. */
void qtl_json_add_variability(JsonObject *root, const QtlResult *result);
