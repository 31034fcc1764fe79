/* Saving the review, exporting, and asking before unsaved work is given up. */
#include "app/actions.h"
#include "app/choose-file.h"
#include "app/pages.h"
#include "app/window-private.h"
#include "report/export.h"

#include <glib/gi18n.h>

void qtl_window_remember_file(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autofree char *uri = g_file_get_uri(file);
    g_autofree char *type = g_content_type_guess(path, NULL, 0, NULL);
    char name[] = "qtlag";
    char command[] = "qtlag %f";
    char group[] = QTL_RECENT_GROUP;
    char *groups[] = {group, NULL};
    gtk_recent_manager_add_full(
        gtk_recent_manager_get_default(), uri,
        &(GtkRecentData){
            .mime_type = type, .app_name = name, .app_exec = command, .groups = groups});
}

static void carry_on(QtlWindow *self)
{
    g_autoptr(GClosure) next = g_steal_pointer(&self->after_saving);
    if (next == NULL)
        return;
    g_auto(GValue) window = G_VALUE_INIT;
    g_value_init_from_instance(&window, self);
    g_closure_invoke(next, NULL, 1, &window, NULL);
}

static void on_save_failed_response(QtlWindow *self, int response)
{
    if (response == GTK_RESPONSE_ACCEPT)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.save-as", NULL);
}

static void save_to(QtlWindow *self, const char *path, bool is_forced)
{
    g_autofree char *own_path = g_strdup(path);
    g_autoptr(GError) error = NULL;
    if (qtl_document_analysis(self->document) == NULL)
        return;
    qtl_window_commit_pending(self);
    if (qtl_document_save(self->document, own_path, is_forced, &error)) {
        qtl_window_remember_file(own_path);
        qtl_window_report_saved(self, own_path, NULL);
        carry_on(self);
        return;
    }
    g_autofree char *text =
        g_strdup_printf("%s %s", error->message, _("Your review is still open."));
    GtkInfoBar *bar = qtl_window_tell(self, GTK_MESSAGE_ERROR, text);
    gtk_info_bar_add_button(bar, _("Save _As…"), GTK_RESPONSE_ACCEPT);
    g_signal_connect_swapped(bar, "response", G_CALLBACK(on_save_failed_response), self);
}

static void save_to_chosen(GtkWidget *window, const char *path)
{
    save_to(QTL_WINDOW(window), path, true);
}

static void choose_output(QtlWindow *self, const char *title, const char *ending, QtlChosen chosen)
{
    qtl_window_commit_typing(self);
    const QtlAnalysis *analysis = qtl_document_analysis(self->document);
    const char *review_path = qtl_document_review_path(self->document);
    g_autofree char *name = qtl_analysis_name(analysis);
    /* NAME.csv may be the recording itself. */
    g_autofree char *proposed =
        g_strconcat(name, g_str_equal(ending, ".csv") ? ".series" : "", NULL);
    qtl_choose_output(GTK_WIDGET(self), title, proposed, ending,
                      review_path != NULL ? review_path : analysis->path, chosen);
}

static void save_review(QtlWindow *self, bool ask_where)
{
    const char *path = qtl_document_review_path(self->document);
    if (path == NULL || ask_where)
        choose_output(self, _("Save Review"), QTL_REVIEW_SUFFIX, save_to_chosen);
    else
        save_to(self, path, false);
}

/* A save that the user starts does not go on to a close that they once cancelled. */
static void save(QtlWindow *self, GVariant *parameter)
{
    g_clear_pointer(&self->after_saving, g_closure_unref);
    save_review(self, false);
}

static void save_as(QtlWindow *self, GVariant *parameter)
{
    g_clear_pointer(&self->after_saving, g_closure_unref);
    save_review(self, true);
}

static void save_path(QtlWindow *self, GVariant *parameter)
{
    g_clear_pointer(&self->after_saving, g_closure_unref);
    save_to(self, g_variant_get_string(parameter, NULL), false);
}

static void export_to(GtkWidget *widget, const char *path)
{
    QtlWindow *self = QTL_WINDOW(widget);
    g_autoptr(GError) error = NULL;
    if (qtl_document_analysis(self->document) == NULL)
        return;
    qtl_window_commit_pending(self);
    if (qtl_document_progress(self->document, NULL) != NULL) {
        qtl_window_tell(self, GTK_MESSAGE_ERROR,
                        _("Nothing was exported, because the analysis is still running. Export "
                          "again when it has finished."));
        return;
    }
    qtl_export(qtl_document_analysis(self->document),
               &(QtlTarget){path, .is_forced = true, .is_own_work = true},
               g_object_get_data(G_OBJECT(self), "export-ending"), &error);
    qtl_window_report_saved(self, path, error);
}

static void export(QtlWindow *self, GVariant *ending)
{
    g_object_set_data_full(G_OBJECT(self), "export-ending", g_variant_dup_string(ending, NULL),
                           g_free);
    choose_output(self, _("Export"), g_variant_get_string(ending, NULL), export_to);
}

static void on_answer(QtlWindow *self, const char *answer)
{
    if (self->is_closed)
        return;
    if (g_str_equal(answer, "save"))
        save_review(self, false);
    else if (g_str_equal(answer, "discard"))
        carry_on(self);
    else
        g_clear_pointer(&self->after_saving, g_closure_unref);
}

static void ask_about_changes(QtlWindow *self)
{
    g_autofree char *name = qtl_analysis_name(qtl_document_analysis(self->document));
    g_autofree char *body =
        g_strdup_printf(_("The review of “%s” has changes that are not saved."), name);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), NULL, NULL));
    /* libadwaita 1.7 measures a real heading at widths that GTK 4.18 warns of. */
    adw_message_dialog_format_body_markup(dialog,
                                          "<span size='x-large' weight='ultrabold'>%s</span>\n\n%s",
                                          _("Save the Review?"), body);
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    adw_message_dialog_set_close_response(dialog, "cancel");
    gtk_window_set_title(GTK_WINDOW(dialog), _("Save the Review?"));
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_answer), self, G_CONNECT_SWAPPED);
    g_set_weak_pointer(&self->question, GTK_WINDOW(dialog));
    gtk_window_present(GTK_WINDOW(dialog));
}

void qtl_window_settle_changes(QtlWindow *self, void (*next)(QtlWindow *self, void *data),
                               void *data, GClosureNotify free_data)
{
    g_clear_pointer(&self->after_saving, g_closure_unref);
    self->after_saving = g_closure_ref(g_cclosure_new(G_CALLBACK(next), data, free_data));
    g_closure_sink(self->after_saving);
    g_closure_set_marshal(self->after_saving, g_cclosure_marshal_VOID__VOID);
    qtl_window_commit_pending(self);
    if (!qtl_document_is_modified(self->document))
        carry_on(self);
    else if (self->question == NULL || !gtk_widget_get_visible(GTK_WIDGET(self->question)))
        ask_about_changes(self);
}

static void close_now(QtlWindow *self, void *data)
{
    qtl_window_clear_messages(self);
    gtk_revealer_set_reveal_child(self->settings, FALSE);
    qtl_document_close(self->document);
}

static void close_recording(QtlWindow *self, GVariant *parameter)
{
    qtl_window_settle_changes(self, close_now, NULL, NULL);
}

const QtlAction qtl_save_actions[] = {
    {"save", save, .needs = QTL_NEEDS_FILE},
    {"save-as", save_as, .needs = QTL_NEEDS_FILE},
    {"save-path", save_path, QTL_NEEDS_FILE, .parameter_type = "s"},
    {"export", export, QTL_NEEDS_FILE, .parameter_type = "s"},
    {"close-recording", close_recording, .needs = QTL_NEEDS_FILE},
    {.name = NULL},
};
