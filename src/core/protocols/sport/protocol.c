/* Free sport: any course of heart rate, with a lag in each of its swings. */
#include "core/result.h"

static void estimate(QtlResult *result)
{
    const QtlSettings *settings = &result->settings;
    if (result->fit == NULL || !isnan(result->fit->peak_s)) {
        g_clear_pointer(&result->fit, qtl_fit_unref);
        result->fit = qtl_fit_new_by_direction(result->series);
    }
    if (result->detector == NULL || result->detector->window_s != settings->detector_window_s) {
        g_clear_pointer(&result->detector, qtl_detector_unref);
        result->detector = qtl_detector_new(result->series, settings->detector_window_s);
    }
    const QtlSport *sport = result->sport = qtl_sport_new(
        result->series, result->quality, result->detector, settings, &result->placement);
    result->estimate = qtl_estimate_new_from_curves(result->series, settings, sport->curves);
    result->verdict = qtl_check_sport(sport, settings, result->fit);
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        result->windows[i] = (QtlFitWindow){sport->windows[i], result->placement.sport_windows[i],
                                            sport->window_levels[i]};
    result->episodes = sport->episodes;
    result->n_episodes = sport->n_episodes;
    result->n_measured = sport->n_measured;
}

static QtlLags published_lags(const QtlResult *result)
{
    return qtl_lags_of(result->sport->lag_s, result->sport->intervals);
}

static size_t measures(const QtlResult *result, QtlMeasure *list)
{
    const QtlSport *sport = result->sport;
    list[0] = (QtlMeasure){_("Minutes that pass the gate"), 100 * sport->good_share, 0, "%", NULL};
    list[1] =
        (QtlMeasure){_("Minutes that pass the SNR gates"), 100 * sport->snr_share, 0, "%", NULL};
    list[2] = (QtlMeasure){_("Heart-rate reserve used"), sport->reserve_percent, 0, "%",
                           isnan(result->settings.age_years) ? _("needs an age") : NULL};
    return 3;
}

const QtlProtocolClass qtl_sport_protocol = {
    .method = N_("τe and τr are the medians, over accelerations and over decelerations of heart "
                 "rate, of the delay that best aligns QT with the QT that the fitted curve gives "
                 "for each RR (Romagnoli et al. 2025)."),
    .ramp_labels = {N_("Acceleration"), N_("Deceleration")},
    .n_windows = QTL_N_SPORT_WINDOWS,
    .windows_offset = offsetof(QtlPlacement, sport_windows),
    .has_episodes = true,
    .needs_quality = true,
    .estimate = estimate,
    .published_lags = published_lags,
    .measures = measures,
};
