#include "app/pages.h"

#include <glib/gi18n.h>

const QtlPage qtl_pages[] = {
    {"analysis", N_("Analysis"), "qtl-analysis-symbolic", true, true, qtl_analysis_page_new},
    {"review", N_("Review"), "document-edit-symbolic", true, true, qtl_review_page_new},
    {"variability", N_("Variability"), "qtl-variability-symbolic", true, false,
     qtl_variability_page_new},
    {"learn", N_("Learn"), "qtl-learn-symbolic", false, false, qtl_learn_page_new},
    {"cohort", N_("Cohort"), "view-list-symbolic", false, false, qtl_cohort_page_new},
    {.name = NULL},
};

const QtlPage *qtl_page_find(const char *name)
{
    for (const QtlPage *page = qtl_pages; page->name != NULL; page++)
        if (g_strcmp0(page->name, name) == 0)
            return page;
    return NULL;
}
