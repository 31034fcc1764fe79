/* The simulation of Romagnoli et al. 2023, section II-C: a ramp between two levels, a delayed copy,
 * and noise on both. docs/validation-lags.md explains the ranges. */
#include "core/lag/delay.h"
#include "lag/scenario.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>

#define RUNS_PER_NOISE 400 /* half of them accelerations */
#define N_SAMPLES 4000
#define SEARCH_S 80.0
#define N_ESTIMATORS 4

/* Romagnoli 2023, eq. 16 and Romagnoli 2025, eq. 35. */
static double transition_s(double time_s, double length_s, double from_s, double to_s)
{
    const double middle_s = 0.5 * N_SAMPLES / QTL_SERIES_RATE_HZ;
    return from_s + (to_s - from_s) * CLAMP(0.5 + (time_s - middle_s) / length_s, 0, 1);
}

static double noise_s(gsl_rng *random, double sd_s, bool is_laplacian)
{
    return is_laplacian ? gsl_ran_laplace(random, sd_s / G_SQRT2)
                        : gsl_ran_gaussian_ziggurat(random, sd_s);
}

/* The two series are those of Romagnoli 2023, eq. 1 and Romagnoli 2025, eq. 17. */
static void run_row(double least_sd_s, double greatest_sd_s, bool is_laplacian)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    g_autofree double *instant_s = g_new(double, N_SAMPLES);
    g_autofree double *observed_s = g_new(double, N_SAMPLES);
    Tally lags_s = {0};
    Tally errors_s[N_ESTIMATORS] = {0};
    for (int run = 0; run < RUNS_PER_NOISE; run++) {
        gsl_rng_set(random, run + 1UL);
        const double length_s = gsl_ran_flat(random, 10, 70);
        const double lag_s = round(4 * gsl_ran_flat(random, 0, length_s)) / 4;
        const double levels_s[] = {gsl_ran_flat(random, 0.33, 0.40),
                                   gsl_ran_flat(random, 0.23, 0.30)};
        const double from_s = levels_s[run % 2];
        const double to_s = levels_s[1 - run % 2];
        const double sd_s = gsl_ran_flat(random, least_sd_s, greatest_sd_s);
        for (size_t i = 0; i < N_SAMPLES; i++) {
            const double time_s = (double)i / QTL_SERIES_RATE_HZ;
            instant_s[i] =
                transition_s(time_s, length_s, from_s, to_s) + noise_s(random, sd_s, is_laplacian);
            observed_s[i] = transition_s(time_s - lag_s, length_s, from_s, to_s) +
                            noise_s(random, sd_s, is_laplacian);
        }
        /* The range leaves room to slide, so that every lag is judged on real samples. */
        const size_t room = (size_t)(SEARCH_S * QTL_SERIES_RATE_HZ);
        const QtlDelayInput input = {
            instant_s, observed_s, N_SAMPLES, {room, N_SAMPLES - room}, false};
        tally_add(&lags_s, lag_s);
        for (QtlEstimator estimator = 0; estimator < N_ESTIMATORS; estimator++) {
            g_auto(QtlCostCurve) costs = qtl_cost_curve(&input, estimator, -SEARCH_S, SEARCH_S);
            tally_add(&errors_s[estimator], costs.lag_s - lag_s);
        }
    }
    gsl_rng_free(random);
    printf("| %g-%g | %s | %.1f ± %.1f |", 1000 * least_sd_s, 1000 * greatest_sd_s,
           is_laplacian ? "Laplacian" : "Gaussian", tally_mean(&lags_s), tally_sd(&lags_s));
    for (QtlEstimator estimator = 0; estimator < N_ESTIMATORS; estimator++)
        printf(" %.2f ± %.2f |", tally_mean(&errors_s[estimator]), tally_sd(&errors_s[estimator]));
    printf("\n");
}

int main(void)
{
    static const double noises_s[][2] = {{0.001, 0.008}, {0.010, 0.050}, {0.010, 0.500}};
    qtl_core_init();
    printf("## The four estimators\n\nError in seconds, mean ± SD, of %d runs for each range of "
           "noise.\n\n| noise SD, ms | noise | true lag | least squares | Laplacian | BCC | ZCC |\n"
           "|---|---|---|---|---|---|---|\n",
           2 * RUNS_PER_NOISE);
    for (size_t i = 0; i < G_N_ELEMENTS(noises_s); i++) {
        run_row(noises_s[i][0], noises_s[i][1], false);
        run_row(noises_s[i][0], noises_s[i][1], true);
    }
    return 0;
}
