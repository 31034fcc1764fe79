#include "app/actions.h"
#include "app/pages.h"
#include "app/panels.h"
#include "app/preferences.h"
#include "app/widgets.h"
#include "app/window-private.h"

#include <glib/gi18n.h>

#define MOST_MESSAGES 3

G_DEFINE_FINAL_TYPE(QtlWindow, qtl_window, ADW_TYPE_APPLICATION_WINDOW)

QtlWindow *qtl_window_of(GtkWidget *widget)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    while (window != NULL && !QTL_IS_WINDOW(window))
        window = gtk_window_get_transient_for(window);
    return QTL_WINDOW(window);
}

QtlDocument *qtl_window_document(QtlWindow *self)
{
    return self->document;
}

bool qtl_window_is_empty(QtlWindow *self)
{
    return qtl_document_analysis(self->document) == NULL &&
           qtl_document_progress(self->document, NULL) == NULL;
}

/* ---- Messages */

static void close_message(GtkWidget *bar)
{
    GtkWidget *messages = gtk_widget_get_parent(bar);
    if (messages != NULL)
        gtk_box_remove(GTK_BOX(messages), bar);
}

void qtl_window_clear_messages(QtlWindow *self)
{
    GtkWidget *bar = gtk_widget_get_first_child(GTK_WIDGET(self->messages));
    while (bar != NULL) {
        GtkWidget *next = gtk_widget_get_next_sibling(bar);
        if (!gtk_widget_has_css_class(bar, "lasting"))
            close_message(bar);
        bar = next;
    }
}

void qtl_window_clear_errors(QtlWindow *self)
{
    GtkWidget *bar = gtk_widget_get_first_child(GTK_WIDGET(self->messages));
    while (bar != NULL) {
        GtkWidget *next = gtk_widget_get_next_sibling(bar);
        if (gtk_info_bar_get_message_type(GTK_INFO_BAR(bar)) == GTK_MESSAGE_ERROR)
            close_message(bar);
        bar = next;
    }
}

GtkInfoBar *qtl_window_tell(QtlWindow *self, GtkMessageType type, const char *text)
{
    int count = 0;
    for (GtkWidget *bar = gtk_widget_get_last_child(GTK_WIDGET(self->messages)); bar != NULL;) {
        GtkWidget *older = gtk_widget_get_prev_sibling(bar);
        if (++count >= MOST_MESSAGES)
            close_message(bar);
        bar = older;
    }
    GtkInfoBar *bar =
        g_object_new(GTK_TYPE_INFO_BAR, "message-type", type, "show-close-button", TRUE, NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkWidget *label = qtl_wrapped_label_new(valid, NULL);
    gtk_widget_set_hexpand(label, TRUE);
    gtk_info_bar_add_child(bar, label);
    g_object_set_data(G_OBJECT(bar), "text", (void *)gtk_label_get_label(GTK_LABEL(label)));
    g_signal_connect_after(bar, "response", G_CALLBACK(close_message), NULL);
    gtk_box_append(self->messages, GTK_WIDGET(bar));
    return bar;
}

void qtl_window_toast(QtlWindow *self, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(escaped));
    adw_toast_set_timeout(self->toast, 3);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

void qtl_window_report_saved(QtlWindow *self, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    qtl_window_clear_errors(self);
    if (error != NULL)
        qtl_window_tell(self, GTK_MESSAGE_ERROR, error->message);
    else
        qtl_window_toast(self, qtl_text(_("Saved “%s”"), name).text);
}

void qtl_window_offer_preview(QtlWindow *self, const char *text)
{
    /* It may be about the preview before this one. */
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    gtk_label_set_label(self->preview_label, text);
    gtk_widget_set_visible(self->preview_box, TRUE);
    g_object_set_data_full(G_OBJECT(self->preview_box), "label",
                           g_strdup(qtl_document_preview_label(self->document)), g_free);
    qtl_actions_update(self);
}

void qtl_window_commit_pending(QtlWindow *self)
{
    if (gtk_widget_get_visible(self->preview_box))
        qtl_document_commit(self->document, NULL);
    qtl_window_commit_typing(self);
}

/* An entry hands its text over when it loses the focus. */
void qtl_window_commit_typing(QtlWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (focus != NULL && GTK_IS_TEXT(focus)) {
        gtk_window_set_focus(GTK_WINDOW(self), NULL);
        gtk_text_grab_focus_without_selecting(GTK_TEXT(focus));
    }
}

static void withdraw_ended_preview(QtlWindow *self)
{
    const char *offered = g_object_get_data(G_OBJECT(self->preview_box), "label");
    const QtlHistory *history = qtl_document_history(self->document);
    const char *shown = qtl_document_preview_label(self->document);
    if (!gtk_widget_get_visible(self->preview_box) || g_strcmp0(shown, offered) == 0)
        return;
    gtk_widget_set_visible(self->preview_box, FALSE);
    if (history->steps != NULL &&
        (shown != NULL ||
         g_strcmp0(qtl_history_step(history, history->position)->label, offered) != 0))
        qtl_window_toast(self, _("The preview was not applied."));
}

/* A suggestion goes once it has been followed, by whatever way. */
static void withdraw_followed_suggestion(QtlWindow *self)
{
    const QtlResult *result = qtl_document_result(self->document);
    GtkWidget *bar = gtk_widget_get_first_child(GTK_WIDGET(self->messages));
    while (bar != NULL && !gtk_widget_has_css_class(bar, "suggests-sport"))
        bar = gtk_widget_get_next_sibling(bar);
    if (bar != NULL && result != NULL && result->sport != NULL)
        close_message(bar);
}

static void on_failed(QtlWindow *self, const GError *error)
{
    qtl_window_tell(self, GTK_MESSAGE_ERROR, error->message);
}

static void on_draft_failed(const GError *error, void *self)
{
    g_autofree char *text = g_strdup_printf(
        "%s %s", _("No draft can be kept, so save your review soon."), error->message);
    qtl_window_tell(self, GTK_MESSAGE_WARNING, text);
}

/* ---- Following the document */

/* Pages are made when first shown, which keeps start-up short. */
static void show_content(QtlWindow *self)
{
    const QtlPage *page = qtl_page_find(adw_view_stack_get_visible_child_name(self->pages));
    if (page == NULL || self->is_closed)
        return;
    AdwBin *holder = ADW_BIN(adw_view_stack_get_visible_child(self->pages));
    const bool can_show = !page->needs_recording || qtl_document_analysis(self->document) != NULL;
    const bool is_loading = qtl_document_progress(self->document, NULL) != NULL;
    if ((can_show || is_loading) && adw_bin_get_child(holder) == NULL)
        adw_bin_set_child(holder, page->create(self));
    gtk_stack_set_visible_child_name(self->content, can_show     ? "pages"
                                                    : is_loading ? "loading"
                                                                 : "start");
    qtl_actions_update(self);
}

GtkWidget *qtl_window_show_page(QtlWindow *self, const char *name)
{
    if (qtl_page_find(name) == NULL)
        return NULL;
    adw_view_stack_set_visible_child_name(self->pages, name);
    return adw_bin_get_child(ADW_BIN(adw_view_stack_get_visible_child(self->pages)));
}

static void show_title(QtlWindow *self)
{
    const QtlAnalysis *analysis = qtl_document_analysis(self->document);
    g_autofree char *name = analysis != NULL ? qtl_analysis_name(analysis) : g_strdup("qtlag");
    g_autofree char *title =
        g_strconcat(qtl_document_is_modified(self->document) ? "• " : "", name, NULL);
    g_autofree char *whole =
        analysis != NULL ? g_strconcat(title, " – qtlag", NULL) : g_strdup(title);
    adw_window_title_set_title(self->title, title);
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(self)), whole) != 0)
        gtk_window_set_title(GTK_WINDOW(self), whole);
}

static void show_progress(QtlWindow *self)
{
    double fraction = 0;
    const char *step = qtl_document_progress(self->document, &fraction);
    gtk_widget_set_visible(self->progress_box, step != NULL);

    /* An edit of a recording that is about to be replaced would be lost. */
    gtk_widget_set_sensitive(gtk_widget_get_parent(GTK_WIDGET(self->content)),
                             !qtl_document_is_opening(self->document));
    if (step != NULL) {
        gtk_label_set_label(self->progress_label, step);
        gtk_progress_bar_set_fraction(self->progress_bar, fraction);
    }
}

static void on_changed(QtlWindow *self, QtlChange change)
{
    if (change & QTL_CHANGE_HISTORY) {
        show_title(self);
        withdraw_ended_preview(self);
        withdraw_followed_suggestion(self);
    }
    if (change & (QTL_CHANGE_RESULT | QTL_CHANGE_REFINED))
        qtl_script_actions_publish(self);
    if (change & QTL_CHANGE_PROGRESS) {
        show_progress(self);
        show_content(self);
    } else if (change & (QTL_CHANGE_HISTORY | QTL_CHANGE_CURSOR | QTL_CHANGE_SELECTION |
                         QTL_CHANGE_DISPLAY)) {
        qtl_actions_update(self);
    }
}

static void on_settings_revealed(QtlWindow *self)
{
    if (gtk_revealer_get_reveal_child(self->settings) &&
        gtk_revealer_get_child(self->settings) == NULL)
        gtk_revealer_set_child(self->settings, qtl_settings_panel_new(self->document));
}

/* ---- Life cycle */

static gboolean on_drop(QtlWindow *self, const GValue *value)
{
    qtl_window_open_file(self, g_value_get_object(value));
    return TRUE;
}

static void close_now(QtlWindow *self, void *data)
{
    qtl_document_close(self->document);
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean close_request(GtkWindow *window)
{
    qtl_window_settle_changes(QTL_WINDOW(window), close_now, NULL, NULL);
    return TRUE;
}

/* Work in hand may keep the object alive after the window has gone, so this is not in dispose. */
static void unrealize(GtkWidget *widget)
{
    QtlWindow *self = QTL_WINDOW(widget);
    self->is_closed = true;
    qtl_preferences_store(self);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_clear_pointer(&self->drafts, qtl_drafts_free);
    if (self->question != NULL) {
        /* libadwaita 1.2 keeps a bare pointer to a message dialog's parent. */
        gtk_window_set_transient_for(self->question, NULL);
        gtk_window_destroy(self->question);
        g_clear_weak_pointer(&self->question);
    }
    GTK_WIDGET_CLASS(qtl_window_parent_class)->unrealize(widget);
    qtl_document_close(self->document);
}

static void dispose(GObject *object)
{
    QtlWindow *self = QTL_WINDOW(object);
    g_clear_weak_pointer(&self->toast);
    g_clear_weak_pointer(&self->transforms);
    g_clear_pointer(&self->after_saving, g_closure_unref);
    qtl_window_forget_opening(self);
    G_OBJECT_CLASS(qtl_window_parent_class)->dispose(object);
    g_clear_object(&self->document);
}

static void qtl_window_class_init(QtlWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    GTK_WINDOW_CLASS(klass)->close_request = close_request;
    widget_class->unrealize = unrealize;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/qtlag/QTLag/window.ui");
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, title);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, messages);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, settings);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, content);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, progress_box);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, progress_label);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, preview_box);
    gtk_widget_class_bind_template_child(widget_class, QtlWindow, preview_label);
}

static void qtl_window_init(QtlWindow *self)
{
    self->document = qtl_document_new();
    qtl_document_refine_by_itself(self->document);
    self->drafts = qtl_drafts_new(self->document, on_draft_failed, self);
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_stack_add_named(self->content, qtl_start_page_new(), "start");
    for (const QtlPage *page = qtl_pages; page->name != NULL; page++)
        adw_view_stack_add_titled_with_icon(self->pages, adw_bin_new(), page->name, _(page->title),
                                            page->icon);
    qtl_actions_add(self);

    g_signal_connect_swapped(self->document, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(self->document, "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_swapped(self->pages, "notify::visible-child", G_CALLBACK(show_content), self);
    g_signal_connect_swapped(self->settings, "notify::reveal-child",
                             G_CALLBACK(on_settings_revealed), self);
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
    on_changed(self, QTL_CHANGE_ALL);
}

QtlWindow *qtl_window_new(GtkApplication *application)
{
    QtlWindow *self = g_object_new(QTL_TYPE_WINDOW, "application", application, NULL);
    qtl_preferences_restore(self);
    return self;
}
