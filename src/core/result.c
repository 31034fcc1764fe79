#include "core/result.h"

#include "core/lag/checks.h"

static void drop_estimate(QtlResult *result)
{
    g_clear_pointer(&result->estimate, qtl_estimate_unref);
    g_clear_pointer(&result->verdict, qtl_verdict_unref);
    g_clear_pointer(&result->intervals, qtl_intervals_unref);
    g_clear_pointer(&result->sensitivity, qtl_sensitivity_unref);
}

void qtl_result_clear(QtlResult *result)
{
    drop_estimate(result);
    g_clear_pointer(&result->fit, qtl_fit_unref);
    g_clear_pointer(&result->series, qtl_series_unref);
    g_clear_pointer(&result->beats, g_array_unref);
}

void qtl_result_update(QtlResult *result, QtlBeats *beats, const QtlSettings *settings,
                       const QtlPlacement *placement)
{
    if (beats != result->beats) {
        qtl_result_clear(result);
        result->beats = g_array_ref(beats);
        result->series = qtl_series_new(beats);
    } else if (qtl_settings_differ(settings, &result->settings, QTL_STAGE_LAG) ||
               !qtl_placement_equal(placement, &result->placement)) {
        drop_estimate(result);
    }
    result->settings = *settings;
    result->placement = *placement;
    if (result->estimate != NULL)
        return;

    result->estimate = qtl_estimate_new(result->series, settings, placement);
    if (result->fit == NULL || result->fit->peak_s != result->estimate->peak_s) {
        g_clear_pointer(&result->fit, qtl_fit_unref);
        result->fit = qtl_fit_new(result->series, placement->peak_s);
    }
    result->verdict = qtl_check_stress_test(result->estimate, result->fit);
}

void qtl_result_add_intervals(QtlResult *result)
{
    if (result->intervals == NULL)
        result->intervals = qtl_intervals_new(result->estimate, result->fit);
}

void qtl_result_add_sensitivity(QtlResult *result)
{
    if (result->sensitivity == NULL)
        result->sensitivity =
            qtl_sensitivity_new(result->series, &result->settings, &result->placement);
}

QtlLags qtl_result_lags(const QtlResult *result, QtlMethod method)
{
    QtlLags lags = {.intervals = QTL_LAG_INTERVALS_NONE};
    const double *lag_s = result->estimate->lag_s;
    if (method == QTL_METHOD_WHOLE_TEST) {
        lag_s = result->fit->lag_s;
        lags.intervals = qtl_fit_intervals(result->fit);
    } else if (result->intervals != NULL) {
        lags.intervals = result->intervals->published;
    }
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        lags.lag_s[ramp] = result->verdict->has_basis[method][ramp] ? lag_s[ramp] : NAN;
        if (isnan(lags.lag_s[ramp]))
            lags.intervals.lag_s[ramp] = lags.intervals.difference_s = QTL_SPAN_NONE;
    }
    lags.difference_s = lags.lag_s[QTL_RECOVERY] - lags.lag_s[QTL_EXERCISE];
    return lags;
}

double qtl_result_loop_area_ms2(const QtlResult *result)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        if (!result->verdict->has_basis[QTL_METHOD_PUBLISHED][ramp] &&
            !result->verdict->has_basis[QTL_METHOD_WHOLE_TEST][ramp])
            return NAN;
    return result->estimate->loop_area_ms2;
}

#define SHARE(stage, ref) ((stage) != NULL ? ref(stage) : NULL)

QtlResult qtl_result_copy(const QtlResult *result)
{
    return (QtlResult){
        .beats = SHARE(result->beats, g_array_ref),
        .settings = result->settings,
        .placement = result->placement,
        .series = SHARE(result->series, qtl_series_ref),
        .fit = SHARE(result->fit, qtl_fit_ref),
        .estimate = SHARE(result->estimate, qtl_estimate_ref),
        .verdict = SHARE(result->verdict, qtl_verdict_ref),
        .intervals = SHARE(result->intervals, qtl_intervals_ref),
        .sensitivity = SHARE(result->sensitivity, qtl_sensitivity_ref),
    };
}
