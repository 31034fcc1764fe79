/* The base of every page and panel: a box, vertical unless its template says otherwise, that
 * follows the document in its `document` property. A template hands that down by bindings. */
#pragma once

#include "app/widgets/actions.h"
#include "app/widgets/template.h"
#include "model/view.h"

typedef struct {
    GtkBox parent;
    QtlDocument *document;
    GActionMap *actions; /* the window's, while the panel is in one */
    QtlChange pending;
} QtlPanel;

typedef void (*QtlRefresh)(void *panel, QtlDocument *document, QtlChange change);

/* A class sets what it needs of these. */
typedef struct {
    GtkBoxClass parent;
    QtlRefresh refresh; /* see qtl_panel_class_follow() */
    QtlChange follows;
    QtlRefresh changed;       /* called at once on every change, in sight or not */
    QtlWant wants;            /* of the document, while the panel is in sight */
    const QtlAction *actions; /* added to the window's while the panel is in it */
} QtlPanelClass;

#define QTL_TYPE_PANEL (qtl_panel_get_type())
#define QTL_PANEL_CLASS(klass) G_TYPE_CHECK_CLASS_CAST(klass, QTL_TYPE_PANEL, QtlPanelClass)
GType qtl_panel_get_type(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlPanel, g_object_unref)

/* Has `refresh` called with what has changed of `follows`. While the panel is out of sight, the
 * call waits until it is shown. It is not called while the document is empty. */
void qtl_panel_class_follow(void *klass, QtlChange follows, QtlRefresh refresh);

/* Notes a change that is not the document's. */
void qtl_panel_refresh(QtlPanel *self, QtlChange change);

/* Enables those of the class's actions whose needs are met. */
void qtl_panel_enable_actions(QtlPanel *self, guint met);
