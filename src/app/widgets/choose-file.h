/* File dialogs. `chosen` is called only when a file was chosen, and while the widget that asked is
 * still in an open window. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    void *widget;
    GCallback chosen; /* (data, const char *path) */
    void *data;
} QtlAsker;

/* `suffixes` (without dots, ending with NULL; may be NULL) is offered before "All files". */
void qtl_choose_input(QtlAsker asker, const char *title, const char *const *suffixes);
void qtl_choose_folder(QtlAsker asker, const char *title);

/* Offers `name` and `ending` in the folder of `beside` (may be NULL). A name typed with no ending
 * gets this one, except in a sandbox. The user has agreed to replace the file that is chosen. */
void qtl_choose_output(QtlAsker asker, const char *title, const char *name, const char *ending,
                       const char *beside);

#define QTL_ASKER(widget, chosen, data) ((QtlAsker){widget, G_CALLBACK(chosen), data})
