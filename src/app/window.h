/* A window shows one document. Commands are its actions; see actions.h. */
#pragma once

#include "model/document.h"

#include <adwaita.h>

#define QTL_TYPE_WINDOW (qtl_window_get_type())
G_DECLARE_FINAL_TYPE(QtlWindow, qtl_window, QTL, WINDOW, AdwApplicationWindow)

QtlWindow *qtl_window_new(GtkApplication *application);

/* The window that a widget is in, or that its dialog belongs to. */
QtlWindow *qtl_window_of(GtkWidget *widget);

QtlDocument *qtl_window_document(QtlWindow *self);
bool qtl_window_is_empty(QtlWindow *self);

/* Shows a page, and returns its widget; NULL when there is no such page. */
GtkWidget *qtl_window_show_page(QtlWindow *self, const char *name);

/* A recording, a beat table or a review. Asks first when there is unsaved work. */
void qtl_window_open_file(QtlWindow *self, GFile *file);

/* The same with a review made by the caller, which is cleared. Save writes to `review_path`, which
 * may be NULL. `page` (may be NULL) is shown once it is open. */
void qtl_window_open_review(QtlWindow *self, QtlReviewFile *file, const char *review_path,
                            const char *page);

void qtl_window_offer_drafts(QtlWindow *self);

/* A message that stays until it is closed or another file is opened. Buttons may be added to the
 * bar that is returned; any response closes it. Text is never read as markup. */
GtkInfoBar *qtl_window_tell(QtlWindow *self, GtkMessageType type, const char *text);

/* A message that goes by itself. */
void qtl_window_toast(QtlWindow *self, const char *text);

/* Says that the file was written; or, given an error, why not. */
void qtl_window_report_saved(QtlWindow *self, const char *path, const GError *error);
