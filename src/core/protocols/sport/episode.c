#include "core/protocols/sport/episode.h"

#include "core/words.h"

#include <gsl/gsl_statistics_double.h>

#define SMOOTHING_S 10.0
#define LOCAL_WINDOW_S 10.0
#define LEAST_VARIANCE_RATIO 3.0
#define LEAST_COVERAGE 0.5

static const QtlChoice kinds[] = {
    [QTL_EXERCISE] = {"acceleration", N_("Acceleration")},
    [QTL_RECOVERY] = {"deceleration", N_("Deceleration")},
};

static const QtlChoice states[] = {
    [QTL_EPISODE_MEASURED] = {"measured", N_("Measured")},
    [QTL_EPISODE_POOR_SIGNAL] = {"poor-signal", N_("Poor signal")},
    [QTL_EPISODE_MISSING_QT] = {"missing-qt", N_("Too little QT")},
    [QTL_EPISODE_NO_TRANSITION] = {"no-transition", N_("No clear change of QT")},
    [QTL_EPISODE_NO_CURVE] = {"no-curve", N_("No curve")},
    [QTL_EPISODE_AT_LIMIT] = {"search-limit", N_("At the search limit")},
};

/* The extremes lie anywhere on the plateaus, so this goes by the time that RR spends in the middle
 * four fifths of its way from one to the other. */
static double passage_s(const double *rr_s, QtlRange range)
{
    const double way_s = rr_s[range.end - 1] - rr_s[range.first];
    double count = 0;
    for (size_t i = range.first; i < range.end; i++)
        count += fabs((rr_s[i] - rr_s[range.first]) / way_s - 0.5) < 0.4;
    return count / 0.8 / QTL_SERIES_RATE_HZ;
}

void qtl_episode_describe(QtlEpisode *episode, const QtlSeries *series)
{
    const QtlRange range = qtl_series_range(series, episode->span);
    const size_t count = qtl_range_length(range);
    g_autofree double *rr_s =
        qtl_samples_running_mean(series->rr_s + range.first, count, qtl_samples_in(SMOOTHING_S));
    size_t fastest, slowest;
    gsl_stats_minmax_index(&fastest, &slowest, rr_s, 1, count);
    if (episode->is_by_hand)
        episode->kind = slowest < fastest ? QTL_EXERCISE : QTL_RECOVERY;
    episode->duration_s =
        passage_s(rr_s, (QtlRange){MIN(fastest, slowest), MAX(fastest, slowest) + 1});
    episode->amplitude_bpm = 60 / rr_s[fastest] - 60 / rr_s[slowest];
    episode->amplitude_rr_s = rr_s[slowest] - rr_s[fastest];
    episode->slope_bpm_per_s = episode->amplitude_bpm / episode->duration_s;
}

/* Whether the variance over the range is three times that within its 10 s pieces. */
static bool shows_transition(const double *values, QtlRange range)
{
    const size_t piece = qtl_samples_in(LOCAL_WINDOW_S);
    double local = 0;
    double n_pieces = 0;
    for (size_t i = range.first; i + piece <= range.end; i += piece) {
        local += qtl_samples_variance(values, (QtlRange){i, i + piece});
        n_pieces++;
    }
    return n_pieces * qtl_samples_variance(values, range) > LEAST_VARIANCE_RATIO * local;
}

static bool both_show_transition(const QtlSeries *series, const QtlCurve *curve, QtlSpan span)
{
    const QtlRange range = qtl_series_range(series, span);
    g_autofree double *instant_qt_s =
        qtl_curve_instant_qt_s(curve, series->rr_s + range.first, qtl_range_length(range));
    return shows_transition(series->qt_s, range) &&
           shows_transition(instant_qt_s, (QtlRange){0, qtl_range_length(range)});
}

/* By the Laplacian estimator, Romagnoli 2025, eq. 34; by BCC, Romagnoli 2025, eq. 27. */
void qtl_episode_measure(QtlEpisode *episode, const QtlRampProblem *problem, const QtlCurve *curve,
                         bool has_good_signal)
{
    const QtlSeries *series = problem->series;
    const QtlSpan span = episode->span;
    const double limit_s = problem->settings->episode_search_limit_s;
    episode->costs = qtl_curve_is_rising(curve)
                         ? qtl_span_costs(problem, curve, span, span, (QtlSpan){-limit_s, limit_s})
                         : QTL_COST_CURVE_NONE;
    const QtlSpan followed = {span.from_s + episode->costs.lag_s, span.to_s + episode->costs.lag_s};
    if (!has_good_signal)
        episode->state = QTL_EPISODE_POOR_SIGNAL;
    else if (qtl_series_qt_coverage(series, span) < LEAST_COVERAGE ||
             (episode->costs.n_lags > 0 &&
              qtl_series_qt_coverage(series, followed) < LEAST_COVERAGE))
        episode->state = QTL_EPISODE_MISSING_QT;
    else if (episode->costs.n_lags == 0)
        episode->state = QTL_EPISODE_NO_CURVE;
    else if (!both_show_transition(series, curve, span))
        episode->state = QTL_EPISODE_NO_TRANSITION;
    else if (qtl_cost_curve_is_at_limit(&episode->costs))
        episode->state = QTL_EPISODE_AT_LIMIT;
    else
        episode->state = QTL_EPISODE_MEASURED;
    episode->lag_s = episode->state == QTL_EPISODE_MEASURED ? episode->costs.lag_s : NAN;
}

QTL_DEFINE_WORDS(QtlRamp, qtl_episode_kind, kinds)
QTL_DEFINE_WORDS(QtlEpisodeState, qtl_episode_state, states)
