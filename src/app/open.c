/* Opening a file, and the ways on when that fails: locate the recording, accept a changed one, say
 * its rate. Whatever is open stays until the new file has been analysed. */
#include "app/actions.h"
#include "app/choose-file.h"
#include "app/pages.h"
#include "app/reading-dialog.h"
#include "app/window-private.h"
#include "core/format.h"
#include "io/read/folder.h"
#include "model/example.h"

#include <glib/gi18n.h>

enum { RESPONSE_LOCATE = 1, RESPONSE_OPEN_ANYWAY, RESPONSE_CHOOSE_FOLDER };

typedef struct QtlOpening {
    QtlWindow *window; /* held while the worker runs */
    QtlReviewFile file;
    char *review_path;
    char *draft_path; /* removed once its review is open again */
    char *page;
    bool differs_from_saved;
} QtlOpening;

static void start(QtlWindow *self, void *data);

static void clear_opening(void *data)
{
    QtlOpening *opening = data;
    qtl_review_file_clear(&opening->file);
    g_free(opening->review_path);
    g_free(opening->draft_path);
    g_free(opening->page);
}

static void release_opening(void *opening)
{
    g_rc_box_release_full(opening, clear_opening);
}

static void release_from_closure(void *opening, GClosure *closure)
{
    release_opening(opening);
}

void qtl_window_forget_opening(QtlWindow *self)
{
    g_clear_pointer(&self->opening, release_opening);
}

/* Takes `opening`. */
static void start_when_settled(QtlWindow *self, QtlOpening *opening)
{
    qtl_window_settle_changes(self, start, opening, release_from_closure);
}

static void retry(QtlWindow *self)
{
    self->opening->differs_from_saved = self->opening->review_path != NULL;
    start_when_settled(self, g_steal_pointer(&self->opening));
}

static void on_located(GtkWidget *widget, const char *path)
{
    QtlWindow *self = QTL_WINDOW(widget);
    if (self->opening == NULL)
        return;
    g_free(self->opening->file.recording_path);
    self->opening->file.recording_path = g_strdup(path);
    retry(self);
}

/* A sandbox's file dialog grants one file, and its folder dialog all the files beside it. */
static void on_folder_chosen(GtkWidget *widget, const char *folder)
{
    const QtlOpening *opening = QTL_WINDOW(widget)->opening;
    if (opening == NULL)
        return;
    g_autofree char *name = g_path_get_basename(opening->file.recording_path);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    on_located(widget, path);
}

static bool may_need_its_folder(const char *path)
{
    return g_str_has_suffix(path, ".hea") || g_str_has_suffix(path, ".dat");
}

static void on_reading_chosen(GtkWidget *widget, const QtlReadOptions *options)
{
    QtlWindow *self = QTL_WINDOW(widget);
    if (self->opening == NULL)
        return;
    qtl_read_options_clear(&self->opening->file.review.reading);
    self->opening->file.review.reading = qtl_read_options_copy(options);
    retry(self);
}

static void on_failure_response(QtlWindow *self, int response)
{
    if (self->opening != NULL && response == RESPONSE_LOCATE) {
        qtl_choose_input(GTK_WIDGET(self), _("Locate the Recording"), qtl_recording_suffixes,
                         on_located);
    } else if (self->opening != NULL && response == RESPONSE_CHOOSE_FOLDER) {
        qtl_choose_folder(GTK_WIDGET(self), _("Choose the Record's Folder"), on_folder_chosen);
    } else if (self->opening != NULL && response == RESPONSE_OPEN_ANYWAY) {
        g_clear_pointer(&self->opening->file.checksum, g_free);
        retry(self);
    }
}

static void explain_failure(QtlWindow *self, QtlOpening *opening, const GError *error)
{
    const QtlError code = error->domain == QTL_ERROR ? (QtlError)error->code : QTL_ERROR_UNREADABLE;
    if (code == QTL_ERROR_CANCELLED)
        return;
    qtl_window_forget_opening(self);
    self->opening = g_rc_box_acquire(opening);
    if (code == QTL_ERROR_NEEDS_RATE || code == QTL_ERROR_NEEDS_UNIT ||
        code == QTL_ERROR_NEEDS_LEADS) {
        qtl_reading_dialog_show(GTK_WIDGET(self), opening->file.recording_path,
                                &opening->file.review.reading, on_reading_chosen);
        return;
    }
    const bool has_review =
        opening->review_path != NULL && g_file_test(opening->review_path, G_FILE_TEST_EXISTS);
    g_autofree char *name = g_filename_display_basename(has_review ? opening->review_path
                                                                   : opening->file.recording_path);
    g_autofree char *text = g_strdup_printf(_("“%s” was not opened. %s"), name, error->message);
    GtkInfoBar *bar = qtl_window_tell(self, GTK_MESSAGE_ERROR, text);
    if (opening->file.checksum != NULL)
        gtk_info_bar_add_button(bar, _("_Locate…"), RESPONSE_LOCATE);
    if (code != QTL_ERROR_RECORDING_CHANGED && may_need_its_folder(opening->file.recording_path))
        gtk_info_bar_add_button(bar, _("Choose Its _Folder…"), RESPONSE_CHOOSE_FOLDER);
    if (code == QTL_ERROR_RECORDING_CHANGED)
        gtk_info_bar_add_button(bar, _("Open _Anyway"), RESPONSE_OPEN_ANYWAY);
    g_signal_connect_swapped(bar, "response", G_CALLBACK(on_failure_response), self);
}

static void on_saved_review_response(GtkInfoBar *bar, int response, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    if (response == GTK_RESPONSE_ACCEPT)
        qtl_window_open_file(qtl_window_of(GTK_WIDGET(bar)), file);
}

static void connect_with_path(GtkInfoBar *bar, GCallback handler, const char *path)
{
    char *copy = g_strdup(path);
    g_object_set_data_full(G_OBJECT(bar), "path", copy, g_free);
    g_signal_connect(bar, "response", handler, copy);
}

static void tell_about_opened(QtlWindow *self, const QtlOpening *opening)
{
    const QtlAnalysis *analysis = qtl_document_analysis(self->document);
    g_autoptr(GPtrArray) notices = qtl_analysis_notices(analysis, &opening->file);
    const GPtrArray *warnings = analysis->recording->warnings;
    if (analysis->delineation->problem != NULL && analysis->review.edits->imported == NULL)
        g_ptr_array_add(notices, g_strdup(analysis->delineation->problem->message));
    if (warnings->len > 0)
        g_ptr_array_add(notices, g_strdup(g_ptr_array_index(warnings, 0)));
    if (warnings->len > 1)
        g_ptr_array_add(notices, g_strdup(_("Findings lists what else was wrong with the file.")));
    if (notices->len > 0) {
        g_ptr_array_add(notices, NULL);
        g_autofree char *text = g_strjoinv(" ", (char **)notices->pdata);
        qtl_window_tell(self, GTK_MESSAGE_WARNING, text);
    }

    g_autofree char *review_path = qtl_review_path_for(analysis->path);
    if (opening->review_path == NULL && opening->draft_path == NULL &&
        g_file_test(review_path, G_FILE_TEST_EXISTS)) {
        GtkInfoBar *bar =
            qtl_window_tell(self, GTK_MESSAGE_INFO, _("This recording has a saved review."));
        gtk_info_bar_add_button(bar, _("Open the _Review"), GTK_RESPONSE_ACCEPT);
        connect_with_path(bar, G_CALLBACK(on_saved_review_response), review_path);
    }
}

static void on_sport_response(GtkWidget *window, int response)
{
    if (response == GTK_RESPONSE_ACCEPT)
        gtk_widget_activate_action(window, "win.preset", "s", "sport");
}

static void suggest_sport(QtlWindow *self)
{
    if (qtl_verdict_find(qtl_document_result(self->document)->verdict, "not-one-ramp") == NULL)
        return;
    GtkInfoBar *bar = qtl_window_tell(self, GTK_MESSAGE_INFO,
                                      _("Heart rate does not go up once and down once here. The "
                                        "sport protocol measures a lag in each of its swings."));
    gtk_widget_add_css_class(GTK_WIDGET(bar), "suggests-sport");
    gtk_info_bar_add_button(bar, _("Use the _Sport Protocol"), GTK_RESPONSE_ACCEPT);
    g_signal_connect_swapped(bar, "response", G_CALLBACK(on_sport_response), self);
}

static void finish_opening(QtlWindow *self, const QtlOpening *opening)
{
    if (opening->differs_from_saved)
        qtl_document_mark_unsaved(self->document);
    if (opening->draft_path != NULL && qtl_drafts_flush(self->drafts))
        qtl_drafts_discard(opening->draft_path);
    qtl_window_remember_file(opening->review_path != NULL ? opening->review_path
                                                          : opening->file.recording_path);
    tell_about_opened(self, opening);
    suggest_sport(self);
    if (opening->page != NULL)
        qtl_window_show_page(self, opening->page);
}

static void on_opened(GObject *document, GAsyncResult *result, void *data)
{
    QtlOpening *opening = data;
    g_autoptr(QtlWindow) self = g_steal_pointer(&opening->window);
    g_autoptr(GError) error = NULL;
    const bool opened = qtl_document_open_finish(QTL_DOCUMENT(document), result, &error);
    if (!self->is_closed && opened)
        finish_opening(self, opening);
    else if (!self->is_closed)
        explain_failure(self, opening, error);
    release_opening(opening);
    g_application_release(g_application_get_default());
}

static void start(QtlWindow *self, void *data)
{
    QtlOpening *opening = g_rc_box_acquire(data);
    opening->window = g_object_ref(self);
    qtl_window_clear_messages(self);
    g_application_hold(g_application_get_default());
    qtl_document_open_async(self->document, &opening->file, opening->review_path, on_opened,
                            opening);
}

static QtlOpening *new_opening(QtlReviewFile *file, const char *review_path, const char *page)
{
    QtlOpening *opening = g_rc_box_new0(QtlOpening);
    opening->file = *file;
    *file = (QtlReviewFile){0};
    opening->review_path = g_strdup(review_path);
    opening->page = g_strdup(page);
    return opening;
}

void qtl_window_open_review(QtlWindow *self, QtlReviewFile *file, const char *review_path,
                            const char *page)
{
    start_when_settled(self, new_opening(file, review_path, page));
}

static void open_path(GtkWidget *widget, const char *path)
{
    QtlWindow *self = QTL_WINDOW(widget);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_auto(QtlReviewFile) file = {0};
    g_autoptr(GError) error = NULL;
    const bool shows_recording =
        qtl_page_find(adw_view_stack_get_visible_child_name(self->pages))->needs_recording;
    if (qtl_review_file_for_path(&file, absolute, &error))
        qtl_window_open_review(self, &file, qtl_path_is_review(absolute) ? absolute : NULL,
                               shows_recording ? NULL : "analysis");
    else
        qtl_window_tell(self, GTK_MESSAGE_ERROR, error->message);
}

void qtl_window_open_file(QtlWindow *self, GFile *file)
{
    if (g_file_peek_path(file) != NULL)
        open_path(GTK_WIDGET(self), g_file_peek_path(file));
    else
        qtl_window_tell(self, GTK_MESSAGE_ERROR, _("Only files on this computer can be used."));
}

/* ---- Drafts */

static void on_draft_response(GtkInfoBar *bar, int response, const char *path)
{
    QtlWindow *self = qtl_window_of(GTK_WIDGET(bar));
    g_auto(QtlReviewFile) file = {0};
    g_autoptr(GError) error = NULL;
    if (response == GTK_RESPONSE_REJECT) {
        qtl_drafts_discard(path);
    } else if (response == GTK_RESPONSE_ACCEPT && qtl_review_file_read(&file, path, &error)) {
        QtlOpening *opening = new_opening(&file, file.draft_of, "analysis");
        opening->draft_path = g_strdup(path);
        opening->differs_from_saved = true;
        start_when_settled(self, opening);
    } else if (error != NULL) {
        qtl_window_tell(self, GTK_MESSAGE_ERROR, error->message);
    }
}

void qtl_window_offer_drafts(QtlWindow *self)
{
    g_autoptr(GPtrArray) paths = qtl_drafts_find_abandoned();
    for (guint i = 0; i < MIN(paths->len, 2); i++) {
        const char *path = g_ptr_array_index(paths, i);
        g_auto(QtlReviewFile) file = {0};
        g_autofree char *name = g_filename_display_basename(
            qtl_review_file_read(&file, path, NULL) ? file.recording_path : path);
        g_autofree char *text = g_strdup_printf(_("A review of “%s” was left unsaved."), name);
        GtkInfoBar *bar = qtl_window_tell(self, GTK_MESSAGE_QUESTION, text);
        gtk_widget_add_css_class(GTK_WIDGET(bar), "lasting");
        gtk_info_bar_add_button(bar, _("_Discard"), GTK_RESPONSE_REJECT);
        gtk_info_bar_add_button(bar, _("_Recover"), GTK_RESPONSE_ACCEPT);
        connect_with_path(bar, G_CALLBACK(on_draft_response), path);
    }
}

/* ---- Actions */

static void choose_and_open(QtlWindow *self, GVariant *parameter)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)qtl_recording_suffixes);
    g_strv_builder_add(builder, &QTL_REVIEW_SUFFIX[1]);
    g_auto(GStrv) suffixes = g_strv_builder_end(builder);
    qtl_choose_input(GTK_WIDGET(self), _("Open"), (const char *const *)suffixes, open_path);
}

static void open_named(QtlWindow *self, GVariant *parameter)
{
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(g_variant_get_string(parameter, NULL));
    qtl_window_open_file(self, file);
}

static void write_example(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    GError *error = NULL;
    char *path = qtl_example_path(&error);
    if (path != NULL)
        g_task_return_pointer(task, path, g_free);
    else
        g_task_return_error(task, error);
}

static void on_example_written(GObject *source, GAsyncResult *result, void *data)
{
    QtlWindow *self = QTL_WINDOW(source);
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_task_propagate_pointer(G_TASK(result), &error);
    if (!self->is_closed) {
        gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
        if (path != NULL)
            open_path(GTK_WIDGET(self), path);
        else
            qtl_window_tell(self, GTK_MESSAGE_ERROR, error->message);
    }
    g_application_release(g_application_get_default());
}

static void open_example(QtlWindow *self, GVariant *parameter)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, on_example_written, NULL);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "progress");
    g_application_hold(g_application_get_default());
    g_task_run_in_thread(task, write_example);
}

static void on_reading_changed(GtkWidget *widget, const QtlReadOptions *options)
{
    QtlDocument *document = QTL_WINDOW(widget)->document;
    if (qtl_document_analysis(document) == NULL)
        return;
    g_auto(QtlReview) review = qtl_review_copy(qtl_document_review(document));
    qtl_read_options_clear(&review.reading);
    review.reading = qtl_read_options_copy(options);
    qtl_document_edit(document, &review, _("Change how the file is read"));
}

static void reading_options(QtlWindow *self, GVariant *parameter)
{
    qtl_reading_dialog_show(GTK_WIDGET(self), qtl_document_analysis(self->document)->path,
                            &qtl_document_review(self->document)->reading, on_reading_changed);
}

const QtlAction qtl_open_actions[] = {
    {"open", choose_and_open, .needs = QTL_NEEDS_NOTHING},
    {"open-path", open_named, QTL_NEEDS_NOTHING, .parameter_type = "s"},
    {"open-example", open_example, .needs = QTL_NEEDS_NOTHING},
    {"reading-options", reading_options, .needs = QTL_NEEDS_LEADS},
    {.name = NULL},
};
