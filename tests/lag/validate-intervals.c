/* On simulated beat tables: each method's error, how often its interval holds the truth, and
 * whether the grades tell good results from bad. */
#include "lag/scenario.h"

#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

#define N_TESTS 100
#define LARGE_ERROR_S 15.0
#define ANY_DRIFT (-1.0) /* evenly spread from 0 to 2 ms, on both curves in turn */

typedef struct {
    const char *label;
    QtlModel model;
    double drift_ms, fast_share, lag_swing;
    double hole_s; /* QT is missing for this long round the peak */
} Case;

typedef struct {
    Tally errors_s[QTL_N_RAMPS];
    Tally all_errors_s;
    Tally held;
    double widths_s[QTL_N_RAMPS * N_TESTS];
} Score;

/* Returns the larger error. */
static double add_score(Score *score, const Scenario *scenario, QtlLags lags)
{
    double worst_s = 0;
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        const double true_s = scenario_lag_s(scenario, ramp);
        tally_add(&score->errors_s[ramp], lags.lag_s[ramp] - true_s);
        tally_add(&score->all_errors_s, lags.lag_s[ramp] - true_s);
        worst_s = fmax(worst_s, fabs(lags.lag_s[ramp] - true_s));
        if (qtl_span_is_set(lags.intervals.lag_s[ramp])) {
            score->widths_s[(size_t)score->held.count] =
                qtl_span_length_s(lags.intervals.lag_s[ramp]);
            tally_add(&score->held, qtl_span_contains(lags.intervals.lag_s[ramp], true_s));
        }
    }
    return worst_s;
}

static void print_score(Score *score)
{
    printf(" %+.1f, %+.1f | %.1f | %.0f %% | %.1f |", tally_mean(&score->errors_s[QTL_EXERCISE]),
           tally_mean(&score->errors_s[QTL_RECOVERY]), tally_rms(&score->all_errors_s),
           100 * tally_mean(&score->held),
           gsl_stats_median(score->widths_s, 1, (size_t)score->held.count));
}

static void run_case(const Case *study)
{
    Score scores[QTL_N_METHODS] = {0};
    int n_ok = 0;
    int n_ok_but_wrong = 0;
    for (guint32 i = 0; i < N_TESTS; i++) {
        const bool is_mixed = study->drift_ms == ANY_DRIFT;
        Scenario scenario =
            scenario_random(1000 + i, is_mixed && i % 2 ? QTL_MODEL_LOGARITHMIC : study->model);
        scenario.drift_s = (is_mixed ? 2.0 * i / (N_TESTS - 1) : study->drift_ms) / 1000;
        scenario.fast_share = study->fast_share;
        scenario.lag_swing = study->lag_swing;
        g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
        scenario_spoil(beats, qtl_span_around(scenario.simulation.course_peak_s, study->hole_s),
                       QTL_BEAT_T_MERGED, 0);
        g_auto(QtlResult) result = scenario_analyse(beats, NULL);
        qtl_result_add_intervals(&result);
        double worst_s = 0;
        bool is_ok = true;
        for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
            const QtlLags lags = qtl_result_lags(&result, method);
            worst_s = fmax(worst_s, add_score(&scores[method], &scenario, lags));
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                is_ok &= lags.grade[ramp] == QTL_GRADE_OK;
        }
        n_ok += is_ok;
        n_ok_but_wrong += is_ok && worst_s > LARGE_ERROR_S;
    }
    printf("| %s |", study->label);
    print_score(&scores[QTL_METHOD_WHOLE_TEST]);
    print_score(&scores[QTL_METHOD_PUBLISHED]);
    printf(" %d | %d |\n", n_ok, n_ok_but_wrong);
}

static void print_table(const char *title, const Case *cases, size_t n_cases)
{
    printf("## %s\n\n%d tests a row; seconds. Bias is for τe, τr. \"Ok\" counts tests with every "
           "lag graded so, and \"wrong\" those of them with "
           "any lag over %.0f s out.\n\n"
           "| truth | whole-test bias | RMS | held | width | published bias | RMS | held | width "
           "| ok | wrong |\n|---|---|---|---|---|---|---|---|---|---|---|\n",
           title, N_TESTS, LARGE_ERROR_S);
    for (size_t i = 0; i < n_cases; i++)
        run_case(&cases[i]);
    printf("\n");
}

int main(void)
{
    static const Case right[] = {
        {"either curve, 0-2 ms of drift", .drift_ms = ANY_DRIFT},
        {"hyperbolic, no drift", .drift_ms = 0},
        {"hyperbolic, 1 ms", .drift_ms = 1},
        {"hyperbolic, 2 ms", .drift_ms = 2},
        {"logarithmic, no drift", .model = QTL_MODEL_LOGARITHMIC},
        {"logarithmic, 1 ms", .model = QTL_MODEL_LOGARITHMIC, .drift_ms = 1},
        {"logarithmic, 2 ms", .model = QTL_MODEL_LOGARITHMIC, .drift_ms = 2},
        {"hyperbolic, no QT for 120 s at the peak", .hole_s = 120},
    };
    static const Case wrong[] = {
        {"parabolic curve", .model = QTL_MODEL_PARABOLIC},
        {"linear curve", .model = QTL_MODEL_LINEAR},
        {"25 % instant, the rest slow", .fast_share = 0.25},
        {"the same, 1 ms of drift", .fast_share = 0.25, .drift_ms = 1},
        {"τ from 1.3 times at rest to 0.7 at the peak", .lag_swing = 0.3},
    };
    qtl_core_init();
    print_table("Intervals and grades on beat tables", right, G_N_ELEMENTS(right));
    print_table("Where the whole-test model is wrong", wrong, G_N_ELEMENTS(wrong));
    return 0;
}
