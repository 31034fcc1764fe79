/* The second line is JSON with a member for each device, whose columns follow each other in the
 * rows. A device's analogue channels are its last columns, and its first is a wrapping counter. */
#include "io/json/json-read.h"
#include "io/read/text/dialects.h"

#define ECG_RANGE_MV 3.0   /* the sensor spans ±1.5 mV */
#define MOST_BRACKETS 1000 /* the JSON parser recurses */

static size_t length_of(JsonArray *array)
{
    return array != NULL ? json_array_get_length(array) : 0;
}

/* The element `back` places before the end; 1 is the last. */
static JsonNode *from_end(JsonArray *array, size_t back)
{
    return back <= length_of(array) ? json_array_get_element(array, length_of(array) - back) : NULL;
}

static const char *text_of(JsonNode *node)
{
    return qtl_json_typed(NULL, node, NULL, G_TYPE_STRING) != NULL ? json_node_get_string(node)
                                                                   : "";
}

static void describe_channel(QtlTextPlan *plan, size_t column, JsonObject *device, size_t back)
{
    const char *label = text_of(from_end(qtl_json_get_array(NULL, device, "label"), back));
    const char *sensor = text_of(from_end(qtl_json_get_array(NULL, device, "sensor"), back));
    const double bits = qtl_json_as_number(
        NULL, from_end(qtl_json_get_array(NULL, device, "resolution"), back), NULL);
    const bool is_ecg = g_ascii_strncasecmp(sensor, "ECG", 3) == 0;
    const bool is_converted = qtl_json_get_number(NULL, device, "convertedValues") == 1;
    const bool is_scaled = is_ecg && !is_converted && bits >= 1 && bits <= 32;

    /* Naming the sensor keeps an EMG from being taken for an unnamed ECG. */
    const int n_letters = (int)strlen(sensor) - 3 * (strstr(sensor, "BIT") != NULL);
    g_autofree char *name = is_ecg || g_ascii_strcasecmp(sensor, "RAW") == 0
                                ? g_strdup(label)
                                : g_strdup_printf("%s %.*s", label, n_letters, sensor);
    qtl_text_plan_set_signal(plan, column, qtl_slice_of(name),
                             qtl_slice_of(is_scaled || (is_ecg && is_converted) ? "mV" : "counts"));
    plan->columns[column].is_ecg = is_ecg;
    if (is_scaled) {
        plan->columns[column].scale = ECG_RANGE_MV / exp2(bits);
        plan->columns[column].offset = -ECG_RANGE_MV / 2;
    }
}

/* Returns the column after the device's last. */
static size_t describe_device(QtlTextPlan *plan, size_t first, JsonObject *device)
{
    const size_t n_columns = length_of(qtl_json_get_array(NULL, device, "column"));
    const size_t n_channels = length_of(qtl_json_get_array(NULL, device, "label"));
    const size_t end = first + n_columns;
    if (end > plan->layout->n_columns || n_channels >= n_columns)
        return end;
    for (size_t c = first; c < end; c++) {
        plan->columns[c].is_signal = false;
        if (end - c <= n_channels)
            describe_channel(plan, c, device, end - c);
    }
    if (first == 0) {
        const double counter_bits = qtl_json_as_number(
            NULL, from_end(qtl_json_get_array(NULL, device, "resolution"), n_columns), NULL);
        plan->stated_rate_hz = qtl_json_get_number(NULL, device, "sampling rate");
        plan->time_column = 0;
        plan->seconds_per_stamp = 1 / plan->stated_rate_hz;
        plan->stamp_wrap = counter_bits >= 1 && counter_bits <= 32 ? exp2(counter_bits) : 65536;
    }
    return end;
}

void qtl_correct_opensignals(QtlTextPlan *plan)
{
    for (size_t c = 0; c < plan->layout->n_columns; c++)
        qtl_text_plan_set_signal(plan, c, qtl_slice_of(""), qtl_slice_of("counts"));
    plan->time_column = -1;

    g_autofree char *json = qtl_text_find(plan->layout->preamble, "^# *(\\{.*\\})");
    size_t n_brackets = 0;
    for (const char *at = json; at != NULL && *at != '\0'; at++)
        n_brackets += *at == '[' || *at == '{';
    g_autoptr(JsonParser) parser = json_parser_new();
    if (json == NULL || n_brackets > MOST_BRACKETS ||
        !json_parser_load_from_data(parser, json, -1, NULL))
        return;
    JsonNode *root = json_parser_get_root(parser);
    if (root == NULL || !JSON_NODE_HOLDS_OBJECT(root))
        return;
    g_autoptr(GList) devices = json_object_get_values(json_node_get_object(root));
    size_t column = 0;
    for (const GList *device = devices; device != NULL; device = device->next) {
        if (JSON_NODE_HOLDS_OBJECT(device->data))
            column = describe_device(plan, column, json_node_get_object(device->data));
    }
}
