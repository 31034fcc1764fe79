/* The parts of the pages. Each follows the document by itself. */
#pragma once

#include "model/document.h"

#include <gtk/gtk.h>

/* The lags as a table: every method, or the automatic beside the reviewed. */
GtkWidget *qtl_results_table_new(QtlDocument *document);
GtkWidget *qtl_review_table_new(QtlDocument *document);

/* The verdict and its gravest finding, as a button that shows the "findings" page of `tabs`. */
GtkWidget *qtl_verdict_button_new(QtlDocument *document, GtkStack *tabs);

GtkWidget *qtl_findings_panel_new(QtlDocument *document);
GtkWidget *qtl_details_panel_new(QtlDocument *document);
GtkWidget *qtl_settings_panel_new(QtlDocument *document);
GtkWidget *qtl_setting_row_new(QtlDocument *document, const QtlSetting *setting);
GtkWidget *qtl_times_panel_new(QtlDocument *document);
GtkWidget *qtl_comparison_panel_new(QtlDocument *document);
GtkWidget *qtl_episodes_panel_new(QtlDocument *document);
GtkWidget *qtl_queue_panel_new(QtlDocument *document);
GtkWidget *qtl_history_panel_new(QtlDocument *document);
GtkWidget *qtl_notes_panel_new(QtlDocument *document);

/* The leads over the measured lead, with their controls; hidden for a beat table. */
GtkWidget *qtl_ecg_view_new(QtlDocument *document);

GtkWindow *qtl_transforms_window_new(GtkWindow *parent, QtlDocument *document);
