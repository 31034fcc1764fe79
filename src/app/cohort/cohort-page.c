#include "app/cohort/cohort-page.h"

#include "app/pages.h"
#include "app/widgets.h"
#include "study/batch/find.h"

#include <glib/gi18n.h>

/* More levels than this are rarely groups, so such a column is not chosen unasked. */
#define MOST_GUESSED_GROUPS 6

static const char style[] =
    ".cohort-bar { padding: 6px; border-bottom: 1px solid @borders; }"
    ".cohort-bar button { min-height: 28px; padding-top: 0; padding-bottom: 0; }"
    ".cohort-bar menubutton > button { padding: 0 8px; font-weight: normal; }"
    ".worklist > listview > row > cell { padding: 3px 6px; }"
    ".worklist > header > button > box { color: alpha(@view_fg_color, 0.7); }"
    ".worklist .grade { padding: 0 8px; font-size: 0.85em; }"
    ".cohort-account { padding: 4px 10px; border-top: 1px solid @borders; }";

/* ---- The studies */

QtlQuestion qtl_cohort_question(const QtlCohortPage *page)
{
    const char *group = qtl_cohort_choice(page, "group");
    return (QtlQuestion){
        .data = qtl_cohort_table(page->cohort),
        .filter = {qtl_cohort_switch(page, "drop-negative"), qtl_cohort_switch(page, "only-ok")},
        .value = qtl_cohort_choice(page, "marker"),
        .by = *group != '\0' ? group : NULL,
        .outcome = group,
        .positive = page->cases,
        .cases_are_lower = page->roc.cases_are_lower,
    };
}

static guint count_levels(const QtlColumn *column)
{
    g_autoptr(GPtrArray) levels = qtl_levels_of(column, NULL);
    return levels->len;
}

static const QtlColumn *guess_group(QtlCohort *cohort)
{
    const QtlDataset *table = qtl_cohort_table(cohort);
    const QtlColumn *guess = NULL;
    for (size_t c = qtl_cohort_first_clinical_column(cohort); c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        const guint count = count_levels(column);
        if (count >= 2 && count <= MOST_GUESSED_GROUPS &&
            (guess == NULL || g_ascii_strcasecmp(column->name, "group") == 0))
            guess = column;
    }
    return guess;
}

/* Choices that the table no longer offers give way to defaults. The cases are the last group. */
static void settle_choices(QtlCohortPage *page)
{
    const QtlDataset *table = qtl_cohort_table(page->cohort);
    const QtlColumn *marker = qtl_dataset_lookup(table, qtl_cohort_choice(page, "marker"));
    if (marker == NULL || !marker->is_number)
        qtl_cohort_set_choice(page, "marker", "tau_e");
    const QtlColumn *group = qtl_dataset_lookup(table, qtl_cohort_choice(page, "group"));
    if (group == NULL || count_levels(group) > QTL_MAX_GROUPS) {
        group = guess_group(page->cohort);
        qtl_cohort_set_choice(page, "group", group != NULL ? group->name : "");
    }
    g_autoptr(GPtrArray) levels = group != NULL ? qtl_levels_of(group, NULL) : g_ptr_array_new();
    for (char **name = page->cases; page->cases != NULL && *name != NULL; name++)
        if (group == NULL || qtl_level_index(group, levels, *name) == levels->len)
            g_clear_pointer(&page->cases, g_strfreev);
    if (page->cases == NULL && levels->len > 0)
        page->cases = g_strdupv((char *[]){g_ptr_array_index(levels, levels->len - 1), NULL});
}

/* The curve is drawn for the side on which the cases lie. */
static void update_studies(QtlCohortPage *page)
{
    qtl_group_study_clear(&page->groups);
    qtl_roc_study_clear(&page->roc);
    settle_choices(page);
    QtlQuestion question = qtl_cohort_question(page);
    qtl_group_study(&page->groups, &question, NULL);
    if (page->cases != NULL && qtl_roc_study(&page->roc, &question, NULL) &&
        page->roc.roc.auc < 0.5) {
        qtl_roc_study_clear(&page->roc);
        question.cases_are_lower = true;
        qtl_roc_study(&page->roc, &question, NULL);
    }
}

char *qtl_cohort_page_account(const QtlCohortPage *page)
{
    QtlSelection selection = page->groups.selection;
    const size_t n_waiting = selection.n_rows - qtl_cohort_n_done(page->cohort);
    if (n_waiting == 0 || !qtl_column_is_marker(page->groups.value->name))
        return qtl_selection_describe(&selection);
    selection.left_out[QTL_OMITTED_MISSING] -=
        MIN(n_waiting, selection.left_out[QTL_OMITTED_MISSING]);
    g_autofree char *text = qtl_selection_describe(&selection);
    return g_strdup_printf("%s %s: %zu.", text, _("Not analysed yet"), n_waiting);
}

static void update_bar(QtlCohortPage *page)
{
    const char *folder = qtl_cohort_folder(page->cohort);
    gtk_stack_set_visible_child_name(page->stack, folder != NULL ? "cohort" : "empty");
    if (folder == NULL)
        return;
    double fraction = 0;
    g_autofree char *status = qtl_cohort_status(page->cohort, &fraction);
    g_autofree char *name = g_filename_display_basename(folder);
    g_autofree char *whole = g_filename_display_name(folder);
    const bool is_working = qtl_cohort_is_working(page->cohort);
    gtk_label_set_label(page->folder, name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(page->folder), whole);
    gtk_label_set_label(page->status, status);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(page->progress), fraction);
    gtk_widget_set_visible(page->progress, is_working);
    gtk_widget_set_visible(page->stop, is_working);
    gtk_widget_set_visible(page->resume, !is_working);
}

void qtl_cohort_page_update(QtlCohortPage *page)
{
    update_studies(page);
    update_bar(page);
    qtl_study_panel_update(page->panel);
    qtl_worklist_update(page->worklist);
    qtl_cohort_actions_update(page);
}

/* ---- To the document, and back */

void qtl_cohort_page_open_row(size_t row, void *data)
{
    QtlCohortPage *page = data;
    g_auto(QtlReviewFile) file = {0};
    g_autofree char *review_path = NULL;
    g_autoptr(GError) error = NULL;
    QtlDocument *document = qtl_window_document(page->window);
    const QtlAnalysis *open = qtl_document_analysis(document);
    if (!qtl_cohort_row_review(page->cohort, row, &file, &review_path, &error))
        qtl_window_tell(page->window, GTK_MESSAGE_ERROR, error->message);
    else if (open != NULL && open->path != NULL && qtl_document_is_modified(document) &&
             qtl_is_same_file(open->path, file.recording_path))
        qtl_window_show_page(page->window, "review");
    else
        qtl_window_open_review(page->window, &file, review_path, "review");
}

static void on_document_changed(QtlCohortPage *page, QtlChange change, QtlDocument *document)
{
    const char *review_path = qtl_document_review_path(document);
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    if (!(change & QTL_CHANGE_HISTORY) || review_path == NULL || analysis == NULL ||
        qtl_document_is_modified(document))
        return;
    g_autofree char *stamp = qtl_stamp_of_files((const char *const[]){review_path, NULL});
    if (g_strcmp0(stamp, page->review_stamp) == 0)
        return;
    g_free(page->review_stamp);
    page->review_stamp = g_steal_pointer(&stamp);
    qtl_cohort_refresh(page->cohort, analysis->path);
}

/* ---- Widgets */

static GtkWidget *new_button(const char *label, const char *action, const char *classes)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    g_auto(GStrv) names = g_strsplit(classes, " ", -1);
    for (char **name = names; *name != NULL; name++)
        gtk_widget_add_css_class(button, *name);
    return button;
}

static GtkWidget *new_menu_button(const char *label, GMenu *menu)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", label, "menu-model", menu,
                                     "has-frame", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
    return button;
}

static GtkWidget *new_settings_button(void)
{
    g_autoptr(GMenu) presets = g_menu_new();
    size_t count = 0;
    const QtlPreset *table = qtl_presets_table(&count);
    for (size_t i = 0; i < count; i++)
        qtl_cohort_menu_add(presets, _(table[i].label), "settings", table[i].name);
    qtl_cohort_menu_add(presets, _("Those of the open recording"), "settings", "open");
    g_autoptr(GMenu) extras = g_menu_new();
    g_menu_append(extras, _("Measure QT variability too"), "win.cohort-variability");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append_section(menu, _("For recordings without a saved review"), G_MENU_MODEL(presets));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(extras));
    return new_menu_button(_("Settings"), menu);
}

static GtkWidget *new_list_button(void)
{
    g_autoptr(GMenu) orders = g_menu_new();
    qtl_cohort_menu_add(orders, _("Sort by name"), "sort", "name");
    qtl_cohort_menu_add(orders, _("Sort by verdict, the worst first"), "sort", "verdict");
    qtl_cohort_menu_add(orders, _("Sort by the marker, the lowest first"), "sort", "marker");
    qtl_cohort_menu_add(orders, _("Sort by the marker, the highest first"), "sort", "-marker");
    qtl_cohort_menu_add(orders, _("Sort by group"), "sort", "group");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, _("Only recordings that need review"), "win.cohort-needs-review");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(orders));
    return new_menu_button(_("List"), menu);
}

static GtkWidget *new_export_button(void)
{
    g_autoptr(GMenu) menu = g_menu_new();
    qtl_cohort_menu_add(menu, _("Table of Recordings…"), "export", "table");
    qtl_cohort_menu_add(menu, _("Group Statistics…"), "export", "compare");
    qtl_cohort_menu_add(menu, _("ROC Statistics…"), "export", "roc");
    qtl_cohort_menu_add(menu, _("Box Plot…"), "export", "box-plot");
    qtl_cohort_menu_add(menu, _("ROC Curve…"), "export", "roc-plot");
    return new_menu_button(_("Export"), menu);
}

static GtkWidget *new_bar(QtlCohortPage *page)
{
    page->folder = GTK_LABEL(qtl_label_new(NULL, "heading"));
    page->status = GTK_LABEL(qtl_label_new(NULL, "dim-label numeric"));
    gtk_label_set_ellipsize(page->folder, PANGO_ELLIPSIZE_MIDDLE);
    gtk_label_set_ellipsize(page->status, PANGO_ELLIPSIZE_END);
    gtk_widget_set_margin_start(GTK_WIDGET(page->folder), 6);
    page->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
    page->stop = gtk_button_new_from_icon_name("media-playback-stop-symbolic");
    page->resume = gtk_button_new_from_icon_name("view-refresh-symbolic");
    g_object_set(page->stop, "action-name", "win.cohort-stop", "has-frame", FALSE, NULL);
    g_object_set(page->resume, "action-name", "win.cohort-resume", "has-frame", FALSE, NULL);
    qtl_name_control(page->stop, _("Stop analysing"));
    qtl_name_control(page->resume, _("Analyse what is new, changed or left to do"));
    GtkWidget *middle = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 8, page->folder, page->status,
                                    page->progress, page->stop, page->resume, NULL);
    gtk_widget_set_hexpand(middle, TRUE);
    GtkWidget *bar = qtl_box_new(
        GTK_ORIENTATION_HORIZONTAL, 6, new_button(_("Open _Folder…"), "win.cohort-open", ""),
        new_button(_("_Join Clinical Table…"), "win.cohort-join", ""), middle, new_list_button(),
        new_settings_button(), new_export_button(), NULL);
    gtk_widget_add_css_class(bar, "cohort-bar");
    return bar;
}

static GtkWidget *new_empty_page(void)
{
    GtkWidget *buttons =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 12,
                    new_button(_("Open _Folder…"), "win.cohort-open", "pill suggested-action"),
                    new_button(_("Try a _Simulated Cohort"), "win.cohort-simulate", "pill"), NULL);
    gtk_widget_set_halign(buttons, GTK_ALIGN_CENTER);
    return g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "view-list-symbolic", "title",
                        _("Study a Cohort"), "description",
                        _("Analyse every recording in a folder, review those that need it, and "
                          "compare groups of patients."),
                        "child", buttons, NULL);
}

static void add_style(GdkDisplay *display)
{
    if (g_object_get_data(G_OBJECT(display), "qtl-cohort-style") != NULL)
        return;
    GtkCssProvider *provider = gtk_css_provider_new();
    gtk_css_provider_load_from_data(provider, style, -1);
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
    g_object_set_data_full(G_OBJECT(display), "qtl-cohort-style", provider, g_object_unref);
}

/* Other work may keep the window's object alive, so the workers end when it leaves the screen. */
static void close_page(QtlCohortPage *page)
{
    g_signal_handlers_disconnect_by_data(qtl_window_document(page->window), page);
    g_signal_handlers_disconnect_by_data(page->window, page);
    qtl_cohort_actions_remove(page);
    g_clear_pointer(&page->worklist, qtl_worklist_free);
    g_clear_pointer(&page->panel, qtl_study_panel_free);
    qtl_group_study_clear(&page->groups);
    qtl_roc_study_clear(&page->roc);
    g_clear_object(&page->cohort);
    g_clear_pointer(&page->cases, g_strfreev);
    g_clear_pointer(&page->review_stamp, g_free);
}

GtkWidget *qtl_cohort_page_new(QtlWindow *window)
{
    QtlCohortPage *page = g_new0(QtlCohortPage, 1);
    g_object_set_data_full(G_OBJECT(window), "qtl-cohort-page", page, g_free);
    page->window = window;
    page->cohort = qtl_cohort_new();
    add_style(gtk_widget_get_display(GTK_WIDGET(window)));
    qtl_cohort_actions_add(page);

    GtkWidget *list = qtl_worklist_new(page);
    GtkWidget *split =
        qtl_split_new(GTK_ORIENTATION_HORIZONTAL, 0.57, list, qtl_study_panel_new(page));
    GtkWidget *content = qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, new_bar(page), split, NULL);
    gtk_widget_add_css_class(content, "view");
    page->stack = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    gtk_stack_add_named(page->stack, new_empty_page(), "empty");
    gtk_stack_add_named(page->stack, content, "cohort");

    g_signal_connect_swapped(page->cohort, "changed", G_CALLBACK(qtl_cohort_page_update), page);
    g_signal_connect_swapped(qtl_window_document(window), "changed",
                             G_CALLBACK(on_document_changed), page);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(close_page), page);
    qtl_cohort_page_update(page);
    return GTK_WIDGET(page->stack);
}
