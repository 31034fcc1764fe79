/* The lags from ECGs of real beats under real noise, one test for each suitable LUDB record. */
#include "beats/reference.h"
#include "lag/measure.h"
#include "lag/real-heart.h"
#include "lag/scenario.h"

#include <stdio.h>

#define N_NOISES 4

typedef struct {
    Tally errors_s[QTL_N_METHODS];
    Tally held, qt_error_ms;
    int n_ok;
} Row;

static void add_to_row(Row *row, const Scenario *scenario, const QtlBeats *truth,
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

static void print_row(const char *label, const Row *row)
{
    printf("| %s | %.0f | %.1f | %.1f | %.1f | %.0f %% | %d | %d |\n", label,
           row->qt_error_ms.count, tally_mean(&row->qt_error_ms),
           tally_rms(&row->errors_s[QTL_METHOD_WHOLE_TEST]),
           tally_rms(&row->errors_s[QTL_METHOD_PUBLISHED]), 100 * tally_mean(&row->held),
           row->errors_s[0].n_withheld + row->errors_s[1].n_withheld, row->n_ok);
}

int main(void)
{
    static const double noises_uv[N_NOISES] = {10, 18, 32, 45};
    qtl_core_init();
    g_auto(GStrv) names = list_records("ludb");
    Row by_noise[N_NOISES] = {0}, all = {0}, ok = {0};
    for (guint32 i = 0; names[i] != NULL; i++) {
        const Scenario scenario = real_heart_scenario(i);
        g_autoptr(QtlBeats) truth = scenario_beats(&scenario);
        g_autoptr(QtlRecording) recording =
            real_heart_ecg(names[i], truth, noises_uv[i % N_NOISES] / 1000, i);
        if (recording == NULL)
            continue;
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        add_to_row(&by_noise[i % N_NOISES], &scenario, truth, &result);
        add_to_row(&all, &scenario, truth, &result);
        if (result.verdict->grade == QTL_GRADE_OK)
            add_to_row(&ok, &scenario, truth, &result);
    }
    printf("## ECGs of real beats\n\n");
    if (all.held.count == 0) {
        printf("The LUDB and NSTDB records are absent.\n");
        return 0;
    }
    printf("| noise, µV | tests | QT error, ms | whole-test RMS, s | published RMS, s | "
           "whole-test interval held | withheld | ok |\n|---|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < N_NOISES; i++) {
        g_autofree char *label = g_strdup_printf("%.0f", noises_uv[i]);
        print_row(label, &by_noise[i]);
    }
    print_row("all", &all);
    print_row("those called ok", &ok);
    return 0;
}
