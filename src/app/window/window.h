/* A window shows one document. Commands are its actions; see commands.h. */
#pragma once

#include "model/document.h"

#include <adwaita.h>

G_DECLARE_FINAL_TYPE(QtlWindow, qtl_window, QTL, WINDOW, AdwApplicationWindow)

/* Presents it. The application's first window offers the drafts that were left behind. */
QtlWindow *qtl_window_new(GtkApplication *application);

QtlDocument *qtl_window_document(QtlWindow *self);

/* A recording, a beat table or a review. Asks first when there is unsaved work. */
void qtl_window_open_file(QtlWindow *self, GFile *file);
