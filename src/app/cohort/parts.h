/* The parts of the Cohort page. Each shows the page's study, which outlives it, and asks the page
 * for things by the actions `row.open` and `row.mark`. */
#pragma once

#include "app/cohort/study.h"
#include "app/widgets/panel.h"

/* ---- The list of recordings */

G_DECLARE_FINAL_TYPE(QtlWorklist, qtl_worklist, QTL, WORKLIST, QtlPanel)

void qtl_worklist_show(QtlWorklist *self, const QtlStudy *study);

/* By "name", "verdict" or a lag's column, or by "marker" or "group"; a leading "-" reverses it. */
void qtl_worklist_sort(QtlWorklist *self, const char *key);

/* Adds the names of the recordings as they are listed. */
void qtl_worklist_describe(QtlWorklist *self, JsonArray *names);

/* ---- The plots and statistics */

G_DECLARE_FINAL_TYPE(QtlStudyPanel, qtl_study_panel, QTL, STUDY_PANEL, QtlPanel)

void qtl_study_panel_show(QtlStudyPanel *self, const QtlStudy *study);

/* The row plus 1; 0 for none. */
void qtl_study_panel_mark(QtlStudyPanel *self, size_t marked_row);

/* Adds the points of each plot. */
void qtl_study_panel_describe(QtlStudyPanel *self, JsonObject *root);

/* Each fills an empty box: with the groups, pairs and ROC figures; with what a join left over. */
void qtl_fill_statistics(GtkBox *view, const QtlStudy *study);
void qtl_fill_join(GtkBox *view, const QtlJoin *join);

/* ---- Export */

/* The kinds are "table", "compare", "roc", "box-plot" and "roc-plot". */
void qtl_study_export(const QtlStudy *study, const char *kind, const char *path, bool is_forced,
                      GError **error);
