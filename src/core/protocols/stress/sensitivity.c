#include "core/protocols/stress/sensitivity.h"

#include "core/protocols/stress/stress.h"

#define GAMMA_STEP 0.05

static void try_variants(QtlSensitivity *sensitivity, QtlSeries *series,
                         const QtlSettings *settings, const QtlPlacement *placement)
{
    static const char *const varied[] = {"model", "strategy", "estimator", "peak-correction"};
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(varied); i++) {
        const QtlParameter *setting = qtl_setting_find(varied[i]);
        for (int choice = 0; setting->choices[choice].name != NULL; choice++) {
            g_assert(count < QTL_N_VARIANTS);
            QtlSettings changed = *settings;
            qtl_parameter_set(setting, &changed, choice);
            g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &changed, placement);
            QtlVariant *variant = &sensitivity->variants[count++];
            *variant = (QtlVariant){.setting = setting,
                                    .choice = choice,
                                    .in_use = qtl_parameter_get(setting, settings) == choice};
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                variant->lag_s[ramp] = qtl_estimate_found_lag_s(estimate, ramp);
        }
    }
}

static void sweep_gamma(QtlGammaStep *steps, QtlRamp ramp, QtlSeries *series, QtlSettings settings,
                        QtlPlacement placement)
{
    double *gamma = ramp == QTL_EXERCISE ? &settings.gamma_exercise : &settings.gamma_recovery;
    if (ramp == QTL_EXERCISE)
        placement.spans[QTL_SPAN_EXERCISE].to_s = NAN;
    else
        placement.spans[QTL_SPAN_RECOVERY].from_s = NAN;
    const int first_step = ramp == QTL_EXERCISE ? 6 : 0;
    for (int i = 0; i < QTL_N_GAMMA_STEPS; i++) {
        *gamma = round(100 * GAMMA_STEP * (first_step + i)) / 100;
        g_autoptr(QtlEstimate) estimate = qtl_estimate_new(series, &settings, &placement);
        steps[i] = (QtlGammaStep){*gamma, qtl_estimate_found_lag_s(estimate, ramp)};
    }
}

QtlSensitivity *qtl_sensitivity_new(QtlSeries *series, const QtlSettings *settings,
                                    const QtlPlacement *placement)
{
    QtlSensitivity *sensitivity = g_atomic_rc_box_new0(QtlSensitivity);
    try_variants(sensitivity, series, settings, placement);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        sweep_gamma(sensitivity->gamma_steps[ramp], ramp, series, *settings, *placement);
    return sensitivity;
}

QTL_DEFINE_SHARED(QtlSensitivity, qtl_sensitivity, NULL)
