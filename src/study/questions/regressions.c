/* Logistic, random-intercept and Cox models of a table's columns. */
#include "study/questions/covariates.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cblas.h>

/* With fewer groups, their variance rests on very little. */
#define GOOD_N_GROUPS 5

bool qtl_ask_logistic(const QtlQuestion *question, JsonObject *answer, GError **error)
{
    const QtlColumn *column = qtl_dataset_find(question->data, question->outcome, error);
    if (column == NULL)
        return false;
    json_object_set_string_member(answer, "outcome", column->name);
    g_auto(QtlCovariates) covariates = {0};
    if (!qtl_covariates_init(&covariates, question, (const QtlColumn *[]){column, NULL}, answer,
                             error))
        return false;
    g_autofree double *outcomes =
        qtl_selection_outcomes(&covariates.selection, column, question->positive, error);
    if (outcomes == NULL)
        return false;
    const QtlDesign *design = &covariates.design;
    const double n_cases = cblas_dasum((int)design->n_rows, outcomes, 1);
    qtl_json_set_number(answer, "cases", n_cases);
    QtlRegression fit;
    if (!qtl_logistic(design, outcomes, &fit, error))
        return false;
    JsonArray *terms = json_object_get_array_member(answer, "terms");
    qtl_terms_append(terms, "intercept", fit.intercept, "odds_ratio");
    qtl_terms_append_all(terms, design, &fit, "odds_ratio");
    qtl_answer_set_fit(answer, design, &fit, fmin(n_cases, (double)design->n_rows - n_cases));
    return true;
}

bool qtl_ask_mixed(const QtlQuestion *question, JsonObject *answer, GError **error)
{
    const QtlColumn *value = qtl_dataset_find_numbers(question->data, question->value, error);
    const QtlColumn *by =
        value != NULL ? qtl_dataset_find(question->data, question->by, error) : NULL;
    if (by == NULL)
        return false;
    json_object_set_string_member(answer, "value", value->name);
    json_object_set_string_member(answer, "by", by->name);
    g_auto(QtlCovariates) covariates = {0};
    if (!qtl_covariates_init(&covariates, question, (const QtlColumn *[]){value, by}, answer,
                             error))
        return false;
    const QtlSelection *selection = &covariates.selection;
    g_autoptr(GPtrArray) levels = qtl_levels_of(by, selection);
    g_autofree double *response = qtl_selection_numbers(selection, value);
    g_autofree size_t *groups = g_new(size_t, selection->n);
    for (size_t i = 0; i < selection->n; i++)
        groups[i] = qtl_level_index(by, levels, qtl_column_text(by, selection->rows[i]));
    json_object_set_int_member(answer, "n_groups", levels->len);
    QtlMixedFit fit;
    if (!qtl_random_intercept(&covariates.design, response, groups, levels->len, &fit, error))
        return false;
    JsonArray *terms = json_object_get_array_member(answer, "terms");
    qtl_terms_append(terms, "intercept", fit.fixed.intercept, NULL);
    qtl_terms_append_all(terms, &covariates.design, &fit.fixed, NULL);
    qtl_json_set_number(answer, "group_variance", fit.group_variance);
    qtl_json_set_number(answer, "residual_variance", fit.residual_variance);
    qtl_json_set_number(answer, "group_share",
                        fit.group_variance / (fit.group_variance + fit.residual_variance));
    qtl_json_set_number(answer, "log_likelihood", fit.fixed.log_likelihood);
    if (fit.group_variance == 0)
        qtl_answer_warn(answer, "%s",
                        _("The groups differ no more than chance would make them, so their "
                          "variance is estimated as 0."));
    if (levels->len < GOOD_N_GROUPS)
        qtl_answer_warn(answer, _("With fewer than %d groups, their variance is very uncertain."),
                        GOOD_N_GROUPS);
    return true;
}

/* ---- Cox. Every model uses the same rows, or their likelihoods could not be compared. */

typedef struct {
    const QtlCovariates *covariates;
    const double *time, *event;
} Survival;

typedef struct {
    QtlCovariateSet set;
    QtlDesign design;
    QtlRegression fit;
} CoxModel;

static QtlCovariateSet only(size_t covariate)
{
    return (QtlCovariateSet)1 << covariate;
}

static bool fit_cox(const Survival *survival, QtlCovariateSet set, CoxModel *model, GError **error)
{
    *model = (CoxModel){.set = set, .design = qtl_covariates_design(survival->covariates, set)};
    return qtl_cox(&model->design, survival->time, survival->event, &model->fit, error);
}

static double c_index_of(const Survival *survival, const CoxModel *model)
{
    return qtl_concordance(&model->design, &model->fit, survival->time, survival->event);
}

/* Returns those that are significant alone: by Wald's test, or with several terms by the likelihood
 * ratio. One that cannot be fitted is kept, so that its problem is not hidden. */
static QtlCovariateSet add_univariable(JsonObject *answer, const Survival *survival)
{
    JsonArray *lines = qtl_json_add_array(answer, "univariable");
    QtlCovariateSet significant = 0;
    for (size_t i = 0; i < survival->covariates->n_covariates; i++) {
        CoxModel model;
        g_autoptr(GError) problem = NULL;
        const guint first = json_array_get_length(lines);
        double p = 0;
        if (fit_cox(survival, only(i), &model, &problem)) {
            qtl_terms_append_all(lines, &model.design, &model.fit, "hazard_ratio");
            p = model.design.n_terms == 1
                    ? qtl_normal_p(model.fit.terms[0].value / model.fit.terms[0].se)
                    : qtl_likelihood_ratio_p(&model.design, &model.fit);
        } else {
            qtl_terms_append(lines, survival->covariates->columns[i]->name,
                             (QtlCoefficient){NAN, NAN}, "hazard_ratio");
        }
        for (guint line = first; line < json_array_get_length(lines); line++) {
            JsonObject *term = json_array_get_object_element(lines, line);
            qtl_json_set_number(term, "c_index",
                                problem == NULL ? c_index_of(survival, &model) : NAN);
            qtl_answer_set_problem(term, problem);
        }
        significant |= p < QTL_SIGNIFICANT_P ? only(i) : 0;
    }
    return significant;
}

/* Drops whichever covariate lowers the AIC most, until none does. */
static bool select_backward(JsonObject *answer, const Survival *survival, CoxModel *model,
                            GError **error)
{
    qtl_json_set_number(answer, "start_aic", model->fit.aic);
    JsonArray *steps = qtl_json_add_array(answer, "steps");
    for (;;) {
        const QtlCovariateSet set = model->set;
        const QtlColumn *dropped = NULL;
        for (size_t i = 0; i < survival->covariates->n_covariates; i++) {
            CoxModel smaller;
            if ((set & only(i)) == 0)
                continue;
            if (!fit_cox(survival, set & ~only(i), &smaller, error))
                return false;
            if (smaller.fit.aic < model->fit.aic) {
                *model = smaller;
                dropped = survival->covariates->columns[i];
            }
        }
        if (dropped == NULL)
            return true;
        JsonObject *step = qtl_json_append_object(steps);
        json_object_set_string_member(step, "dropped", dropped->name);
        qtl_json_set_number(step, "aic", model->fit.aic);
    }
}

static bool answer_cox(const QtlQuestion *question, JsonObject *answer, const Survival *survival,
                       GError **error)
{
    const QtlCovariates *covariates = survival->covariates;
    const double n_events = cblas_dasum((int)covariates->design.n_rows, survival->event, 1);
    qtl_json_set_number(answer, "events", n_events);
    json_object_set_null_member(answer, "c_index");
    const QtlCovariateSet significant = add_univariable(answer, survival);
    JsonArray *screened = qtl_json_add_array(answer, "screened_out");
    for (size_t i = 0; question->screen && i < covariates->n_covariates; i++)
        if ((significant & only(i)) == 0)
            json_array_add_string_element(screened, covariates->columns[i]->name);
    CoxModel model;
    if (!fit_cox(survival, question->screen ? significant : ~(QtlCovariateSet)0, &model, error) ||
        (question->backward && !select_backward(answer, survival, &model, error)))
        return false;
    qtl_terms_append_all(json_object_get_array_member(answer, "terms"), &model.design, &model.fit,
                         "hazard_ratio");
    qtl_json_set_number(answer, "c_index", c_index_of(survival, &model));
    qtl_answer_set_fit(answer, &model.design, &model.fit, n_events);
    if (model.design.n_terms == 0)
        qtl_answer_warn(answer, "%s", _("No covariate was kept."));
    else if (question->screen || question->backward)
        qtl_answer_warn(answer, "%s",
                        _("The covariates were chosen on these data, so their p-values are too "
                          "small and the C-index is too high."));
    return true;
}

bool qtl_ask_cox(const QtlQuestion *question, JsonObject *answer, GError **error)
{
    const QtlColumn *time = qtl_dataset_find_numbers(question->data, question->time, error);
    const QtlColumn *event =
        time != NULL ? qtl_dataset_find(question->data, question->outcome, error) : NULL;
    if (event == NULL)
        return false;
    json_object_set_string_member(answer, "time", time->name);
    json_object_set_string_member(answer, "event", event->name);
    g_auto(QtlCovariates) covariates = {0};
    if (!qtl_covariates_init(&covariates, question, (const QtlColumn *[]){time, event}, answer,
                             error))
        return false;
    g_autofree double *times = qtl_selection_numbers(&covariates.selection, time);
    g_autofree double *events =
        qtl_selection_outcomes(&covariates.selection, event, question->positive, error);
    if (events == NULL)
        return false;
    if (qtl_describe((QtlSample){times, covariates.selection.n}).least < 0)
        return qtl_no_statistic(error, _("“%s” has a negative time. Leave unknown times empty."),
                                time->name);
    return answer_cox(question, answer, &(Survival){&covariates, times, events}, error);
}
