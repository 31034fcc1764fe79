#include "core/stats/cox-selection.h"

bool qtl_cox_model(const QtlSurvival *survival, guint64 covariates, QtlCoxModel *model,
                   GError **error)
{
    *model = (QtlCoxModel){.covariates = covariates, .design.n_rows = survival->design->n_rows};
    QtlDesign *design = &model->design;
    for (size_t term = 0; term < survival->design->n_terms; term++) {
        if (covariates >> survival->covariate_of[term] & 1) {
            design->columns[design->n_terms] = survival->design->columns[term];
            design->names[design->n_terms++] = survival->design->names[term];
        }
    }
    return qtl_cox(design, survival->time, survival->event, &model->fit, error);
}

bool qtl_cox_is_significant(const QtlCoxModel *alone)
{
    const QtlCoefficient first = alone->fit.terms[0];
    const double p = alone->design.n_terms == 1
                         ? qtl_normal_p(first.value / first.se)
                         : qtl_likelihood_ratio_test(&alone->design, &alone->fit).p;
    return p < QTL_SIGNIFICANT_P;
}

bool qtl_cox_drop_covariate(const QtlSurvival *survival, QtlCoxModel *model, int *dropped,
                            GError **error)
{
    const guint64 kept = model->covariates;
    *dropped = -1;
    for (int i = 0; i < QTL_MAX_TERMS; i++) {
        QtlCoxModel smaller;
        if ((kept >> i & 1) == 0)
            continue;
        if (!qtl_cox_model(survival, kept & ~((guint64)1 << i), &smaller, error))
            return false;
        if (smaller.fit.aic < model->fit.aic) {
            *model = smaller;
            *dropped = i;
        }
    }
    return true;
}
