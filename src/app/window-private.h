#pragma once

#include "app/window.h"
#include "model/drafts.h"

struct _QtlWindow {
    AdwApplicationWindow parent;
    QtlDocument *document;
    QtlDrafts *drafts;
    bool is_closed;

    /* What to do once the review has been saved, or its changes given up. */
    GClosure *after_saving;
    struct QtlOpening *opening; /* the file that a dialog is asking about, or NULL */
    GtkWindow *question;        /* weak */
    GtkWindow *transforms;      /* weak */

    AdwWindowTitle *title;
    GtkBox *messages;
    AdwToastOverlay *toasts;
    GtkRevealer *settings;
    GtkStack *content; /* the start page, or the pages */
    AdwViewStack *pages;
    AdwToast *toast; /* weak */
    GtkWidget *progress_box;
    GtkLabel *progress_label;
    GtkProgressBar *progress_bar;
    GtkWidget *preview_box;
    GtkLabel *preview_label;
};

void qtl_window_clear_messages(QtlWindow *self);

/* For a new attempt, whose outcome replaces that of the last. */
void qtl_window_clear_errors(QtlWindow *self);

/* Makes what is on show part of the review: text still being typed, a preview on offer. */
void qtl_window_commit_pending(QtlWindow *self);
void qtl_window_commit_typing(QtlWindow *self);

/* Keeps the preview that is shown, with buttons to apply or cancel it. */
void qtl_window_offer_preview(QtlWindow *self, const char *text);

/* save.c: calls `next` at once when nothing is unsaved, and else after asking. */
void qtl_window_settle_changes(QtlWindow *self, void (*next)(QtlWindow *self, void *data),
                               void *data, GClosureNotify free_data);
void qtl_window_remember_file(const char *path);

/* open.c */
void qtl_window_forget_opening(QtlWindow *self);
