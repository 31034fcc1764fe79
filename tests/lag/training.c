#include "lag/training.h"

#define REST_S 300.0
#define N_TRANSITIONS (2 * TRAINING_BOUTS)

/* Transition k runs from course[2k] to course[2k + 1]. */
Scenario training_random(guint32 seed, double lag_s, double shortest_s)
{
    Scenario scenario = scenario_random(seed, QTL_MODEL_LOGARITHMIC);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed + 1);
    const double rest_bpm = scenario.course[0].bpm;
    QtlRatePoint point = {REST_S, rest_bpm};
    for (int k = 0; k < N_TRANSITIONS; k++) {
        scenario.course[2 * k] = point;
        point.time_s += g_rand_double_range(random, 20, 40);
        point.bpm = k % 2 == 0 ? g_rand_double_range(random, 150, 180)
                               : g_rand_double_range(random, 100, 120);
        if (k == N_TRANSITIONS - 1)
            point.bpm = rest_bpm + 20;
        scenario.course[2 * k + 1] = point;
        point.time_s +=
            k == N_TRANSITIONS - 1 ? REST_S : shortest_s * g_rand_double_range(random, 1, 2);
    }
    scenario.course[2 * N_TRANSITIONS] = point;
    scenario.simulation.n_course = 2 * N_TRANSITIONS + 1;
    scenario.simulation.course_peak_s = NAN;
    scenario.simulation.tau_exercise_s = scenario.simulation.tau_recovery_s = lag_s;
    return scenario;
}

Detections training_score(const Scenario *scenario, const QtlSport *sport)
{
    Detections score = {.n_transitions = N_TRANSITIONS};
    bool is_found[N_TRANSITIONS] = {false};
    for (size_t i = 0; i < sport->n_episodes; i++) {
        const QtlEpisode *episode = &sport->episodes[i];
        bool is_real = false;
        for (int k = episode->kind == QTL_EXERCISE ? 0 : 1; k < N_TRANSITIONS; k += 2) {
            const QtlSpan real = {scenario->course[2 * k].time_s,
                                  scenario->course[2 * k + 1].time_s};
            is_real |= episode->span.from_s < real.to_s && episode->span.to_s > real.from_s;
            is_found[k] |= qtl_span_contains(episode->span, qtl_span_middle_s(real));
        }
        score.n_spurious += !is_real;
    }
    for (int k = 0; k < N_TRANSITIONS; k++)
        score.n_found += is_found[k];
    return score;
}
