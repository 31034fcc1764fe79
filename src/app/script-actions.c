/* Actions for scripts, over D-Bus. docs/command-line.md describes them. */
#include "app/actions.h"
#include "app/plot-widget.h"
#include "app/window-private.h"
#include "io/result/json-values.h"
#include "model/editing.h"

#include <glib/gi18n.h>

static void set_state(QtlWindow *window, const char *name, char *text)
{
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name)),
        g_variant_new_take_string(text));
}

void qtl_script_actions_publish(QtlWindow *window)
{
    const QtlAnalysis *analysis = qtl_document_analysis(window->document);
    g_autoptr(JsonNode) result = analysis != NULL ? qtl_analysis_to_json(analysis) : NULL;
    set_state(window, "result", result != NULL ? qtl_json_to_text(result) : g_strdup(""));
}

static void set_span(QtlWindow *window, GVariant *parameter)
{
    const char *name = NULL;
    QtlSpan span;
    QtlSpanId id = QTL_SPAN_W1;
    g_variant_get(parameter, "(&sdd)", &name, &span.from_s, &span.to_s);
    if (!qtl_span_from_name(name, &id) || span.to_s <= span.from_s || fabs(span.from_s) > 1e9 ||
        fabs(span.to_s) > 1e9) {
        qtl_window_toast(window, _("That is not a window or ramp with its start before its end."));
        return;
    }
    qtl_edit_span(window->document, id, span);
    qtl_document_commit(window->document, NULL);
    qtl_document_complete_result(window->document);
}

typedef struct {
    double x, y, zoom;
} Place;

static void put_rect(JsonObject *object, const char *key, QtlRect rect, Place place)
{
    JsonArray *array = qtl_json_add_array(object, key);
    const double values[] = {place.x + place.zoom * rect.x, place.y + place.zoom * rect.y,
                             place.zoom * rect.width, place.zoom * rect.height};
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        json_array_add_element(array, qtl_json_number(values[i]));
}

static void put_plot(JsonObject *plots, QtlPlotWidget *widget, QtlWindow *window)
{
    const QtlPlot *plot = qtl_plot_widget_plot(widget);
    Place place = {.zoom = qtl_plot_widget_zoom(widget)};
    double frame_x = 0;
    double frame_y = 0;
    gtk_native_get_surface_transform(GTK_NATIVE(window), &frame_x, &frame_y);
    gtk_widget_translate_coordinates(GTK_WIDGET(widget), GTK_WIDGET(window), frame_x, frame_y,
                                     &place.x, &place.y);

    JsonObject *object = qtl_json_add_object(plots, plot->class->name);
    put_rect(object, "area", plot->frame.area, place);
    qtl_json_set_span(object, "x", (QtlSpan){plot->frame.x.low, plot->frame.x.high});
    qtl_json_set_span(object, "y", (QtlSpan){plot->frame.y.low, plot->frame.y.high});
    json_object_set_boolean_member(object, "gl", qtl_plot_widget_uses_gl(widget));
    JsonArray *handles = qtl_json_add_array(object, "handles");
    for (guint i = 0; i < plot->handles->len; i++) {
        const QtlHandle *handle = &g_array_index(plot->handles, QtlHandle, i);
        JsonObject *entry = qtl_json_append_object(handles);
        json_object_set_string_member(entry, "label", handle->label.text);
        json_object_set_boolean_member(entry, "by_hand", handle->by_hand);
        qtl_json_set_number(entry, "value", handle->value);
        put_rect(entry, "area", handle->area, place);
    }
}

static void describe_view(GSimpleAction *action, GVariant *parameter, QtlWindow *window)
{
    JsonObject *root = json_object_new();
    qtl_json_set_number(root, "cursor_s", qtl_view(window->document)->cursor_s);
    qtl_json_set_span(root, "stretch_s", qtl_view(window->document)->stretch);
    json_object_set_boolean_member(root, "busy",
                                   qtl_document_progress(window->document, NULL) != NULL);
    JsonArray *messages = qtl_json_add_array(root, "messages");
    for (GtkWidget *bar = gtk_widget_get_first_child(GTK_WIDGET(window->messages)); bar != NULL;
         bar = gtk_widget_get_next_sibling(bar))
        json_array_add_string_element(messages, g_object_get_data(G_OBJECT(bar), "text"));
    JsonObject *plots = qtl_json_add_object(root, "plots");
    g_autoptr(GPtrArray) widgets = qtl_plot_widgets_shown(GTK_WIDGET(window));
    for (guint i = 0; i < widgets->len; i++)
        put_plot(plots, g_ptr_array_index(widgets, i), window);

    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(node, root);
    set_state(window, "view", qtl_json_to_text(node));
}

/* With a handler that does nothing, a script cannot overwrite the state. */
static void ignore_request(GSimpleAction *action, GVariant *value, void *data)
{
}

void qtl_script_actions_add(QtlWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "result", .state = "''", .change_state = ignore_request},
        {.name = "view", .state = "''", .change_state = ignore_request},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), NULL);
    g_signal_connect(g_action_map_lookup_action(G_ACTION_MAP(window), "view"), "activate",
                     G_CALLBACK(describe_view), window);
}

const QtlAction qtl_script_actions[] = {
    {"set-span", set_span, QTL_NEEDS_FILE, .parameter_type = "(sdd)"},
    {.name = NULL},
};
