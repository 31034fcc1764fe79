/* What a window remembers from one run to the next: its size and how the ECG is shown. Analysis
 * settings are never remembered, so that a file gives the same result as on the command line. */
#pragma once

#include "model/view.h"

#include <gtk/gtk.h>

void qtl_preferences_restore(GtkWindow *window, QtlDocument *document);
void qtl_preferences_store(GtkWindow *window, QtlDocument *document);
