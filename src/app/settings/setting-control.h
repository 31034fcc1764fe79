/* The control of one row of the settings table. It edits the document of the panel that holds it.
 */
#pragma once

#include "app/widgets/panel.h"

typedef struct {
    QtlPanel *panel;
    const QtlParameter *setting;
    GtkWidget *widget; /* a spin button; for a choice, a drop-down or a combo row */
    bool is_showing;   /* the review's value, so the change is not the user's */
} QtlSettingControl;

/* Each fills in `self`, and returns a labelled widget: for a preferences group, or a plain line. */
GtkWidget *qtl_setting_row_new(QtlSettingControl *self, void *panel, const char *name);
GtkWidget *qtl_setting_line_new(QtlSettingControl *self, void *panel, const char *name);

/* For the panel's refresh. */
void qtl_setting_control_show(QtlSettingControl *self);
