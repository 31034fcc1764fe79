/* The lags from whole ECGs, through detection and delineation. */
#include "lag/measure.h"
#include "lag/scenario.h"
#include "support/support.h"

#include <json-glib/json-glib.h>
#include <stdio.h>

#define TESTS_PER_SNR 10

static void run_snr(double snr_db, Tally all_s[QTL_N_METHODS])
{
    Tally errors_s[QTL_N_METHODS] = {0};
    Tally held = {0};
    int n_ok = 0;
    for (guint32 i = 0; i < TESTS_PER_SNR; i++) {
        Scenario scenario = scenario_random(100 * (guint32)snr_db + i, QTL_MODEL_HYPERBOLIC);
        scenario.simulation.qt_noise_s = scenario.simulation.outlier_fraction = 0;
        scenario.simulation.snr_db = snr_db;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&scenario.simulation, beats);
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        n_ok += result.verdict->grade == QTL_GRADE_OK;
        for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
            const QtlLags lags = qtl_result_lags(&result, method);
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
                const double true_s = scenario_lag_s(&scenario, ramp);
                tally_add(&errors_s[method], lags.lag_s[ramp] - true_s);
                tally_add(&all_s[method], lags.lag_s[ramp] - true_s);
                if (method == QTL_METHOD_WHOLE_TEST)
                    tally_add(&held, qtl_span_contains(lags.intervals.lag_s[ramp], true_s));
            }
        }
    }
    printf("| %.0f | %.1f | %.1f | %.0f %% | %d | %d |\n", 1000 * pow(10, -snr_db / 20),
           tally_rms(&errors_s[QTL_METHOD_WHOLE_TEST]), tally_rms(&errors_s[QTL_METHOD_PUBLISHED]),
           100 * tally_mean(&held), errors_s[0].n_withheld + errors_s[1].n_withheld, n_ok);
}

static void print_lag(const QtlLags *lags, QtlRamp ramp)
{
    if (qtl_span_is_set(lags->intervals.lag_s[ramp]))
        printf(" %.1f (%.0f to %.0f) |", lags->lag_s[ramp], lags->intervals.lag_s[ramp].from_s,
               lags->intervals.lag_s[ramp].to_s);
    else
        print_cell("%.1f", lags->lag_s[ramp]);
}

static void run_file(const char *relative, JsonObject *truths)
{
    g_autofree char *path = qtl_test_data(relative);
    if (path == NULL) {
        printf("| %s | absent |\n", relative);
        return;
    }
    g_auto(QtlResult) result = measure_file(path, NULL);
    qtl_result_add_intervals(&result);
    g_autofree char *name = g_path_get_basename(relative);
    *strrchr(name, '.') = '\0';
    printf("| %s |", name);
    if (truths != NULL && json_object_has_member(truths, name)) {
        JsonObject *truth = json_object_get_object_member(truths, name);
        printf(" %.0f, %.0f |", json_object_get_double_member(truth, "exercise_s"),
               json_object_get_double_member(truth, "recovery_s"));
    } else {
        printf(" real |");
    }
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
        const QtlLags lags = qtl_result_lags(&result, method);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            print_lag(&lags, ramp);
    }
    printf(" %s |\n", qtl_grade_name(result.verdict->grade));
}

int main(void)
{
    static const double snrs_db[] = {40, 35, 30, 27};
    static const char *const files[] = {
        "known-lag/ecg-a.hea",   "known-lag/ecg-b.hea",   "known-lag/beats-1.csv",
        "known-lag/beats-2.csv", "known-lag/beats-3.csv", "known-lag/beats-4.csv",
        "known-lag/beats-5.csv", "known-lag/beats-6.csv", "stdb/301.hea",
        "stdb/302.hea",          "stdb/303.hea",          "qtdb/sel310.hea"};
    qtl_core_init();
    printf("## Simulated 12-lead ECGs\n\n%d tests a row; RMS error of both lags in seconds.\n\n"
           "| noise, µV | whole-test | published | whole-test interval held | withheld | ok |\n"
           "|---|---|---|---|---|---|\n",
           TESTS_PER_SNR);
    Tally all_s[QTL_N_METHODS] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(snrs_db); i++)
        run_snr(snrs_db[i], all_s);
    printf("| all | %.1f | %.1f | | | |\n", tally_rms(&all_s[QTL_METHOD_WHOLE_TEST]),
           tally_rms(&all_s[QTL_METHOD_PUBLISHED]));

    g_autofree char *path = qtl_test_data("known-lag/truth.json");
    g_autoptr(JsonParser) parser = json_parser_new();
    JsonObject *truths = path != NULL && json_parser_load_from_file(parser, path, NULL)
                             ? json_node_get_object(json_parser_get_root(parser))
                             : NULL;
    printf(
        "\n## Reference files\n\n| file | true τe, τr | published τe | τr | whole-test τe | τr | "
        "verdict |\n|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        run_file(files[i], truths);
    return 0;
}
