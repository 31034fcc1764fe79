/* The lags from whole ECGs, through detection and delineation. */
#include "lag/lag-score.h"
#include "lag/measure.h"
#include "lag/scenario.h"
#include "support/support.h"

#include <json-glib/json-glib.h>
#include <stdio.h>

#define TESTS_PER_SNR 10

static const double snrs_db[] = {40, 35, 30, 27};

typedef enum { RANDOM_COURSE, DEFAULT_PROTOCOL, STRAIGHT_RR } Course;

static void run_snr(double snr_db, Course course, LagScore *score)
{
    for (guint32 i = 0; i < TESTS_PER_SNR; i++) {
        Scenario scenario = scenario_random(100 * (guint32)snr_db + i, QTL_MODEL_HYPERBOLIC);
        scenario.simulation.qt_noise_s = scenario.simulation.outlier_fraction = 0;
        scenario.simulation.snr_db = snr_db;
        scenario.simulation.has_straight_rr = course == STRAIGHT_RR;
        if (course != RANDOM_COURSE)
            scenario.simulation.n_course = 0;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&scenario.simulation, beats);
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        lag_score_add(score, &scenario, beats, &result);
    }
}

static void run_all_snrs(const char *label, Course course)
{
    LagScore score = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(snrs_db); i++)
        run_snr(snrs_db[i], course, &score);
    lag_score_print(label, &score);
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
    static const char *const files[] = {
        "known-lag/ecg-a.hea",   "known-lag/ecg-b.hea",   "known-lag/beats-1.csv",
        "known-lag/beats-2.csv", "known-lag/beats-3.csv", "known-lag/beats-4.csv",
        "known-lag/beats-5.csv", "known-lag/beats-6.csv", "stdb/301.hea",
        "stdb/302.hea",          "stdb/303.hea",          "qtdb/sel310.hea"};
    qtl_core_init();
    printf("## Simulated 12-lead ECGs\n\n");
    lag_score_print_headings();
    for (size_t i = 0; i < G_N_ELEMENTS(snrs_db); i++) {
        g_autofree char *label = g_strdup_printf("%.0f", 1000 * pow(10, -snrs_db[i] / 20));
        LagScore score = {0};
        run_snr(snrs_db[i], RANDOM_COURSE, &score);
        lag_score_print(label, &score);
    }
    run_all_snrs("all", RANDOM_COURSE);
    run_all_snrs("all, on the course of `simulate`", DEFAULT_PROTOCOL);
    run_all_snrs("all, on that of `simulate --straight-rr`", STRAIGHT_RR);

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
