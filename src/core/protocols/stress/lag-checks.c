/* These look at the lags' values, and so bear on the verdict only where a lag is not found at all.
 * The lags under the correction that is not in use are graded alike, but raise no finding of their
 * own. */
#include "core/protocols/stress/stress-checks.h"

/* A minimum is flat when the cost this far away, on either side, is within this factor of it. */
#define FLAT_REACH_S 30.0
#define FLAT_FACTOR 1.05

static bool is_flat(const QtlCostCurve *costs)
{
    const size_t best = qtl_samples_in(costs->lag_s - costs->first_lag_s);
    const size_t reach = qtl_samples_in(FLAT_REACH_S);
    for (size_t i = 0; i < costs->n_lags; i++)
        if ((i + reach <= best || i >= best + reach) &&
            costs->cost[i] <= FLAT_FACTOR * costs->least_cost)
            return true;
    return false;
}

static bool corrects(const QtlEstimate *estimate)
{
    return estimate->settings.peak_correction != QTL_CORRECTION_NONE;
}

static bool disagrees(const QtlStressCheck *check, QtlRamp ramp, double lag_s)
{
    return qtl_verdict_gives(check->verdict, QTL_LAG_WHOLE_TEST + ramp) &&
           fabs(lag_s - check->fit->lag_s[ramp]) > QTL_DISAGREEMENT_S;
}

static void check_in_use(const QtlStressCheck *check, QtlRamp ramp)
{
    const QtlEstimate *estimate = check->estimate;
    const QtlSpan span = estimate->spans[qtl_ramp_span(ramp)];
    const char *label = qtl_span_label(qtl_ramp_span(ramp));
    const QtlLagSet lag = QTL_LAG_BIT(QTL_LAG_PUBLISHED + ramp);
    const double lag_s = estimate->lag_s[ramp];
    if (!(corrects(estimate) ? estimate->modified_is_found : estimate->unmodified_is_found)[ramp]) {
        qtl_verdict_report(check->verdict, "search-limit", QTL_FAULT(QTL_GRADE_UNUSABLE, lag), span,
                           _("%s has its least cost at the search limit, so no lag was found."),
                           label);
        return;
    }
    if (lag_s < 0)
        qtl_verdict_report(check->verdict, "negative-lag", QTL_DOUBT(lag), span,
                           _("%s gives a negative lag, as if QT led heart rate."), label);
    if (disagrees(check, ramp, lag_s))
        qtl_verdict_report(check->verdict, "estimates-disagree", QTL_DOUBT(lag), span,
                           _("%s: the published method and the whole-test fit are %.0f s apart."),
                           label, fabs(lag_s - check->fit->lag_s[ramp]));
    if (is_flat(&estimate->costs[ramp]))
        qtl_verdict_report(check->verdict, "flat-minimum",
                           QTL_DOUBT(QTL_LAGS_PUBLISHED & qtl_lags_on_ramp(ramp)), span,
                           _("%s is fitted almost as well by a lag 30 s away."), label);
}

static void grade_other(const QtlStressCheck *check, QtlRamp ramp)
{
    const QtlEstimate *estimate = check->estimate;
    const bool is_modified = !corrects(estimate);
    const double lag_s =
        (is_modified ? estimate->modified_lag_s : estimate->unmodified_lag_s)[ramp];
    if (!(is_modified ? estimate->modified_is_found : estimate->unmodified_is_found)[ramp])
        qtl_verdict_lower(check->verdict, QTL_LAG_BIT(QTL_LAG_OTHER + ramp), QTL_GRADE_UNUSABLE);
    else if (lag_s < 0 || disagrees(check, ramp, lag_s))
        qtl_verdict_lower(check->verdict, QTL_LAG_BIT(QTL_LAG_OTHER + ramp), QTL_GRADE_DOUBTFUL);
}

/* The correction moves W2 by the unmodified τe, and so carries any fault of that into both lags. */
static void check_correction(const QtlStressCheck *check)
{
    const QtlEstimate *estimate = check->estimate;
    QtlVerdict *verdict = check->verdict;
    const QtlLagId modified = corrects(estimate) ? QTL_LAG_PUBLISHED : QTL_LAG_OTHER;
    const QtlLagId unmodified = corrects(estimate) ? QTL_LAG_OTHER : QTL_LAG_PUBLISHED;
    const QtlEffect effect = QTL_DOUBT(QTL_LAG_PAIR(modified));
    const QtlSpan w2 = estimate->spans[QTL_SPAN_W2];
    const double first_lag_s = estimate->unmodified_lag_s[QTL_EXERCISE];
    const bool has_first_lag = qtl_verdict_gives(verdict, unmodified + QTL_EXERCISE);
    if (!qtl_verdict_gives(verdict, modified + QTL_EXERCISE) &&
        !qtl_verdict_gives(verdict, modified + QTL_RECOVERY))
        return;
    if (has_first_lag && estimate->floor_acted)
        qtl_verdict_report(verdict, "floor-rule", effect, w2,
                           _("The floor rule acted: W2 was corrected as for a lag of %.0f s, not "
                             "the %.0f s first found. That pushes a short exercise lag upward; "
                             "compare the modified correction."),
                           estimate->correction_lag_s, first_lag_s);
    else if (estimate->floor_acted)
        qtl_verdict_report(verdict, "floor-rule", effect, w2,
                           _("The floor rule acted: no exercise lag was found at first, and W2 was "
                             "corrected as for one of %.0f s."),
                           estimate->correction_lag_s);
    else if (has_first_lag && first_lag_s < 0)
        qtl_verdict_report(verdict, "negative-correction", effect, w2,
                           _("The modified lags rest on a negative peak correction: the unmodified "
                             "τe is %s, so QT in W2 was raised and not lowered."),
                           qtl_format_quantity(first_lag_s, 0, "s").text);
    else if (!has_first_lag || !qtl_verdict_gives(verdict, modified + QTL_EXERCISE))
        qtl_verdict_report(verdict, "failed-correction", effect, w2,
                           has_first_lag
                               ? _("The modified τr rests on a peak correction that failed: with "
                                   "it, no exercise lag is found.")
                               : _("The modified lags rest on a peak correction that failed: it "
                                   "needs the unmodified τe, and there is none."));
}

void qtl_check_ramp_lags(const QtlStressCheck *check)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        if (qtl_verdict_gives(check->verdict, QTL_LAG_PUBLISHED + ramp))
            check_in_use(check, ramp);
        grade_other(check, ramp);
    }
    check_correction(check);
}
