/* What the parts of the Cohort page share. The user's choices are the states of the window's
 * `cohort-` actions, so menus, keys and scripts all change them one way. */
#pragma once

#include "app/plot-widget.h"
#include "app/window.h"
#include "plot/cohort/cohort-plots.h"
#include "study/batch/cohort.h"

typedef struct QtlWorklist QtlWorklist;
typedef struct QtlStudyPanel QtlStudyPanel;

/* Lives as long as the window; the cohort goes when that closes. */
typedef struct {
    QtlWindow *window;
    QtlCohort *cohort;
    char *review_stamp;      /* of the open document's review file, as last seen */
    const char *export_kind; /* interned; while its dialog is open */

    GtkStack *stack;
    GtkLabel *folder, *status;
    GtkWidget *progress, *stop, *resume;
    QtlWorklist *worklist;
    QtlStudyPanel *panel;

    /* Of the table as it stands. */
    GStrv cases;
    QtlGroupStudy groups;
    QtlRocStudy roc;
} QtlCohortPage;

/* Brings the studies and every widget up to date with the table and the choices. */
void qtl_cohort_page_update(QtlCohortPage *page);

/* `data` is the page. */
void qtl_cohort_page_open_row(size_t row, void *data);

/* ---- Actions. Names are given without their "cohort-". */

void qtl_cohort_actions_add(QtlCohortPage *page);
void qtl_cohort_actions_remove(QtlCohortPage *page);
void qtl_cohort_actions_update(QtlCohortPage *page);

/* Interned. */
const char *qtl_cohort_choice(const QtlCohortPage *page, const char *name);
bool qtl_cohort_switch(const QtlCohortPage *page, const char *name);
void qtl_cohort_set_choice(const QtlCohortPage *page, const char *name, const char *value);

/* What the plots show, as a question. */
QtlQuestion qtl_cohort_question(const QtlCohortPage *page);

/* Appends an item that activates the action with a string. The label is plain text. */
void qtl_cohort_menu_add(GMenu *menu, const char *label, const char *name, const char *target);

/* ---- The list of recordings */

GtkWidget *qtl_worklist_new(QtlCohortPage *page);
void qtl_worklist_update(QtlWorklist *self);
void qtl_worklist_free(QtlWorklist *self);

/* By "name", "verdict" or a lag's column, or by "marker" or "group"; a leading "-" reverses it. */
void qtl_worklist_sort(QtlWorklist *self, const char *key);

/* The table's rows as they are listed, as size_t. */
GArray *qtl_worklist_rows(QtlWorklist *self);

/* ---- The plots and statistics */

GtkWidget *qtl_study_panel_new(QtlCohortPage *page);
void qtl_study_panel_update(QtlStudyPanel *self);
void qtl_study_panel_free(QtlStudyPanel *self);

/* The row plus 1; 0 for none. */
void qtl_study_panel_mark(QtlStudyPanel *self, size_t marked_row);
QtlStudyPlot *qtl_study_panel_plot(QtlStudyPanel *self, const QtlPlotClass *class);

/* The groups, pairs and ROC figures in words and tables; and what a join left over. */
GtkWidget *qtl_statistics_view_new(const QtlCohortPage *page);
GtkWidget *qtl_join_view_new(const QtlJoin *join);

/* How many rows the plots use, and why not the others. The caller frees it. */
char *qtl_cohort_page_account(const QtlCohortPage *page);
