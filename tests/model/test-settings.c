#include "core/settings.h"
#include "support/support.h"

#include <string.h>

static void test_defaults_are_the_2023_paper(void)
{
    const QtlSettings defaults = qtl_settings_default();
    g_assert_cmpint(defaults.model, ==, QTL_MODEL_HYPERBOLIC);
    g_assert_cmpint(defaults.peak_correction, ==, QTL_CORRECTION_MODIFIED);
    g_assert_cmpfloat(defaults.gamma_exercise, ==, 0.55);

    QtlSettings settings = defaults;
    qtl_preset_apply(qtl_preset_find("perez2025"), &settings);
    g_assert_cmpint(settings.strategy, ==, QTL_STRATEGY_RR);
    g_assert_cmpint(settings.estimator, ==, QTL_ESTIMATOR_LAPLACE);
    g_assert_cmpint(settings.peak_correction, ==, QTL_CORRECTION_FLOORED);
    qtl_preset_apply(qtl_preset_find("perez2023"), &settings);
    g_assert_false(qtl_settings_differ(&settings, &defaults, QTL_STAGE_LAG));
}

static void test_bad_values_are_refused_with_the_allowed_ones(void)
{
    const char *const cases[][3] = {
        {"model", "cubic", "hyperbolic"},  {"gamma-exercise", "1.5", "0.05 to 1"},
        {"gamma-exercise", "nan", "0.05"}, {"gamma-exercise", "0.5x", "0.05"},
        {"gamma-recovery", "", "0.95"},
    };
    const QtlSettings defaults = qtl_settings_default();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        QtlSettings settings = defaults;
        g_assert_false(
            qtl_parameter_parse(qtl_setting_find(cases[i][0]), &settings, cases[i][1], &error));
        g_assert_nonnull(strstr(error->message, cases[i][2]));
        g_assert_false(qtl_settings_differ(&settings, &defaults, QTL_STAGE_LAG));
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/settings/defaults", test_defaults_are_the_2023_paper);
    g_test_add_func("/settings/bad-values", test_bad_values_are_refused_with_the_allowed_ones);
    return g_test_run();
}
