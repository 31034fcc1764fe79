#include "app/cohort/study.h"

/* More levels than this are rarely groups, so such a column is not chosen unasked. */
#define MOST_GUESSED_GROUPS 6

QtlQuestion qtl_study_question(const QtlStudy *self)
{
    return (QtlQuestion){
        .data = qtl_cohort_table(self->cohort),
        .filter = {self->drops_negative, self->uses_only_ok},
        .value = self->marker,
        .by = *self->group != '\0' ? self->group : NULL,
        .outcome = self->group,
        .positive = self->cases,
        .cases_are_lower = self->roc.cases_are_lower,
    };
}

static guint count_levels(const QtlColumn *column)
{
    g_autoptr(GPtrArray) levels = qtl_levels_of(column, NULL);
    return levels->len;
}

static const QtlColumn *guess_group(QtlCohort *cohort)
{
    const QtlDataset *table = qtl_cohort_table(cohort);
    const QtlColumn *guess = NULL;
    for (size_t c = qtl_cohort_first_clinical_column(cohort); c < table->columns->len; c++) {
        const QtlColumn *column = qtl_dataset_column(table, c);
        const guint count = count_levels(column);
        if (count >= 2 && count <= MOST_GUESSED_GROUPS &&
            (guess == NULL || g_ascii_strcasecmp(column->name, "group") == 0))
            guess = column;
    }
    return guess;
}

/* Choices that the table no longer offers give way to defaults. The cases are the last group. */
static void settle_choices(QtlStudy *self)
{
    const QtlDataset *table = qtl_cohort_table(self->cohort);
    const QtlColumn *marker = qtl_dataset_lookup(table, self->marker);
    if (marker == NULL || !marker->is_number)
        self->marker = "tau_e";
    const QtlColumn *group = qtl_dataset_lookup(table, self->group);
    if (group == NULL || count_levels(group) > QTL_MAX_GROUPS) {
        group = guess_group(self->cohort);
        self->group = g_intern_string(group != NULL ? group->name : "");
    }
    g_autoptr(GPtrArray) levels = group != NULL ? qtl_levels_of(group, NULL) : g_ptr_array_new();
    for (char **name = self->cases; self->cases != NULL && *name != NULL; name++)
        if (group == NULL || qtl_level_index(group, levels, *name) == levels->len)
            g_clear_pointer(&self->cases, g_strfreev);
    if (self->cases == NULL && levels->len > 0)
        self->cases = g_strdupv((char *[]){g_ptr_array_index(levels, levels->len - 1), NULL});
}

/* The curve is drawn for the side on which the cases lie. */
void qtl_study_update(QtlStudy *self)
{
    qtl_group_study_clear(&self->groups);
    qtl_roc_study_clear(&self->roc);
    settle_choices(self);
    QtlQuestion question = qtl_study_question(self);
    qtl_group_study(&self->groups, &question, NULL);
    if (self->cases != NULL && qtl_roc_study(&self->roc, &question, NULL) &&
        self->roc.roc.auc < 0.5) {
        qtl_roc_study_clear(&self->roc);
        question.cases_are_lower = true;
        qtl_roc_study(&self->roc, &question, NULL);
    }
}

void qtl_study_clear(QtlStudy *self)
{
    qtl_group_study_clear(&self->groups);
    qtl_roc_study_clear(&self->roc);
    g_clear_object(&self->cohort);
    g_clear_pointer(&self->cases, g_strfreev);
}

const void *qtl_study_for_plot(const QtlStudy *self, const QtlPlotClass *class)
{
    if (class == &qtl_box_plot)
        return self->groups.selection.n_rows > 0 ? &self->groups : NULL;
    return self->cases != NULL ? &self->roc : NULL;
}

char *qtl_study_account(const QtlStudy *self)
{
    QtlSelection selection = self->groups.selection;
    const size_t n_waiting = selection.n_rows - qtl_cohort_n_done(self->cohort);
    if (n_waiting == 0 || !qtl_column_is_marker(self->groups.value->name))
        return qtl_selection_describe(&selection);
    selection.left_out[QTL_OMITTED_MISSING] -=
        MIN(n_waiting, selection.left_out[QTL_OMITTED_MISSING]);
    g_autofree char *text = qtl_selection_describe(&selection);
    return g_strdup_printf("%s %s: %zu.", text, _("Not analysed yet"), n_waiting);
}
