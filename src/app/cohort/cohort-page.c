/* The Cohort page. The user's choices are its actions, so menus, keys and scripts all
 * change them one way; docs/cohort.md lists them.
 *
 * "open-review" (QtlReviewFile *, const char *review_path): a row is to be opened. */
#include "app/cohort/parts.h"
#include "app/pages.h"
#include "app/widgets/choose-file.h"
#include "app/widgets/tell.h"
#include "app/widgets/widgets.h"
#include "study/batch/find.h"

enum { NEEDS_FOLDER = 1 << 0, NEEDS_ROWS = 1 << 1, NEEDS_WORK = 1 << 2 };

struct _QtlCohortPage {
    QtlPanel parent;
    QtlStudy study;
    char *review_stamp;      /* of the open document's review file, as last seen */
    const char *export_kind; /* interned; while its dialog is open */
    GtkStack *stack;
    GtkLabel *folder, *status;
    GtkProgressBar *progress; /* the buttons to stop and resume follow its visibility */
    GMenu *presets;
    QtlWorklist *worklist;
    QtlStudyPanel *panel;
};

G_DEFINE_FINAL_TYPE(QtlCohortPage, qtl_cohort_page, QTL_TYPE_PANEL)

static void update_bar(QtlCohortPage *self)
{
    const char *folder = qtl_cohort_folder(self->study.cohort);
    gtk_stack_set_visible_child_name(self->stack, folder != NULL ? "cohort" : "empty");
    if (folder == NULL)
        return;
    double fraction = 0;
    g_autofree char *status = qtl_cohort_status(self->study.cohort, &fraction);
    g_autofree char *name = g_filename_display_basename(folder);
    g_autofree char *whole = g_filename_display_name(folder);
    gtk_label_set_label(self->folder, name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->folder), whole);
    gtk_label_set_label(self->status, status);
    gtk_progress_bar_set_fraction(self->progress, fraction);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), qtl_cohort_is_working(self->study.cohort));
}

/* Brings the study and every widget up to date with the table and the choices. */
static void update(QtlCohortPage *self)
{
    GActionMap *actions = self->parent.actions;
    QtlStudy *study = &self->study;
    qtl_study_update(study);
    qtl_action_set_state(actions, "cohort-marker", g_variant_new_string(study->marker));
    qtl_action_set_state(actions, "cohort-group", g_variant_new_string(study->group));
    qtl_panel_enable_actions(&self->parent,
                             (qtl_cohort_folder(study->cohort) != NULL ? NEEDS_FOLDER : 0) |
                                 (qtl_cohort_table(study->cohort)->n_rows > 0 ? NEEDS_ROWS : 0) |
                                 (qtl_cohort_is_working(study->cohort) ? NEEDS_WORK : 0));
    update_bar(self);
    qtl_study_panel_show(self->panel, study);
    qtl_worklist_show(self->worklist, study);
}

/* ---- To the document, and back */

static void mark_row(GtkWidget *widget, const char *name, GVariant *row)
{
    qtl_study_panel_mark(QTL_COHORT_PAGE(widget)->panel, g_variant_get_uint32(row));
}

static void open_row(GtkWidget *widget, const char *name, GVariant *row)
{
    g_auto(QtlReviewFile) file = {0};
    g_autofree char *review_path = NULL;
    g_autoptr(GError) error = NULL;
    QtlDocument *document = QTL_COHORT_PAGE(widget)->parent.document;
    const QtlAnalysis *open = qtl_document_analysis(document);
    if (!qtl_cohort_row_review(QTL_COHORT_PAGE(widget)->study.cohort, g_variant_get_uint32(row),
                               &file, &review_path, &error))
        qtl_tell(widget, GTK_MESSAGE_ERROR, error->message);
    else if (open != NULL && open->path != NULL && qtl_document_is_modified(document) &&
             qtl_is_same_file(open->path, file.recording_path))
        gtk_widget_activate_action(widget, "win.page", "s", "review");
    else
        g_signal_emit_by_name(widget, "open-review", &file, review_path);
}

static void changed(QtlCohortPage *self, QtlDocument *document, QtlChange change)
{
    const char *review_path = qtl_document_review_path(document);
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    if (!(change & QTL_CHANGE_HISTORY) || review_path == NULL || analysis == NULL ||
        qtl_document_is_modified(document))
        return;
    g_autofree char *stamp = qtl_stamp_of_files((const char *const[]){review_path, NULL});
    if (g_strcmp0(stamp, self->review_stamp) == 0)
        return;
    g_free(self->review_stamp);
    self->review_stamp = g_steal_pointer(&stamp);
    qtl_cohort_refresh(self->study.cohort, analysis->path);
}

/* ---- Files */

static void open_folder(QtlCohortPage *self, const char *path)
{
    qtl_cohort_open(self->study.cohort, path);
}

static void on_open(QtlCohortPage *self)
{
    qtl_choose_folder(QTL_ASKER(self, open_folder, self), _("Open a Folder of Recordings"));
}

static void join_table(QtlCohortPage *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!qtl_cohort_join(self->study.cohort, path, &error))
        qtl_tell(self, GTK_MESSAGE_ERROR, error->message);
}

static void on_join(QtlCohortPage *self)
{
    qtl_choose_input(QTL_ASKER(self, join_table, self), _("Join a Clinical Table"),
                     (const char *const[]){"csv", "tsv", "txt", NULL});
}

static bool can_export(QtlCohortPage *self, const char *kind)
{
    static const char *const kinds[] = {"table", "compare", "roc", "box-plot", "roc-plot", NULL};
    if (!g_str_has_prefix(kind, "roc") || self->study.cases != NULL)
        return g_strv_contains(kinds, kind);
    qtl_toast(self, _("Join a clinical table that has a column of groups."));
    return false;
}

static void export_to(QtlCohortPage *self, const char *kind, const char *path, bool is_forced)
{
    g_autoptr(GError) error = NULL;
    if (!can_export(self, kind))
        return;
    qtl_study_export(&self->study, kind, path, is_forced, &error);
    qtl_report_saved(self, path, error);
}

static void export_to_chosen(QtlCohortPage *self, const char *path)
{
    export_to(self, self->export_kind, path, true);
}

static void on_export(QtlCohortPage *self, const char *kind)
{
    self->export_kind = g_intern_string(kind);
    g_autofree char *folder = g_filename_display_basename(qtl_cohort_folder(self->study.cohort));
    g_autofree char *name = g_strconcat(folder, "-", kind, NULL);
    if (can_export(self, kind))
        qtl_choose_output(QTL_ASKER(self, export_to_chosen, self), _("Export"), name,
                          g_str_has_suffix(kind, "-plot") ? ".svg" : ".csv", NULL);
}

static void on_export_path(QtlCohortPage *self, GVariant *parameter)
{
    const char *kind = NULL;
    const char *path = NULL;
    g_variant_get(parameter, "(&s&s)", &kind, &path);
    export_to(self, kind, path, false);
}

/* ---- Work */

static void on_simulate(QtlCohortPage *self)
{
    qtl_cohort_open_simulated(self->study.cohort);
}

/* Other work may keep the window's object alive, so this is also done when it leaves the screen. */
static void on_stop(QtlCohortPage *self)
{
    qtl_cohort_stop(self->study.cohort);
}

static void on_resume(QtlCohortPage *self)
{
    open_folder(self, qtl_cohort_folder(self->study.cohort));
}

static void on_settings(QtlCohortPage *self, const char *name)
{
    const QtlReview *open = qtl_document_review(self->parent.document);
    const QtlPreset *preset = qtl_preset_find(name);
    if (preset == NULL && open == NULL) {
        qtl_toast(self, _("No recording is open."));
        return;
    }
    QtlSettings settings = preset != NULL ? qtl_settings_default() : open->settings;
    if (preset != NULL)
        qtl_preset_apply(preset, &settings);
    qtl_action_set_state(self->parent.actions, "cohort-settings",
                         g_variant_new_string(preset != NULL ? preset->name : "open"));
    qtl_cohort_set_settings(self->study.cohort, &settings);
}

static void on_variability(QtlCohortPage *self, GVariant *value)
{
    qtl_action_set_state(self->parent.actions, "cohort-variability", value);
    qtl_cohort_set_extras(self->study.cohort,
                          g_variant_get_boolean(value) ? QTL_EXTRA_VARIABILITY : 0);
}

/* ---- Choices */

/* The datum is the offset of the switch in the study. */
static void on_switch(QtlCohortPage *self, GVariant *value, const QtlAction *action)
{
    G_STRUCT_MEMBER(bool, &self->study, action->datum) = g_variant_get_boolean(value);
    qtl_action_set_state(self->parent.actions, action->name, value);
    update(self);
}

static void on_marker(QtlCohortPage *self, const char *column)
{
    self->study.marker = g_intern_string(column);
    update(self);
}

static void on_group(QtlCohortPage *self, const char *column)
{
    self->study.group = g_intern_string(column);
    g_clear_pointer(&self->study.cases, g_strfreev);
    update(self);
}

static void on_cases(QtlCohortPage *self, GVariant *names)
{
    g_strfreev(self->study.cases);
    self->study.cases = g_variant_dup_strv(names, NULL);
    update(self);
}

static void on_sort(QtlCohortPage *self, const char *key)
{
    qtl_worklist_sort(self->worklist, key);
}

static void on_view(QtlCohortPage *self)
{
    g_autoptr(JsonObject) root = json_object_new();
    g_autofree char *account = qtl_study_account(&self->study);
    json_object_set_boolean_member(root, "busy", qtl_cohort_is_working(self->study.cohort));
    json_object_set_int_member(root, "done", (gint64)qtl_cohort_n_done(self->study.cohort));
    json_object_set_string_member(root, "account", account);
    qtl_worklist_describe(self->worklist, qtl_json_add_array(root, "listed"));
    qtl_study_panel_describe(self->panel, root);
    qtl_action_set_json(self->parent.actions, "cohort-view", root);
}

static const QtlAction actions[] = {
    {"cohort-open", .run = G_CALLBACK(on_open)},
    {"cohort-open-path", G_CALLBACK(open_folder), .parameter_type = "s"},
    {"cohort-simulate", .run = G_CALLBACK(on_simulate)},
    {"cohort-stop", G_CALLBACK(on_stop), .needs = NEEDS_WORK},
    {"cohort-resume", G_CALLBACK(on_resume), .needs = NEEDS_FOLDER},
    {"cohort-join", G_CALLBACK(on_join), .needs = NEEDS_ROWS},
    {"cohort-join-path", G_CALLBACK(join_table), NEEDS_ROWS, .parameter_type = "s"},
    {"cohort-export", G_CALLBACK(on_export), NEEDS_ROWS, .parameter_type = "s"},
    {"cohort-export-path", G_CALLBACK(on_export_path), NEEDS_ROWS, .parameter_type = "(ss)"},
    {"cohort-sort", G_CALLBACK(on_sort), .parameter_type = "s"},
    {"cohort-cases", G_CALLBACK(on_cases), .parameter_type = "as"},
    {"cohort-view", G_CALLBACK(on_view), .state = "''"},
    {"cohort-settings", G_CALLBACK(on_settings), .parameter_type = "s", .state = "'perez2023'"},
    {"cohort-marker", G_CALLBACK(on_marker), .parameter_type = "s", .state = "'tau_e'"},
    {"cohort-group", G_CALLBACK(on_group), .parameter_type = "s", .state = "''"},
    {"cohort-variability", G_CALLBACK(on_variability), .state = "false"},
    {"cohort-needs-review", G_CALLBACK(on_switch), .state = "false",
     offsetof(QtlStudy, lists_only_needy)},
    {"cohort-drop-negative", G_CALLBACK(on_switch), .state = "false",
     offsetof(QtlStudy, drops_negative)},
    {"cohort-only-ok", G_CALLBACK(on_switch), .state = "false", offsetof(QtlStudy, uses_only_ok)},
    {.name = NULL},
};

/* ---- Life cycle */

static void root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(qtl_cohort_page_parent_class)->root(widget);
    update(QTL_COHORT_PAGE(widget));
}

static void finalize(GObject *object)
{
    qtl_study_clear(&QTL_COHORT_PAGE(object)->study);
    g_free(QTL_COHORT_PAGE(object)->review_stamp);
    G_OBJECT_CLASS(qtl_cohort_page_parent_class)->finalize(object);
}

static void qtl_cohort_page_class_init(QtlCohortPageClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->root = root;
    QTL_PANEL_CLASS(klass)->changed = (QtlRefresh)changed;
    QTL_PANEL_CLASS(klass)->actions = actions;
    g_signal_new("open-review", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_STRING);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "row.open", "u", open_row);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "row.mark", "u", mark_row);
    QTL_SET_TEMPLATE(klass, "cohort/cohort-page.ui");
    QTL_BIND_CHILDREN(klass, QtlCohortPage, stack, worklist, panel);
    QTL_BIND_CHILDREN(klass, QtlCohortPage, folder, status, progress, presets);
    QTL_BIND_CALLBACKS(klass, on_stop);
}

static void qtl_cohort_page_init(QtlCohortPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (const QtlPreset *preset = qtl_presets; preset->name != NULL; preset++)
        qtl_menu_add(self->presets, _(preset->label), "win.cohort-settings", preset->name);
    qtl_menu_add(self->presets, _("Those of the open recording"), "win.cohort-settings", "open");
    self->study = (QtlStudy){qtl_cohort_new(), .marker = "tau_e", .group = ""};
    g_signal_connect_object(self->study.cohort, "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
}
