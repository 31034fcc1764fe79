#include "io/json/json-write.h"

#include <float.h>
#include <string.h>

#define USUAL_DIGITS 10

JsonNode *qtl_json_node(JsonObject *object)
{
    JsonNode *node = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(node, object);
    return node;
}

JsonObject *qtl_json_add_object(JsonObject *parent, const char *key)
{
    JsonObject *object = json_object_new();
    json_object_set_object_member(parent, key, object);
    return object;
}

JsonArray *qtl_json_add_array(JsonObject *parent, const char *key)
{
    JsonArray *array = json_array_new();
    json_object_set_array_member(parent, key, array);
    return array;
}

JsonObject *qtl_json_append_object(JsonArray *parent)
{
    JsonObject *object = json_object_new();
    json_array_add_object_element(parent, object);
    return object;
}

JsonNode *qtl_json_number(double value)
{
    JsonNode *node = json_node_alloc();
    return isfinite(value) ? json_node_init_double(node, value) : json_node_init_null(node);
}

void qtl_json_set_number(JsonObject *object, const char *key, double value)
{
    json_object_set_member(object, key, qtl_json_number(value));
}

void qtl_json_set_span(JsonObject *object, const char *key, QtlSpan span)
{
    if (!qtl_span_is_set(span)) {
        json_object_set_null_member(object, key);
        return;
    }
    JsonArray *ends = qtl_json_add_array(object, key);
    json_array_add_double_element(ends, span.from_s);
    json_array_add_double_element(ends, span.to_s);
}

void qtl_json_fill_levels(JsonObject *object, const QtlWindowLevels *levels)
{
    qtl_json_set_number(object, "heart_rate_bpm", levels->heart_rate_bpm);
    qtl_json_set_number(object, "qt_ms", 1000 * levels->qt_s);
    qtl_json_set_number(object, "qtc_ms", 1000 * levels->qtc_s);
}

static void append_number(GString *text, double value, bool exactly)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    char format[16];
    for (int precision = exactly ? DBL_DIG : USUAL_DIGITS;; precision++) {
        g_snprintf(format, sizeof format, "%%.%dg", precision);
        g_ascii_formatd(digits, sizeof digits, format, value);
        if (!exactly || precision == DBL_DECIMAL_DIG || g_ascii_strtod(digits, NULL) == value)
            break;
    }
    /* json-glib's parser takes no exponent without a decimal point. */
    const char *exponent = strchr(digits, 'e');
    if (exponent != NULL && strchr(digits, '.') == NULL)
        g_string_append_printf(text, "%.*s.0%s", (int)(exponent - digits), digits, exponent);
    else
        g_string_append(text, digits);
}

/* json-glib prints 17 digits, so that 0.55 reads 0.55000000000000004; its text is reprinted. */
static char *to_text(JsonNode *node, bool exactly)
{
    g_autofree char *printed = json_to_string(node, TRUE);
    GString *text = g_string_new(NULL);
    bool in_string = false;
    for (char *next = printed; *next != '\0';) {
        if (!in_string && g_ascii_isdigit(next[*next == '-'])) {
            /* The sum turns -0 into 0. */
            append_number(text, g_ascii_strtod(next, &next) + 0.0, exactly);
            next += strncmp(next, ".0", 2) == 0 ? 2 : 0; /* it ends 1e+18 with that too */
            continue;
        }
        if (*next == '\\')
            g_string_append_c(text, *next++);
        else if (*next == '"')
            in_string = !in_string;
        g_string_append_c(text, *next++);
    }
    g_string_append_c(text, '\n');
    return g_string_free(text, FALSE);
}

char *qtl_json_to_text(JsonNode *node)
{
    return to_text(node, false);
}

char *qtl_json_to_exact_text(JsonNode *node)
{
    return to_text(node, true);
}
