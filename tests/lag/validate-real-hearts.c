/* The lags from ECGs of real beats under real noise, one test for each suitable LUDB record. */
#include "beats/reference.h"
#include "lag/lag-score.h"
#include "lag/measure.h"
#include "lag/real-heart.h"
#include "lag/scenario.h"

#include <stdio.h>

#define N_NOISES 4

int main(void)
{
    static const double noises_uv[N_NOISES] = {10, 18, 32, 45};
    qtl_core_init();
    g_auto(GStrv) names = list_records("ludb");
    LagScore by_noise[N_NOISES] = {0}, all = {0}, ok = {0};
    for (guint32 i = 0; names[i] != NULL; i++) {
        const Scenario scenario = real_heart_scenario(i);
        g_autoptr(QtlBeats) truth = scenario_beats(&scenario);
        g_autoptr(QtlRecording) recording =
            real_heart_ecg(names[i], truth, noises_uv[i % N_NOISES] / 1000, i);
        if (recording == NULL)
            continue;
        g_auto(QtlResult) result = measure_recording(recording, NULL);
        lag_score_add(&by_noise[i % N_NOISES], &scenario, truth, &result);
        lag_score_add(&all, &scenario, truth, &result);
        if (result.verdict->grade == QTL_GRADE_OK)
            lag_score_add(&ok, &scenario, truth, &result);
    }
    printf("## ECGs of real beats\n\n");
    if (all.held.count == 0) {
        printf("The LUDB and NSTDB records are absent; `./run data ludb nstdb` fetches them.\n");
        return 0;
    }
    lag_score_print_headings();
    for (size_t i = 0; i < N_NOISES; i++) {
        g_autofree char *label = g_strdup_printf("%.0f", noises_uv[i]);
        lag_score_print(label, &by_noise[i]);
    }
    lag_score_print("all", &all);
    lag_score_print("those called ok", &ok);
    return 0;
}
