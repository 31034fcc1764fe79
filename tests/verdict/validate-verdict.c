/* Whether the verdict passes sound recordings at any lag, and no others. See docs/verdict.md. */
#include "lag/measure.h"
#include "lag/real-noise.h"
#include "lag/real-records.h"
#include "lag/training.h"
#include "support/support.h"
#include "verdict/cases.h"

#include <stdio.h>

#define N_TABLES 20
#define N_ECGS 5
#define N_NOISY_TESTS 200
#define OTHER_LAG_S 35.0
#define LEAST_CLEAN_SHARE 0.8
#define LEAST_STRAP_SHARE 0.5

/* "Well fitted", from the series and the fit alone. */
#define GOOD_RMS_S 0.008
#define GOOD_COVERAGE 0.65
#define GOOD_RATE_CHANGE_BPM 30.0

/* "Marks still wrong", likewise: this long in all, QT is this far from the fit's. The finding
 * `qt-off-fit` looks for the same, so the simulated wrong marks are the independent check. */
#define WRONG_BY_S 0.040
#define WRONG_FOR_S 60.0

static bool meets_targets = true;

static const char *judge(bool is_met)
{
    meets_targets &= is_met;
    return is_met ? "" : " MISSED";
}

/* ---- Clean simulations */

typedef enum { BOTH, EXERCISE, RECOVERY, LOGARITHMIC, PRESET_2025, TRAINING, ECG, N_SERIES } Series;

static QtlGrade grade_clean(Series series, guint32 seed, double lag_s)
{
    Scenario scenario = series == TRAINING
                            ? training_random(seed, lag_s, 120)
                            : case_with_lags(seed, series == RECOVERY ? OTHER_LAG_S : lag_s,
                                             series == EXERCISE ? OTHER_LAG_S : lag_s);
    if (series == LOGARITHMIC)
        qtl_simulation_set_model(&scenario.simulation, QTL_MODEL_LOGARITHMIC);
    if (series == ECG)
        scenario.simulation.qt_noise_s = scenario.simulation.outlier_fraction = 0;
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    g_autoptr(QtlRecording) ecg =
        series == ECG ? qtl_simulate_ecg(&scenario.simulation, beats) : NULL;
    const char *preset = series == TRAINING ? "sport" : series == PRESET_2025 ? "perez2025" : NULL;
    g_auto(QtlResult) result =
        ecg != NULL ? measure_recording(ecg, preset) : scenario_analyse(beats, preset);
    return result.verdict->grade;
}

static void run_clean(void)
{
    static const char *const names[N_SERIES] = {
        "beat tables, τe = τr = τ", "τe = τ, τr = 35 s", "τe = 35 s, τr = τ", "a logarithmic heart",
        "preset perez2025",         "interval training", "12-lead ECGs"};
    printf(
        "## Clean simulations that are OK\n\nOf %d a cell; of %d for ECGs.\n\n| τ, s | 20 | 30 | "
        "40 | 50 | 60 | 70 | 80 | 90 |\n|---|---|---|---|---|---|---|---|---|\n",
        N_TABLES, N_ECGS);
    for (Series series = 0; series < N_SERIES; series++) {
        const guint32 count = series == ECG ? N_ECGS : N_TABLES;
        printf("| %s |", names[series]);
        for (guint32 lag_s = 20; lag_s <= 90; lag_s += 10) {
            int n_ok = 0;
            for (guint32 i = 0; i < count; i++)
                n_ok +=
                    grade_clean(series, 10000 * series + 100 * lag_s + i, lag_s) == QTL_GRADE_OK;
            /* The target is for each protocol's defaults. The RR-based strategy overshoots a long
             * lag as far as the search limit, and that row shows from where. */
            printf(" %d%s |", n_ok,
                   judge(series == PRESET_2025 || n_ok >= LEAST_CLEAN_SHARE * count));
        }
        printf("\n");
    }
}

/* ---- Simulated wrong marks */

static void run_wrong_marks(void)
{
    static const struct {
        const char *name;
        QtlSpan from_peak_s;
    } places[] = {{"the first two minutes", {-INFINITY, NAN}},
                  {"two minutes of exercise", {-330, -210}},
                  {"two minutes round the peak", {-60, 60}},
                  {"two minutes of recovery", {100, 220}},
                  {"all from five minutes after the peak", {300, INFINITY}}};
    printf(
        "\n## Simulated wrong marks that are OK\n\nOf %d a cell.\n\n| T ends moved in | −60 ms | "
        "−40 ms | +40 ms | +60 ms |\n|---|---|---|---|---|\n",
        N_TABLES);
    for (size_t p = 0; p < G_N_ELEMENTS(places); p++) {
        static const double shifts_s[] = {-0.06, -0.04, 0.04, 0.06};
        printf("| %s |", places[p].name);
        for (size_t s = 0; s < G_N_ELEMENTS(shifts_s); s++) {
            int n_ok = 0;
            for (guint32 seed = 0; seed < N_TABLES; seed++) {
                const Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
                const double peak_s = scenario.simulation.course_peak_s;
                const QtlSpan place = places[p].from_peak_s;
                g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
                scenario_spoil(
                    beats,
                    (QtlSpan){peak_s + place.from_s, isnan(place.to_s) ? 120 : peak_s + place.to_s},
                    QTL_BEAT_OK, shifts_s[s]);
                g_auto(QtlResult) result = scenario_analyse(beats, NULL);
                n_ok += result.verdict->grade == QTL_GRADE_OK;
            }
            printf(" %d%s |", n_ok, judge(n_ok == 0));
        }
        printf("\n");
    }
}

/* ---- Real recordings */

static bool is_well_fitted(const QtlResult *result)
{
    const QtlSeries *series = result->series;
    const QtlRange all = {0, series->n_samples};
    return result->fit->rms_s <= GOOD_RMS_S &&
           qtl_series_qt_coverage(series, qtl_series_span(series)) >= GOOD_COVERAGE &&
           60 / qtl_samples_quantile(series->rr_s, all, 0.02) -
                   60 / qtl_samples_quantile(series->rr_s, all, 0.98) >=
               GOOD_RATE_CHANGE_BPM;
}

static double wrong_for_s(const QtlResult *result)
{
    double count = 0;
    for (size_t i = 0; i < result->series->n_samples; i++)
        count += fabs(result->fit->residual_s[i]) > WRONG_BY_S;
    return count / QTL_SERIES_RATE_HZ;
}

/* Those that bear on the verdict. */
static void print_faults(const QtlVerdict *verdict)
{
    for (size_t i = 0; i < verdict->findings->len; i++) {
        const QtlFinding *finding = qtl_verdict_finding(verdict, i);
        if (finding->grade != QTL_GRADE_OK && qtl_verdict_find(verdict, finding->code) == finding)
            printf(" %s", finding->code);
    }
    printf(" |\n");
}

static void run_named(void)
{
    static const struct {
        const char *relative;
        QtlDelineator delineator;
        bool is_sound;
    } records[] = {{"stdb/302.hea", .is_sound = true},
                   {.relative = "stdb/303.hea"},
                   {.relative = "mitdb/203.hea"},
                   {"stdb/301.hea", .delineator = QTL_DELINEATOR_WAVELET}};
    printf("\n## Named recordings\n\n| recording | should be OK | verdict | faults "
           "|\n|---|---|---|---|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(records); i++) {
        g_autofree char *path = qtl_test_data(records[i].relative);
        printf("| %s%s | %s |", records[i].relative,
               records[i].delineator == QTL_DELINEATOR_WAVELET ? ", wavelet marks" : "",
               records[i].is_sound ? "yes" : "no");
        if (path == NULL) {
            printf(" absent | |\n");
            continue;
        }
        g_auto(QtlAnalysis) analysis = case_open(path, NULL, records[i].delineator);
        const QtlGrade grade = analysis.result.verdict->grade;
        printf(" %s%s |", qtl_grade_name(grade),
               judge((grade == QTL_GRADE_OK) == records[i].is_sound));
        print_faults(analysis.result.verdict);
    }
}

static int by_name(const void *a, const void *b)
{
    return g_strcmp0(*(char *const *)a, *(char *const *)b);
}

static void list_folder(GPtrArray *paths, const char *relative, const char *ending)
{
    g_autofree char *folder = qtl_test_data(relative);
    g_autoptr(GDir) listing = folder != NULL ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;)
        if (g_str_has_suffix(name, ending))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
}

/* The wavelet delineator is the source of real wrong marks, which the tracked one mostly withholds.
 */
static void run_straps(QtlDelineator delineator)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    list_folder(paths, "sport", ".hea");
    list_folder(paths, "strap", ".mat");
    g_ptr_array_sort(paths, by_name);
    printf("\n## Chest straps, %s marks\n\n",
           qtl_setting_find("delineator")->choices[delineator].name);
    if (paths->len == 0) {
        printf("Absent.\n");
        return;
    }
    printf("| recording | fit's RMS, ms | well fitted | seconds 40 ms off | verdict | faults |\n"
           "|---|---|---|---|---|---|\n");
    int n_good = 0, n_good_ok = 0, n_wrong = 0, n_wrong_ok = 0;
    for (guint i = 0; i < paths->len; i++) {
        g_auto(QtlAnalysis) analysis = case_open(paths->pdata[i], "sport", delineator);
        const QtlResult *result = &analysis.result;
        g_autofree char *name = qtl_analysis_name(&analysis);
        const bool is_wrong = wrong_for_s(result) >= WRONG_FOR_S;
        const bool is_good = is_well_fitted(result);
        const bool is_ok = result->verdict->grade == QTL_GRADE_OK;
        n_good += is_good;
        n_good_ok += is_good && is_ok;
        n_wrong += is_wrong;
        n_wrong_ok += is_wrong && is_ok;
        printf("| %s |", name);
        print_cell("%.1f", 1000 * result->fit->rms_s);
        printf(" %s | %.0f | %s |", is_good ? "yes" : "no", wrong_for_s(result),
               qtl_grade_name(result->verdict->grade));
        print_faults(result->verdict);
    }
    printf("\nOK: %d of %d that are well fitted%s; ", n_good_ok, n_good,
           judge(delineator == QTL_DELINEATOR_WAVELET || n_good_ok >= LEAST_STRAP_SHARE * n_good));
    printf("%d of %d whose marks are wrong%s.\n", n_wrong_ok, n_wrong, judge(n_wrong_ok == 0));
}

/* ---- Known lags under real noise */

static GPtrArray *read_residuals(void)
{
    g_autoptr(GPtrArray) records = real_records_read();
    GPtrArray *residuals = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < records->len; i++) {
        const RealRecord *record = records->pdata[i];
        g_auto(QtlResult) result = scenario_analyse(record->beats, "sport");
        if (result.series->n_samples > 0 && is_well_fitted(&result))
            for (int allows_drift = 0; allows_drift < 2; allows_drift++)
                g_ptr_array_add(residuals, real_residual_s(result.series, allows_drift));
    }
    return residuals;
}

/* Each band has the same rhythms and the same noise, so that only the lags differ. */
static void run_real_noise(void)
{
    g_autoptr(GPtrArray) residuals = read_residuals();
    printf("\n## Under real noise\n\n");
    if (residuals->len == 0) {
        printf("Absent.\n");
        return;
    }
    printf("%d simulated tests a row, with real residuals. RMS errors in seconds, of the lags with "
           "that grade.\n\n| true "
           "lags, s | verdict OK, %% | overall lag OK, %% | published lags OK, %% | their error | "
           "that of the "
           "doubtful ones |\n|---|---|---|---|---|---|\n",
           N_NOISY_TESTS);
    for (int least_s = 20; least_s < 90; least_s += 25) {
        g_autoptr(GRand) random = g_rand_new_with_seed(1);
        Tally errors_s[QTL_GRADE_UNUSABLE + 1] = {0};
        int n_ok = 0, n_quoted = 0;
        for (guint i = 0; i < N_NOISY_TESTS; i++) {
            const Scenario scenario = scenario_random(i, QTL_MODEL_HYPERBOLIC);
            g_autoptr(QtlBeats) clean = scenario_beats(&scenario);
            g_autoptr(QtlSeries) rhythm = qtl_series_new(clean);
            RealTruth truth = {.goes_by_direction = false};
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                truth.lag_s[ramp] = g_rand_double_range(random, least_s, least_s + 20);
            const GArray *residual_s = residuals->pdata[g_rand_int(random) % residuals->len];
            g_autoptr(QtlBeats) beats = real_noise_beats(rhythm, truth, residual_s, random);
            g_auto(QtlResult) result = scenario_analyse(beats, NULL);
            n_ok += result.verdict->grade == QTL_GRADE_OK;
            n_quoted += qtl_result_overall(&result).grade == QTL_GRADE_OK;
            const QtlLags lags = qtl_result_lags(&result, QTL_METHOD_PUBLISHED);
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                tally_add(&errors_s[lags.grade[ramp]], lags.lag_s[ramp] - truth.lag_s[ramp]);
        }
        printf("| %d-%d |", least_s, least_s + 20);
        print_cell("%.0f", 100.0 * n_ok / N_NOISY_TESTS);
        print_cell("%.0f", 100.0 * n_quoted / N_NOISY_TESTS);
        print_cell("%.0f", 100 * errors_s[QTL_GRADE_OK].count / (QTL_N_RAMPS * N_NOISY_TESTS));
        print_cell("%.1f", tally_rms(&errors_s[QTL_GRADE_OK]));
        print_cell("%.1f", tally_rms(&errors_s[QTL_GRADE_DOUBTFUL]));
        printf("\n");
    }
}

int main(void)
{
    qtl_core_init();
    run_clean();
    run_wrong_marks();
    run_named();
    run_straps(QTL_DELINEATOR_TRACKED);
    run_straps(QTL_DELINEATOR_WAVELET);
    run_real_noise();
    return meets_targets ? 0 : 1;
}
