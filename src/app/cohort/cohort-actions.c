/* The page's commands and choices. They join the window's action map when the page is first shown.
 * docs/cohort.md lists them. */
#include "app/choose-file.h"
#include "app/cohort/cohort-page.h"
#include "plot/cohort/dots.h"
#include "report/export.h"

#include <glib/gi18n.h>
#include <string.h>

#define EXPORT_WIDTH 620.0
#define EXPORT_HEIGHT 380.0

static GAction *action_named(const QtlCohortPage *page, const char *name)
{
    return g_action_map_lookup_action(G_ACTION_MAP(page->window), qtl_text("cohort-%s", name).text);
}

const char *qtl_cohort_choice(const QtlCohortPage *page, const char *name)
{
    g_autoptr(GVariant) state = g_action_get_state(action_named(page, name));
    return g_intern_string(g_variant_get_string(state, NULL));
}

bool qtl_cohort_switch(const QtlCohortPage *page, const char *name)
{
    g_autoptr(GVariant) state = g_action_get_state(action_named(page, name));
    return g_variant_get_boolean(state);
}

void qtl_cohort_set_choice(const QtlCohortPage *page, const char *name, const char *value)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(action_named(page, name)),
                              g_variant_new_string(value));
}

void qtl_cohort_menu_add(GMenu *menu, const char *label, const char *name, const char *target)
{
    g_autoptr(GString) escaped = g_string_new(label);
    g_string_replace(escaped, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(escaped->str, NULL);
    g_menu_item_set_action_and_target(item, qtl_text("win.cohort-%s", name).text, "s", target);
    g_menu_append_item(menu, item);
}

static QtlCohortPage *page_of(GtkWidget *window)
{
    return g_object_get_data(G_OBJECT(window), "qtl-cohort-page");
}

/* ---- Files */

static void open_folder(GtkWidget *window, const char *path)
{
    if (page_of(window)->cohort != NULL)
        qtl_cohort_open(page_of(window)->cohort, path);
}

static void join_table(GtkWidget *window, const char *path)
{
    QtlCohortPage *page = page_of(window);
    g_autoptr(GError) error = NULL;
    if (page->cohort != NULL && !qtl_cohort_join(page->cohort, path, &error))
        qtl_window_tell(page->window, GTK_MESSAGE_ERROR, error->message);
}

static char *export_text(QtlCohortPage *page, const char *kind, const char *path, GError **error)
{
    if (strcmp(kind, "table") == 0)
        return qtl_dataset_to_csv(qtl_cohort_table(page->cohort));
    const QtlQuestion question = qtl_cohort_question(page);
    g_autoptr(JsonObject) answer =
        qtl_answer(strcmp(kind, "roc") == 0 ? qtl_ask_roc : qtl_ask_compare, &question, error);
    return answer == NULL
               ? NULL
               : qtl_answer_to_text(answer, g_str_has_suffix(path, ".json")  ? QTL_ANSWER_JSON
                                            : g_str_has_suffix(path, ".txt") ? QTL_ANSWER_TEXT
                                                                             : QTL_ANSWER_CSV);
}

static bool can_export(const QtlCohortPage *page, const char *kind)
{
    static const char *const kinds[] = {"table", "compare", "roc", "box-plot", "roc-plot", NULL};
    if (!g_str_has_prefix(kind, "roc") || page->cases != NULL)
        return g_strv_contains(kinds, kind);
    qtl_window_toast(page->window, _("Join a clinical table that has a column of groups."));
    return false;
}

static void export_to(QtlCohortPage *page, const char *path, bool is_forced)
{
    const char *kind = page->export_kind;
    g_autoptr(GError) error = NULL;
    if (page->cohort == NULL || !can_export(page, kind))
        return;
    g_autoptr(GPtrArray) inputs = qtl_cohort_inputs(page->cohort);
    const QtlTarget target = {path, is_forced, .inputs = inputs};
    if (g_str_has_suffix(kind, "-plot")) {
        const QtlPlotClass *class = strcmp(kind, "box-plot") == 0 ? &qtl_box_plot : &qtl_roc_plot;
        g_autoptr(QtlPlot) plot = qtl_plot_new(class, NULL);
        ((QtlStudyPlot *)plot)->study = qtl_study_panel_plot(page->panel, class)->study;
        qtl_export_plot(plot, EXPORT_WIDTH, EXPORT_HEIGHT, &target, is_forced ? ".svg" : NULL,
                        &error);
    } else {
        g_autofree char *text = export_text(page, kind, path, &error);
        if (text != NULL)
            qtl_output_write(
                &target, strcmp(kind, "table") == 0 ? &qtl_batch_table_output : &qtl_answer_output,
                qtl_slice_of(text), &error);
    }
    qtl_window_report_saved(page->window, path, error);
}

static void export_to_chosen(GtkWidget *window, const char *path)
{
    export_to(page_of(window), path, true);
}

static void on_open(GSimpleAction *action, GVariant *parameter, void *data)
{
    const QtlCohortPage *page = data;
    qtl_choose_folder(GTK_WIDGET(page->window), _("Open a Folder of Recordings"), open_folder);
}

static void on_open_path(GSimpleAction *action, GVariant *path, void *data)
{
    qtl_cohort_open(((QtlCohortPage *)data)->cohort, g_variant_get_string(path, NULL));
}

static void on_join(GSimpleAction *action, GVariant *parameter, void *data)
{
    const QtlCohortPage *page = data;
    qtl_choose_input(GTK_WIDGET(page->window), _("Join a Clinical Table"),
                     (const char *const[]){"csv", "tsv", "txt", NULL}, join_table);
}

static void on_join_path(GSimpleAction *action, GVariant *path, void *data)
{
    join_table(GTK_WIDGET(((QtlCohortPage *)data)->window), g_variant_get_string(path, NULL));
}

static void on_export(GSimpleAction *action, GVariant *parameter, void *data)
{
    QtlCohortPage *page = data;
    const char *kind = page->export_kind = g_intern_string(g_variant_get_string(parameter, NULL));
    g_autofree char *folder = g_filename_display_basename(qtl_cohort_folder(page->cohort));
    g_autofree char *name = g_strconcat(folder, "-", kind, NULL);
    if (can_export(page, kind))
        qtl_choose_output(GTK_WIDGET(page->window), _("Export"), name,
                          g_str_has_suffix(kind, "-plot") ? ".svg" : ".csv", NULL,
                          export_to_chosen);
}

static void on_export_path(GSimpleAction *action, GVariant *parameter, void *data)
{
    QtlCohortPage *page = data;
    const char *kind = NULL;
    const char *path = NULL;
    g_variant_get(parameter, "(&s&s)", &kind, &path);
    page->export_kind = g_intern_string(kind);
    export_to(page, path, false);
}

/* ---- Work */

static void on_simulate(GSimpleAction *action, GVariant *parameter, void *data)
{
    qtl_cohort_open_simulated(((QtlCohortPage *)data)->cohort);
}

static void on_stop(GSimpleAction *action, GVariant *parameter, void *data)
{
    qtl_cohort_stop(((QtlCohortPage *)data)->cohort);
}

static void on_resume(GSimpleAction *action, GVariant *parameter, void *data)
{
    QtlCohort *cohort = ((QtlCohortPage *)data)->cohort;
    qtl_cohort_open(cohort, qtl_cohort_folder(cohort));
}

static void on_settings(GSimpleAction *action, GVariant *value, void *data)
{
    const QtlCohortPage *page = data;
    QtlDocument *document = qtl_window_document(page->window);
    const QtlPreset *preset = qtl_preset_find(g_variant_get_string(value, NULL));
    QtlSettings settings = qtl_settings_default();
    if (preset == NULL && qtl_document_analysis(document) == NULL) {
        qtl_window_toast(page->window, _("No recording is open."));
        return;
    }
    if (preset != NULL)
        qtl_preset_apply(preset, &settings);
    else
        settings = qtl_document_review(document)->settings;
    qtl_cohort_set_choice(page, "settings", preset != NULL ? preset->name : "open");
    qtl_cohort_set_settings(page->cohort, &settings);
}

static void on_variability(GSimpleAction *action, GVariant *value, void *data)
{
    g_simple_action_set_state(action, value);
    qtl_cohort_set_extras(((QtlCohortPage *)data)->cohort,
                          g_variant_get_boolean(value) ? QTL_EXTRA_VARIABILITY : 0);
}

/* ---- Choices */

static void on_choice(GSimpleAction *action, GVariant *value, void *page)
{
    g_simple_action_set_state(action, value);
    qtl_cohort_page_update(page);
}

static void on_group(GSimpleAction *action, GVariant *value, void *page)
{
    g_clear_pointer(&((QtlCohortPage *)page)->cases, g_strfreev);
    on_choice(action, value, page);
}

static void on_cases(GSimpleAction *action, GVariant *names, void *data)
{
    QtlCohortPage *page = data;
    g_strfreev(page->cases);
    page->cases = g_variant_dup_strv(names, NULL);
    qtl_cohort_page_update(page);
}

static void on_sort(GSimpleAction *action, GVariant *key, void *data)
{
    qtl_worklist_sort(((QtlCohortPage *)data)->worklist, g_variant_get_string(key, NULL));
}

/* ---- For scripts */

static void add_points(JsonObject *root, QtlCohortPage *page, const QtlPlotClass *class)
{
    const QtlStudyPlot *plot = qtl_study_panel_plot(page->panel, class);
    JsonObject *points = qtl_json_add_object(root, qtl_text("%s_points", class->name).text);
    for (guint i = 0; plot->dots != NULL && i < plot->dots->len; i++) {
        const QtlDot *dot = &g_array_index(plot->dots, QtlDot, i);
        g_autofree char *name = qtl_cohort_row_name(page->cohort, dot->row);
        qtl_json_set_span(points, name,
                          (QtlSpan){qtl_frame_from_x(&plot->plot.frame, dot->x),
                                    qtl_frame_from_y(&plot->plot.frame, dot->y)});
    }
}

static void on_view(GSimpleAction *action, GVariant *parameter, void *data)
{
    QtlCohortPage *page = data;
    g_autoptr(JsonObject) root = json_object_new();
    g_autofree char *account = qtl_cohort_page_account(page);
    json_object_set_boolean_member(root, "busy", qtl_cohort_is_working(page->cohort));
    json_object_set_int_member(root, "done", (gint64)qtl_cohort_n_done(page->cohort));
    json_object_set_string_member(root, "account", account);
    JsonArray *listed = qtl_json_add_array(root, "listed");
    g_autoptr(GArray) rows = qtl_worklist_rows(page->worklist);
    for (guint i = 0; i < rows->len; i++) {
        g_autofree char *name = qtl_cohort_row_name(page->cohort, g_array_index(rows, size_t, i));
        json_array_add_string_element(listed, name);
    }
    add_points(root, page, &qtl_box_plot);
    add_points(root, page, &qtl_roc_plot);
    g_simple_action_set_state(action,
                              g_variant_new_take_string(qtl_answer_to_text(root, QTL_ANSWER_JSON)));
}

static const GActionEntry entries[] = {
    {.name = "cohort-open", .activate = on_open},
    {.name = "cohort-open-path", .activate = on_open_path, .parameter_type = "s"},
    {.name = "cohort-simulate", .activate = on_simulate},
    {.name = "cohort-stop", .activate = on_stop},
    {.name = "cohort-resume", .activate = on_resume},
    {.name = "cohort-join", .activate = on_join},
    {.name = "cohort-join-path", .activate = on_join_path, .parameter_type = "s"},
    {.name = "cohort-export", .activate = on_export, .parameter_type = "s"},
    {.name = "cohort-export-path", .activate = on_export_path, .parameter_type = "(ss)"},
    {.name = "cohort-sort", .activate = on_sort, .parameter_type = "s"},
    {.name = "cohort-cases", .activate = on_cases, .parameter_type = "as"},
    {.name = "cohort-view", .activate = on_view, .state = "''"},
    {"cohort-settings", .parameter_type = "s", .state = "'perez2023'", .change_state = on_settings},
    {"cohort-marker", .parameter_type = "s", .state = "'tau_e'", .change_state = on_choice},
    {"cohort-group", .parameter_type = "s", .state = "''", .change_state = on_group},
    {"cohort-variability", .state = "false", .change_state = on_variability},
    {"cohort-needs-review", .state = "false", .change_state = on_choice},
    {"cohort-drop-negative", .state = "false", .change_state = on_choice},
    {"cohort-only-ok", .state = "false", .change_state = on_choice},
};

void qtl_cohort_actions_add(QtlCohortPage *page)
{
    g_action_map_add_action_entries(G_ACTION_MAP(page->window), entries, G_N_ELEMENTS(entries),
                                    page);
}

void qtl_cohort_actions_remove(QtlCohortPage *page)
{
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        g_action_map_remove_action(G_ACTION_MAP(page->window), entries[i].name);
}

static void enable(const QtlCohortPage *page, const char *name, bool is_enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(action_named(page, name)), is_enabled);
}

void qtl_cohort_actions_update(QtlCohortPage *page)
{
    static const char *const need_rows[] = {"join", "join-path", "export", "export-path"};
    for (size_t i = 0; i < G_N_ELEMENTS(need_rows); i++)
        enable(page, need_rows[i], qtl_cohort_table(page->cohort)->n_rows > 0);
    enable(page, "stop", qtl_cohort_is_working(page->cohort));
    enable(page, "resume", qtl_cohort_folder(page->cohort) != NULL);
}
