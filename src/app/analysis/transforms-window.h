/* Every transformed lead with its weights, on the ECG's time axis, over the comparison of all the
 * transforms. */
#pragma once

#include "model/document.h"

#include <gtk/gtk.h>

/* It shares the parent's actions, and closes when another file is opened. */
GtkWindow *qtl_transforms_window_new(GtkWindow *parent, QtlDocument *document);
