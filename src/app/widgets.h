/* Small things that the panels and pages are built from. */
#pragma once

#include "model/document.h"
#include "report/summary.h"

#include <adwaita.h>

/* Calls `refresh` after each change in `mask`. While the widget is out of sight, the call waits
 * until it is shown. It is not called while the document is empty. */
typedef void (*QtlRefresh)(GtkWidget *widget, QtlDocument *document);
void qtl_observe(GtkWidget *widget, QtlDocument *document, QtlChange mask, QtlRefresh refresh);

void qtl_want_while_shown(GtkWidget *page, QtlDocument *document, QtlWant stage);

/* A zeroed struct that lives as long as the widget; and the same struct again. */
void *qtl_state_new(void *widget, size_t size);
void *qtl_state(void *widget);

/* Left-aligned plain text. `classes` holds CSS classes, apart by spaces; it may be NULL. */
GtkWidget *qtl_label_new(const char *text, const char *classes);
GtkWidget *qtl_wrapped_label_new(const char *text, const char *classes);

/* Names a control that shows no text, for screen readers and as its tooltip. */
void qtl_name_control(GtkWidget *widget, const char *name);

/* A column or a row of widgets, ending with NULL. */
G_GNUC_NULL_TERMINATED GtkWidget *qtl_box_new(GtkOrientation orientation, int spacing, ...);

/* Two widgets with a divider that can be dragged, at first `share` of the way along. The share is
 * kept when the window is resized. */
GtkWidget *qtl_split_new(GtkOrientation orientation, double share, GtkWidget *first,
                         GtkWidget *second);

GtkWidget *qtl_scroller_new(GtkWidget *child);
void qtl_scroll_into_view(GtkWidget *widget); /* may be NULL */

/* Pages under a row of tabs; add to the stack with gtk_stack_add_titled(). */
GtkWidget *qtl_tabs_new(GtkStack **stack);

/* A row of plain text, never markup. The subtitle may be NULL. */
GtkWidget *qtl_row_new(const char *title, const char *subtitle);
GtkWidget *qtl_list_new(const char *when_empty); /* may be NULL */
void qtl_list_clear(GtkListBox *list);

/* Fills a grid with the table, reusing its labels. */
void qtl_grid_show_table(GtkGrid *grid, const QtlSummaryTable *table);

/* A window that stays beside the main one, and closes with it or with Escape. */
GtkWindow *qtl_side_window_new(GtkWindow *parent, const char *title, GtkWidget *body);
