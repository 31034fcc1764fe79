/* The sport protocol on simulated interval training and on real chest-strap recordings. */
#include "lag/measure.h"
#include "lag/training.h"
#include "support/support.h"

#include <stdio.h>

#define N_SESSIONS 20

static void run_training(double lag_s, double shortest_s)
{
    Detections total = {0};
    Tally errors_s[QTL_N_METHODS][QTL_N_RAMPS] = {0};
    size_t n_measured = 0;
    int n_ok = 0;
    for (guint32 seed = 1; seed <= N_SESSIONS; seed++) {
        const Scenario scenario = training_random(seed + 100 * (guint32)lag_s, lag_s, shortest_s);
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_auto(QtlResult) result = scenario_analyse(beats, "sport");
        const Detections score = training_score(&scenario, result.sport);
        total.n_transitions += score.n_transitions;
        total.n_found += score.n_found;
        total.n_spurious += score.n_spurious;
        n_measured += result.sport->n_measured[0] + result.sport->n_measured[1];
        n_ok += result.verdict->grade == QTL_GRADE_OK;
        for (QtlMethod method = 0; method < QTL_N_METHODS; method++)
            for (QtlRamp kind = 0; kind < QTL_N_RAMPS; kind++)
                tally_add(&errors_s[method][kind],
                          qtl_result_lags(&result, method).lag_s[kind] - lag_s);
    }
    printf("| %.0f-%.0f | %.0f | %.1f %% | %d | %.0f %% |", shortest_s, 2 * shortest_s, lag_s,
           100.0 * total.n_found / total.n_transitions, total.n_spurious,
           100.0 * (double)n_measured / total.n_transitions);
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++)
        for (QtlRamp kind = 0; kind < QTL_N_RAMPS; kind++)
            printf(" %+.1f ± %.1f |", tally_mean(&errors_s[method][kind]),
                   tally_sd(&errors_s[method][kind]));
    printf(" %d |\n", n_ok);
}

static void run_recording(const char *name)
{
    g_autofree char *relative = g_strdup_printf("sport/%s.hea", name);
    g_autofree char *path = qtl_test_data(relative);
    if (path == NULL) {
        printf("| %s | absent |\n", name);
        return;
    }
    g_auto(QtlResult) result = measure_file(path, "sport");
    const QtlSport *sport = result.sport;
    printf("| %s | %s | %.0f %% | %.0f %% | %zu | %zu, %zu |", name,
           qtl_grade_name(result.verdict->grade), 100 * sport->snr_share,
           100 * (double)qtl_series_count_qt(result.series) / (double)result.series->n_beats,
           sport->n_episodes, sport->n_measured[0], sport->n_measured[1]);
    const bool has_curve = result.verdict->grade != QTL_GRADE_UNUSABLE;
    print_cell("%.3f", has_curve ? sport->curve.alpha : NAN);
    print_cell("%.3f", has_curve ? sport->curve.beta : NAN);
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++)
        for (QtlRamp kind = 0; kind < QTL_N_RAMPS; kind++)
            print_cell("%.1f", qtl_result_lags(&result, method).lag_s[kind]);
    printf("\n");
}

int main(void)
{
    static const double lags_s[] = {5, 10, 20, 30, 50};
    static const char *const names[] = {"RUN_S2",  "RUN_S4", "RUN_S6",
                                        "RUN_S10", "CYC_S8", "CYC_S10"};
    qtl_core_init();
    printf(
        "## Simulated interval training\n\n%d sessions of %d transitions a row. Errors in seconds, "
        "mean ± SD.\n\n| bouts, s | true lag | found | false | with a lag | median, accel. | "
        "median, decel. | whole-test, accel. | whole-test, decel. | ok |\n"
        "|---|---|---|---|---|---|---|---|---|---|\n",
        N_SESSIONS, 2 * TRAINING_BOUTS);
    for (size_t i = 0; i < G_N_ELEMENTS(lags_s); i++)
        run_training(lags_s[i], 120);
    run_training(10, 60);
    run_training(30, 60);
    run_training(10, 20);

    printf("\n## Chest-strap recordings\n\n| recording | verdict | minutes passing SNR | beats "
           "with QT | "
           "episodes | with a lag | α | β | median, accel. | median, decel. | whole-test, accel. | "
           "whole-test, decel. |\n|---|---|---|---|---|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        run_recording(names[i]);
    printf("| the paper's 50 | | | | | | 0.14 [0.11-0.16] | 0.39 [0.37-0.42] | 6.8 [2.1-15.0] | "
           "8.8 [5.3-16.9] | | |\n");
    return 0;
}
