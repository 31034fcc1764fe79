/* Asks what a file does not say about itself: rate, unit and ECG columns; and which part to read.
 */
#pragma once

#include "io/read/read-options.h"

#include <gtk/gtk.h>

typedef void (*QtlReadingChosen)(GtkWidget *parent, const QtlReadOptions *options);

/* `parent` is a window. `chosen` is not called when the user cancels. */
void qtl_reading_dialog_show(GtkWidget *parent, const char *path, const QtlReadOptions *options,
                             QtlReadingChosen chosen);
