#include "core/protocols/stress/stress-checks.h"

QtlVerdict *qtl_check_stress_test(const QtlEstimate *estimate, const QtlFit *fit)
{
    const QtlStressCheck check = {qtl_verdict_new(), estimate, estimate->series, fit};
    if (qtl_check_series(check.verdict, check.series)) {
        qtl_check_course(&check);
        qtl_check_fit(check.verdict, fit);
        if (qtl_check_spans(&check))
            qtl_check_ramp_lags(&check);
    }
    qtl_verdict_conclude(check.verdict);
    return check.verdict;
}
