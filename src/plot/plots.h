/* The plots of a recording. */
#pragma once

#include "plot/canvas/plot.h"

extern const QtlPlotClass qtl_leads_plot;
extern const QtlPlotClass qtl_t_lead_plot;
extern const QtlPlotClass qtl_transformed_plot;
extern const QtlPlotClass qtl_weights_plot;
extern const QtlPlotClass qtl_rr_plot;
extern const QtlPlotClass qtl_qt_plot;
extern const QtlPlotClass qtl_residual_plot;
extern const QtlPlotClass qtl_exercise_cost_plot;
extern const QtlPlotClass qtl_recovery_cost_plot;
extern const QtlPlotClass qtl_region_plot;
extern const QtlPlotClass qtl_loop_plot;
extern const QtlPlotClass qtl_variants_plot;
extern const QtlPlotClass qtl_gamma_plot;
extern const QtlPlotClass qtl_beat_plot;
extern const QtlPlotClass qtl_stack_plot;
extern const QtlPlotClass qtl_detector_plot;
extern const QtlPlotClass qtl_episode_cost_plot;
extern const QtlPlotClass qtl_map_plots[QTL_N_MAPS];
extern const QtlPlotClass qtl_power_plot;
extern const QtlPlotClass qtl_share_plot;

/* Gives a qtl_transformed_plot its leads (of QtlLead; referenced), until the signals change. */
void qtl_transformed_plot_set_leads(QtlPlot *plot, GPtrArray *leads);

/* The recording's leads that a qtl_leads_plot last drew: bit i for lead i. */
guint64 qtl_leads_plot_shown(const QtlPlot *plot);

/* For the `click` of any plot of QT against RR. */
void qtl_loop_plot_click(QtlPlot *plot, double x, double y);

/* The colour and the symbol, τe or τr, of a ramp. */
static inline QtlColor qtl_ramp_color(QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? QTL_COLOR_EXERCISE : QTL_COLOR_RECOVERY;
}

static inline const char *qtl_ramp_symbol(QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? "τe" : "τr";
}

static inline QtlTrace qtl_cost_trace(const QtlCostCurve *curve)
{
    return (QtlTrace){curve->first_lag_s, QTL_SERIES_RATE_HZ, curve->n_lags, .values = curve->cost};
}
