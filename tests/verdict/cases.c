#include "verdict/cases.h"

#define STRAP_RATE_HZ 250

Scenario case_with_lags(guint32 seed, double exercise_s, double recovery_s)
{
    Scenario scenario = scenario_random(seed, QTL_MODEL_HYPERBOLIC);
    scenario.simulation.tau_exercise_s = exercise_s;
    scenario.simulation.tau_recovery_s = recovery_s;
    return scenario;
}

QtlAnalysis case_open(const char *path, const char *preset, QtlDelineator delineator)
{
    g_auto(QtlReviewFile) file = {0};
    g_autoptr(GError) error = NULL;
    qtl_review_file_for_path(&file, path, NULL);
    if (g_str_has_suffix(path, ".mat"))
        file.review.reading.rate_hz = STRAP_RATE_HZ;
    if (preset != NULL)
        qtl_preset_apply(qtl_preset_find(preset), &file.review.settings);
    file.review.settings.delineator = delineator;
    QtlAnalysis analysis = {0};
    qtl_analysis_open(&analysis, &file, NULL, &error);
    g_assert_no_error(error);
    return analysis;
}
