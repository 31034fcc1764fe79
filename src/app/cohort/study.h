/* What the Cohort page shows: the cohort, the user's choices, and the statistics that follow. */
#pragma once

#include "plot/cohort/cohort-plots.h"
#include "study/batch/cohort.h"

typedef struct {
    QtlCohort *cohort;
    const char *marker, *group; /* interned names of columns; the group is "" for none */
    GStrv cases;
    bool drops_negative, uses_only_ok, lists_only_needy;

    /* Of the table as it stands. */
    QtlGroupStudy groups;
    QtlRocStudy roc;
} QtlStudy;

/* After a change of the table or of a choice. It may change the choices. */
void qtl_study_update(QtlStudy *self);
void qtl_study_clear(QtlStudy *self);

/* What the plots show, as a question. */
QtlQuestion qtl_study_question(const QtlStudy *self);

/* What a box plot or a ROC plot is to draw; NULL for nothing. */
const void *qtl_study_for_plot(const QtlStudy *self, const QtlPlotClass *class);

/* How many rows the plots use, and why not the others. The caller frees it. */
char *qtl_study_account(const QtlStudy *self);
