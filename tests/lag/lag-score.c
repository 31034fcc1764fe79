#include "lag/lag-score.h"

#include "beats/synthetic.h"

#include <stdio.h>

void lag_score_add(LagScore *row, const Scenario *scenario, const QtlBeats *truth,
                   const QtlResult *result)
{
    row->n_ok += result->verdict->grade == QTL_GRADE_OK;
    tally_add(&row->qt_error_ms, score_beats(result->beats, truth).qt.sd_ms);
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
        const QtlLags lags = qtl_result_lags(result, method);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
            const double true_s = scenario_lag_s(scenario, ramp);
            tally_add(&row->errors_s[method], lags.lag_s[ramp] - true_s);
            if (method == QTL_METHOD_WHOLE_TEST)
                tally_add(&row->held, qtl_span_contains(lags.intervals.lag_s[ramp], true_s));
        }
    }
}

void lag_score_print_headings(void)
{
    printf("| noise, µV | tests | QT error, ms | whole-test RMS, s | published RMS, s | "
           "whole-test interval held | withheld | ok |\n|---|---|---|---|---|---|---|---|\n");
}

void lag_score_print(const char *label, const LagScore *row)
{
    printf("| %s | %.0f | %.1f | %.1f | %.1f | %.0f %% | %d | %d |\n", label,
           row->qt_error_ms.count, tally_mean(&row->qt_error_ms),
           tally_rms(&row->errors_s[QTL_METHOD_WHOLE_TEST]),
           tally_rms(&row->errors_s[QTL_METHOD_PUBLISHED]), 100 * tally_mean(&row->held),
           row->errors_s[0].n_withheld + row->errors_s[1].n_withheld, row->n_ok);
}
