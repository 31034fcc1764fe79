/* The base of every page and panel: a box, vertical unless its template says otherwise, that
 * follows the document in its `document` property. A template hands that down by bindings. */
#pragma once

#include "app/widgets/actions.h"
#include "app/widgets/template.h"
#include "model/view.h"

#define QTL_TYPE_PANEL (qtl_panel_get_type())
G_DECLARE_DERIVABLE_TYPE(QtlPanel, qtl_panel, QTL, PANEL, GtkBox)

/* A class sets what it needs of these. */
struct _QtlPanelClass {
    GtkBoxClass parent;

    /* Called with what has changed of `follows`. While the panel is out of sight, the call waits
     * until it is shown. It is not called while the document is empty. */
    void (*refresh)(QtlPanel *self, QtlDocument *document, QtlChange change);
    QtlChange follows;

    /* Called at once on every change, in sight or not. */
    void (*changed)(QtlPanel *self, QtlDocument *document, QtlChange change);

    QtlWant wants;            /* of the document, while the panel is in sight */
    const QtlAction *actions; /* in the window's map while the panel is in the window */
};

/* Each takes any kind of panel. */
QtlDocument *qtl_panel_document(void *panel);
GActionMap *qtl_panel_actions(void *panel);

/* Has the panel refreshed as if everything had changed. */
void qtl_panel_invalidate(void *panel);
