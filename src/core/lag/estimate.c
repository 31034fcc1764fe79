#include "core/lag/estimate.h"

QtlWindowLevels qtl_window_levels(const QtlSeries *series, QtlSpan window)
{
    const QtlRange range = qtl_series_range(series, window);
    g_autofree double *qt_s = qtl_samples_new_unknown(qtl_range_length(range));
    g_autofree double *qtc_s = qtl_samples_new_unknown(qtl_range_length(range));
    for (size_t i = range.first; i < range.end; i++) {
        if (!series->qt_is_filled[i]) {
            qt_s[i - range.first] = series->qt_s[i];
            qtc_s[i - range.first] = series->qt_s[i] / cbrt(series->rr_s[i]);
        }
    }
    const QtlRange all = {0, qtl_range_length(range)};
    const double rr_s = qtl_samples_median(series->rr_s, range);
    return (QtlWindowLevels){rr_s, 60 / rr_s, qtl_samples_median(qt_s, all),
                             qtl_samples_median(qtc_s, all)};
}

void qtl_estimate_apply_curve(QtlEstimate *estimate)
{
    const QtlSeries *series = estimate->series;
    estimate->instant_qt_s =
        qtl_curve_instant_qt_s(&estimate->curve, series->rr_s, series->n_samples);
    estimate->instant_rr_s = g_new(double, series->n_samples);
    for (size_t i = 0; i < series->n_samples; i++)
        estimate->instant_rr_s[i] = qtl_curve_rr_s(&estimate->curve, series->qt_s[i]);
}

QtlEstimate *qtl_estimate_new_from_curves(QtlSeries *series, const QtlSettings *settings,
                                          const QtlCurve curves[QTL_N_MODELS])
{
    QtlEstimate *estimate = g_atomic_rc_box_new(QtlEstimate);
    *estimate = (QtlEstimate){
        .series = qtl_series_ref(series),
        .settings = *settings,
        .peak_s = NAN,
        .curve = curves[settings->model],
        .unmodified_curve = curves[settings->model],
        .peak_slope = NAN,
        .correction_lag_s = NAN,
        .costs = {QTL_COST_CURVE_NONE, QTL_COST_CURVE_NONE},
        .lag_s = {NAN, NAN},
        .unmodified_lag_s = {NAN, NAN},
        .modified_lag_s = {NAN, NAN},
        .loop_area_ms2 = NAN,
    };
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        estimate->spans[id] = QTL_SPAN_NONE;
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++)
        estimate->windows[id] = (QtlWindowLevels){NAN, NAN, NAN, NAN};
    for (QtlModel model = 0; model < QTL_N_MODELS; model++)
        estimate->curves[model] = curves[model];
    qtl_estimate_apply_curve(estimate);
    return estimate;
}

static void clear_estimate(QtlEstimate *estimate)
{
    qtl_series_unref(estimate->series);
    g_free(estimate->instant_qt_s);
    g_free(estimate->instant_rr_s);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        qtl_cost_curve_clear(&estimate->costs[ramp]);
}

QTL_DEFINE_SHARED(QtlEstimate, qtl_estimate, clear_estimate)
