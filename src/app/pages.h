/* The window's pages. */
#pragma once

#include "app/window.h"

/* Marks the recent files that did open; the file dialog records every file that is chosen. */
#define QTL_RECENT_GROUP "qtlag-opened"

typedef struct {
    const char *name;  /* for the `page` action */
    const char *title; /* untranslated */
    const char *icon;
    bool needs_recording; /* the start page stands in for it while nothing is open */
    bool shows_beats;     /* so keys may edit them */
    GtkWidget *(*create)(QtlWindow *window);
} QtlPage;

/* Ends with a NULL name. */
extern const QtlPage qtl_pages[];

const QtlPage *qtl_page_find(const char *name);

GtkWidget *qtl_start_page_new(void);
GtkWidget *qtl_analysis_page_new(QtlWindow *window);
GtkWidget *qtl_review_page_new(QtlWindow *window);
GtkWidget *qtl_variability_page_new(QtlWindow *window);
GtkWidget *qtl_learn_page_new(QtlWindow *window);
GtkWidget *qtl_cohort_page_new(QtlWindow *window);
