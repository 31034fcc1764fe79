/* QT variability on simulated beats with a known power and a known unrelated share. */
#include "lag/waves.h"

#include <stdio.h>

#define N_RUNS 10
#define N_STEP_RUNS 30
#define STEP_REACH_S 120

typedef struct {
    const char *label;
    double rr_s;
    double rr_band_hz[2], unrelated_band_hz[2];
} Case;

static void run_case(const Case *study)
{
    static const double shares[] = {0.1, 0.5, 0.9};
    Tally powers = {0};
    printf("| %s |", study->label);
    for (size_t i = 0; i < G_N_ELEMENTS(shares); i++) {
        Tally fractions = {0};
        for (guint32 seed = 1; seed <= N_RUNS; seed++) {
            Waves waves = waves_default(seed, shares[i]);
            waves.rr_s = study->rr_s;
            for (int end = 0; end < 2; end++) {
                waves.rr_band_hz[end] = study->rr_band_hz[end];
                waves.unrelated_band_hz[end] = study->unrelated_band_hz[end];
            }
            g_auto(QtlResult) result = waves_analyse(&waves);
            tally_add(&fractions, result.variability->medians[QTL_POWER_FRACTION]);
            tally_add(&powers, 100 * (result.variability->medians[QTL_POWER_LF] /
                                          waves_variance_ms2(result.beats) -
                                      1));
        }
        printf(" %.2f ± %.2f |", tally_mean(&fractions), tally_sd(&fractions));
    }
    printf(" %+.0f ± %.0f %% |\n", tally_mean(&powers), tally_sd(&powers));
}

/* The mean course of many runs, from when it has made a tenth of its way to nine tenths. */
static void run_step(double from, double to)
{
    double course[2 * STEP_REACH_S] = {0};
    for (guint32 seed = 1; seed <= N_STEP_RUNS; seed++) {
        Waves waves = waves_default(seed, from);
        waves.later_share = to;
        waves.duration_s = 600;
        g_auto(QtlResult) result = waves_analyse(&waves);
        const QtlRange range = qtl_variability_range(
            result.variability, qtl_span_around(waves.duration_s / 2, 2 * STEP_REACH_S));
        for (size_t i = 0; i < G_N_ELEMENTS(course); i++) {
            const double fraction = result.variability->powers[QTL_POWER_FRACTION][range.first + i];
            course[i] += (isnan(fraction) ? (from + to) / 2 : fraction) / N_STEP_RUNS;
        }
    }
    double before = 0;
    double after = 0;
    for (int i = 0; i < STEP_REACH_S / 2; i++) {
        before += course[i] * 2 / STEP_REACH_S;
        after += course[2 * STEP_REACH_S - 1 - i] * 2 / STEP_REACH_S;
    }
    int start = STEP_REACH_S;
    int end = STEP_REACH_S;
    while (start > 0 && (course[start] - before) / (after - before) > 0.1)
        start--;
    while (end + 1 < 2 * STEP_REACH_S && (course[end] - before) / (after - before) < 0.9)
        end++;
    printf("| %.1f to %.1f | %.2f to %.2f | %+d s | %+d s |\n", from, to, before, after,
           start - STEP_REACH_S, end - STEP_REACH_S);
}

int main(void)
{
    static const Case cases[] = {
        {"both 0.04-0.14 Hz, 75 bpm", 0.8, {0.04, 0.14}, {0.04, 0.14}},
        {"the same at 50 bpm", 1.2, {0.04, 0.14}, {0.04, 0.14}},
        {"the same at 150 bpm", 0.4, {0.04, 0.14}, {0.04, 0.14}},
        {"RR 0.08-0.12 Hz, unrelated 0.04-0.14 Hz", 0.8, {0.08, 0.12}, {0.04, 0.14}},
        {"RR 0.09-0.11 Hz, unrelated 0.04-0.06 Hz", 0.8, {0.09, 0.11}, {0.04, 0.06}},
        {"both 0.08-0.12 Hz", 0.8, {0.08, 0.12}, {0.08, 0.12}},
        {"both 0.09-0.11 Hz", 0.8, {0.09, 0.11}, {0.09, 0.11}},
    };
    qtl_core_init();
    printf("## Simulated QT variability\n\nMedians over 20 minutes; mean ± SD of %d runs.\n\n"
           "| waves | share 0.1 | share 0.5 | share 0.9 | error of LF power "
           "|\n|---|---|---|---|---|\n",
           N_RUNS);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        run_case(&cases[i]);
    printf(
        "\nA step in the share, in the mean of %d runs.\n\n| true | measured | a tenth of the way "
        "| nine tenths |\n|---|---|---|---|\n",
        N_STEP_RUNS);
    run_step(0.1, 0.9);
    run_step(0.9, 0.1);
    return 0;
}
