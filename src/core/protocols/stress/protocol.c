/* A graded stress test: one ramp up to a peak, and one down. */
#include "core/protocols/stress/stress.h"
#include "core/result.h"

static void estimate(QtlResult *result)
{
    result->estimate = qtl_estimate_new(result->series, &result->settings, &result->placement);
    if (result->fit == NULL || result->fit->peak_s != result->estimate->peak_s) {
        g_clear_pointer(&result->fit, qtl_fit_unref);
        result->fit = qtl_fit_new(result->series, result->placement.peak_s);
    }
    result->verdict = qtl_check_stress_test(result->estimate, result->fit);
    for (int i = 0; i < QTL_N_WINDOWS; i++)
        result->windows[i] = (QtlFitWindow){result->estimate->spans[i], result->placement.spans[i],
                                            result->estimate->windows[i]};
}

static void add_intervals(QtlResult *result)
{
    result->intervals = qtl_intervals_new(result->estimate, result->fit);
}

static void add_sensitivity(QtlResult *result)
{
    result->sensitivity = qtl_sensitivity_new(result);
}

static bool settle_windows(const QtlResult *result, double tolerance_s, QtlPlacement *placement)
{
    return qtl_settle_rest_windows(result->estimate, result->fit, tolerance_s, placement);
}

static void lags_without_noise(const QtlResult *result, double lag_s[QTL_N_RAMPS])
{
    qtl_lags_without_noise(result->estimate, result->fit, lag_s);
}

static QtlLags published_lags(const QtlResult *result)
{
    return qtl_lags_of(result->estimate->lag_s, result->intervals != NULL
                                                    ? result->intervals->published
                                                    : QTL_LAG_INTERVALS_NONE);
}

static size_t measures(const QtlResult *result, QtlMeasure *list)
{
    const QtlEstimate *found = result->estimate;
    list[0] = (QtlMeasure){_("Peak"), .value = found->peak_s};
    list[1] = (QtlMeasure){_("QT taken off in W2"), 1000 * found->peak_shift_s, 1, "ms", NULL};
    list[2] = (QtlMeasure){_("Area of the loop"), qtl_result_loop_area_ms2(result), 0, "ms²", NULL};
    return 3;
}

const QtlProtocolClass qtl_stress_protocol = {
    .method = N_("The published lag is the delay that best aligns QT with the QT that the fitted "
                 "curve gives for each RR, on a ramp of heart rate (Pérez et al. 2023)."),
    .source = "Pérez et al. 2023",
    .ramp_labels = {N_("exercise"), N_("recovery")},
    .n_windows = QTL_N_WINDOWS,
    .windows_offset = offsetof(QtlPlacement, spans),
    .has_ramps = true,
    .estimate = estimate,
    .add_intervals = add_intervals,
    .add_sensitivity = add_sensitivity,
    .settle_windows = settle_windows,
    .lags_without_noise = lags_without_noise,
    .published_lags = published_lags,
    .measures = measures,
};
