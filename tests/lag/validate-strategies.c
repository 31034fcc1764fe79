/* The simulation of Pérez et al. 2025, section II-D: the QT-based against the RR-based strategy, by
 * lag and noise, on ECGs drawn over straight ramps and over real RR series. */
#include "lag/measure.h"
#include "lag/real-records.h"
#include "lag/scenario.h"

#include <stdio.h>

#define TESTS_PER_CELL 18 /* each real series once */
#define RECOVERY_S 240.0
#define N_STRATEGIES 2

/* The scenario's heart rate already rises in a straight line. */
static void straighten_recovery(Scenario *scenario)
{
    const QtlRatePoint peak = scenario->course[SCENARIO_COURSE_POINTS / 2 - 1];
    const double late_bpm = scenario->course[SCENARIO_COURSE_POINTS - 1].bpm;
    for (int i = SCENARIO_COURSE_POINTS / 2; i < SCENARIO_COURSE_POINTS; i++) {
        const double share = fmin(1, (scenario->course[i].time_s - peak.time_s) / RECOVERY_S);
        scenario->course[i].bpm = peak.bpm + share * (late_bpm - peak.bpm);
    }
}

/* `real` is NULL for straight ramps. */
static QtlRecording *draw_ecg(guint32 seed, double lag_s, double snr_db, QtlBeats *real)
{
    Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
    QtlSimulation *simulation = &scenario.simulation;
    simulation->tau_exercise_s = simulation->tau_recovery_s = lag_s;
    simulation->qt_noise_s = simulation->outlier_fraction = 0;
    simulation->snr_db = snr_db;
    simulation->rate_hz = 250;
    straighten_recovery(&scenario);
    simulation->course = scenario.course;
    g_autoptr(QtlBeats) beats = real != NULL ? g_array_copy(real) : qtl_simulate_beats(simulation);
    if (real != NULL) /* which reach 200 bpm, where a steeper curve leaves no room for a T wave */
        qtl_simulation_set_model(simulation, QTL_MODEL_HYPERBOLIC);
    scenario_give_qt(&scenario, beats);
    return qtl_simulate_ecg(simulation, beats);
}

typedef struct {
    Tally errors_s[N_STRATEGIES][QTL_N_RAMPS];
    Tally whole_test_s;
} Row;

/* Each error is Pérez 2025, eq. 6. */
static void add_test(Row *const *rows, size_t n_rows, const QtlRecording *recording, double lag_s)
{
    g_auto(QtlResult) result = measure_recording(recording, "perez2025");
    QtlSettings settings = result.settings;
    for (settings.strategy = 0; settings.strategy < N_STRATEGIES; settings.strategy++) {
        qtl_result_update(&result, result.beats, &settings, &result.placement);
        for (size_t i = 0; i < n_rows; i++)
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                tally_add(&rows[i]->errors_s[settings.strategy][ramp],
                          qtl_result_lags(&result, QTL_METHOD_PUBLISHED).lag_s[ramp] - lag_s);
    }
    for (size_t i = 0; i < n_rows; i++)
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            tally_add(&rows[i]->whole_test_s,
                      qtl_result_lags(&result, QTL_METHOD_WHOLE_TEST).lag_s[ramp] - lag_s);
}

static void print_row(const Row *row)
{
    int n_withheld = 0;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        for (int strategy = 0; strategy < N_STRATEGIES; strategy++) {
            const Tally *errors_s = &row->errors_s[strategy][ramp];
            printf(" %+.1f ± %.1f |", tally_mean(errors_s), tally_sd(errors_s));
            n_withheld += errors_s->n_withheld;
        }
    }
    printf(" %d | %.1f |\n", n_withheld, tally_rms(&row->whole_test_s));
}

static void run_table(const char *title, const GPtrArray *real)
{
    static const double lags_s[] = {20, 30, 40, 50};  /* Pérez 2025, eq. 4 */
    static const double snrs_db[] = {27, 30, 35, 40}; /* Pérez 2025, eq. 5 */
    printf(
        "## The two strategies on %s\n\n%d ECGs a row; Laplacian estimator and floor rule. Error "
        "in seconds, mean ± SD.\n\n| τ, s | SNR, dB | τe, QT-based | τe, RR-based | τr, QT-based | "
        "τr, RR-based | withheld | whole-test RMS |\n|---|---|---|---|---|---|---|---|\n",
        title, TESTS_PER_CELL);
    Row all = {0};
    guint32 seed = 0;
    for (size_t l = 0; l < G_N_ELEMENTS(lags_s); l++) {
        for (size_t s = 0; s < G_N_ELEMENTS(snrs_db); s++) {
            Row cell = {0};
            for (int i = 0; i < TESTS_PER_CELL; i++, seed++) {
                g_autoptr(QtlRecording) recording =
                    draw_ecg(seed, lags_s[l], snrs_db[s],
                             real != NULL ? real->pdata[seed % real->len] : NULL);
                add_test((Row *const[]){&cell, &all}, 2, recording, lags_s[l]);
            }
            printf("| %.0f | %.0f |", lags_s[l], snrs_db[s]);
            print_row(&cell);
        }
    }
    printf("| all | all |");
    print_row(&all);
    printf("\n");
}

int main(void)
{
    qtl_core_init();
    run_table("straight ramps", NULL);
    g_autoptr(GPtrArray) real = real_rhythms_read();
    if (real->len > 0)
        run_table("real RR series", real);
    else
        printf("The real RR series are absent; `./run data actes` fetches them.\n");
    return 0;
}
