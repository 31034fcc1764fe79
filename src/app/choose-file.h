/* File dialogs. `chosen` is called with the widget that asked, and only when a file was chosen. */
#pragma once

#include <gtk/gtk.h>

typedef void (*QtlChosen)(GtkWidget *widget, const char *path);

/* `suffixes` (without dots, ending with NULL; may be NULL) is offered before "All files". */
void qtl_choose_input(GtkWidget *widget, const char *title, const char *const *suffixes,
                      QtlChosen chosen);
void qtl_choose_folder(GtkWidget *widget, const char *title, QtlChosen chosen);

/* Offers `name` and `ending` in the folder of `beside` (may be NULL). A name typed with no ending
 * gets this one, except in a sandbox. The user has agreed to replace the file that is chosen. */
void qtl_choose_output(GtkWidget *widget, const char *title, const char *name, const char *ending,
                       const char *beside, QtlChosen chosen);
