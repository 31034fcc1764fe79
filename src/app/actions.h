/* The window's commands. Each is declared once, and its keys, its line in the shortcuts window and
 * when it is enabled all follow from that. They are in the window's action map, so D-Bus reaches
 * them too. */
#pragma once

#include "app/window.h"

typedef enum {
    QTL_NEEDS_NOTHING,
    QTL_NEEDS_DOCUMENT, /* on a page that shows it */
    QTL_NEEDS_FILE,     /* any page */
    QTL_NEEDS_LEADS,
    QTL_NEEDS_BEATS_IN_SIGHT,
    QTL_NEEDS_BEAT,    /* at the cursor */
    QTL_NEEDS_BEATS,   /* selected, or else at the cursor */
    QTL_NEEDS_STRETCH, /* chosen */
    QTL_NEEDS_SPORT,
    QTL_NEEDS_EPISODE,
    QTL_NEEDS_UNDO,
    QTL_NEEDS_REDO,
    QTL_NEEDS_UNDO_IN_SIGHT,
    QTL_NEEDS_REDO_IN_SIGHT,
    QTL_NEEDS_PLACEMENT, /* something placed by hand */
    QTL_NEEDS_IMPORTED,
    QTL_NEEDS_CROP,
    QTL_NEEDS_OFFERED_PREVIEW,
} QtlNeeds;

typedef struct {
    const char *name; /* NULL ends a table */
    void (*run)(QtlWindow *window, GVariant *parameter);
    QtlNeeds needs;
    const char *parameter_type;
    GVariant *(*state)(QtlWindow *window); /* floating; for a toggle or a choice */
} QtlAction;

extern const QtlAction qtl_open_actions[];
extern const QtlAction qtl_save_actions[];
extern const QtlAction qtl_review_actions[];
extern const QtlAction qtl_view_actions[];
extern const QtlAction qtl_script_actions[];

void qtl_actions_add(QtlWindow *window);

/* The one place that enables actions and sets their states. */
void qtl_actions_update(QtlWindow *window);

/* The `result` and `view` actions, whose states scripts read. */
void qtl_script_actions_add(QtlWindow *window);
void qtl_script_actions_publish(QtlWindow *window);

void qtl_shortcuts_add(QtlWindow *window);
void qtl_shortcuts_show(QtlWindow *window, GVariant *parameter);
